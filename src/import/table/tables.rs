//! Finds the tables on a sheet, which may have further headers among its rows.

use indexmap::IndexMap;

use super::header;
use crate::domain::list::cells::Cells;
use crate::import::language::headings::{Heading, classify};
use crate::import::settings::Header;
use crate::import::sheet::Row;

#[derive(Default)]
pub struct Table<'a> {
    pub header: Option<&'a Row>,
    /// The lines around the table.
    pub above: &'a [Row],
    pub below: &'a [Row],
    pub rows: Vec<&'a Row>,
}

impl<'a> Table<'a> {
    /// The main table, and any others. Rows under equal headers are one table, as in exports that were
    /// joined end to end.
    pub fn all(rows: &'a [Row], chosen: Option<Header>) -> (Self, Vec<Self>) {
        let first_header = match chosen {
            Some(Header::Line(line)) => rows.iter().position(|row| row.line == line),
            Some(Header::None) => None,
            None => header::find(rows),
        };
        let start = first_header.or(rows.iter().position(Row::has_at)).unwrap_or(0);
        let last_person = rows.iter().rposition(Row::has_at).filter(|_| first_header.is_none());
        let end = last_person.map_or(rows.len(), |last| last + 1);

        let mut tables = IndexMap::new();
        let mut header = first_header.map(|at| &rows[at]);
        let key = |header: Option<&'a Row>| header.map(|row| Vec::from_iter(row.cells.iter()));
        let mut place = tables.insert_full(key(header), Self { header, ..Self::default() }).0;
        for at in start + usize::from(header.is_some())..end {
            let is_repeat = header.is_some_and(|header| header.cells == rows[at].cells);
            if chosen != Some(Header::None) && (is_repeat || is_further_header(rows, at)) {
                header = Some(&rows[at]);
                let entry = tables.entry(key(header));
                place = entry.index();
                entry.or_insert_with(|| Self { header, ..Self::default() });
            } else {
                tables[place].rows.push(&rows[at]);
            }
        }
        let mut tables = Vec::from_iter(tables.into_values());
        let headed =
            (0..tables.len()).rev().filter(|&at| chosen.is_none() && tables[at].header.is_some());
        let main = headed.max_by_key(|&at| tables[at].people().count()).unwrap_or(0);
        (Self { above: &rows[..start], below: &rows[end..], ..tables.remove(main) }, tables)
    }

    pub fn headings(&self) -> Cells {
        self.header.map(|row| row.cells.clone()).unwrap_or_default()
    }

    pub fn people(&self) -> impl Iterator<Item = &'a Row> {
        self.rows.iter().copied().filter(|row| row.has_at())
    }
}

/// A person's row may say "no email", so one known word makes a header only after a gap or a title.
fn is_further_header(rows: &[Row], at: usize) -> bool {
    let row = &rows[at];
    let is_set_off = || row.line > rows[at - 1].line + 1 || !rows[at - 1].has_at();
    let known = || row.cells.texts().filter(|text| classify(text) != Heading::Unknown).count();
    at > 0
        && row.cells.count() > 1
        && rows.get(at + 1).is_some_and(|next| header::stands_over_address(row, next))
        && (is_set_off() || known() > 1)
}
