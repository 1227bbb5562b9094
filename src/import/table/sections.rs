//! Makes one table of a sheet that may have further headers among its rows.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use super::header;
use crate::domain::list::cells::Cells;
use crate::domain::list::problem::RowProblem;
use crate::import::language::headings::{Heading, classify};
use crate::import::settings::Header;
use crate::import::sheet::{Mark, Row};

pub struct Table<'a> {
    pub header: Option<&'a Row>,
    /// Those of the header, then those that only further headers have.
    pub headings: Cells,
    pub above: &'a [Row],
    pub rows: Vec<TableRow<'a>>,
}

pub struct TableRow<'a> {
    /// With its cells under the table's headings.
    pub row: Cow<'a, Row>,
    /// What its place in the sheet says against it.
    pub problem: Option<RowProblem>,
}

struct Section<'a> {
    header: Option<&'a Row>,
    address_column: Option<usize>,
    rows: &'a [Row],
}

impl<'a> Table<'a> {
    pub fn of(rows: &'a [Row], chosen: Option<Header>) -> Self {
        let first_header = match chosen {
            Some(Header::Line(line)) => rows.iter().position(|row| row.line == line),
            Some(Header::None) => None,
            None => header::find(rows),
        };
        let (above, rest) = rows.split_at(first_header.unwrap_or(0));
        let sections = sections(rest, first_header.is_some(), chosen != Some(Header::None));
        let people = |section: &&Section| section.rows.iter().filter(|row| row.has_at()).count();
        let is_open = chosen.is_none() && sections.len() > 1;
        let fullest = sections
            .iter()
            .rev()
            .filter(|section| is_open && section.header.is_some())
            .max_by_key(people);
        let main = fullest.unwrap_or(&sections[0]);

        let mut columns = Columns::of(main.header);
        let mut table = Self {
            header: main.header,
            headings: Cells::default(),
            above,
            rows: Vec::with_capacity(rest.len()),
        };

        for section in &sections {
            let is_main = section.header.map(|row| &row.cells) == main.header.map(|row| &row.cells);
            let moves = (!is_main).then(|| columns.moves(section, main));
            let is_alike = moves.as_ref().is_none_or(|moves| columns.is_alike(moves));
            let first_line = section.header.or(section.rows.first()).map_or(0, |row| row.line);
            for row in section.rows {
                let problem = (!is_alike).then_some(RowProblem::OtherTable(first_line));
                let row = moves
                    .as_ref()
                    .map_or(Cow::Borrowed(row), |moves| Cow::Owned(Columns::moved(row, moves)));
                table.rows.push(TableRow { row, problem });
            }
        }
        table.headings = columns.headings.into();
        table
    }

    pub fn people(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().map(|row| &*row.row).filter(|row| row.has_at())
    }
}

/// There is always at least one.
fn sections(rows: &[Row], has_header: bool, may_have_more: bool) -> Vec<Section<'_>> {
    let address_column =
        |at: usize| header::address_column_of_further(&rows[at], rows.get(at + 1)?);
    // Exports that were joined end to end repeat their header.
    // A person's row may say "no email", so one known word makes a header only after a gap or a title.
    let is_header = |&at: &usize| {
        let (row, before) = (&rows[at], &rows[at - 1]);
        let is_set_off = row.line > before.line + 1 || !before.has_at();
        let known = || row.cells.texts().filter(|text| classify(text) != Heading::Unknown).count();
        has_header && row.cells == rows[0].cells
            || address_column(at).is_some() && row.cells.count() > 1 && (is_set_off || known() > 1)
    };
    let further = (1..rows.len()).filter(|_| may_have_more).filter(is_header);
    let mut sections = Vec::new();
    let mut start = 0;
    for end in further.chain([rows.len()]) {
        let header = (start > 0 || has_header).then(|| &rows[start]);
        sections.push(Section {
            header,
            address_column: header.and_then(|_| address_column(start)),
            rows: &rows[start + usize::from(header.is_some())..end],
        });
        start = end;
    }
    sections
}

/// The table's columns, to which further headers add theirs.
struct Columns {
    headings: Vec<(usize, String)>,
    by_heading: HashMap<String, usize>,
    /// Of the main header.
    count: usize,
    width: usize,
}

/// Each column of a section, from left to right, with the table's column that takes its cells.
type Moves = Vec<(usize, usize)>;

impl Columns {
    fn of(header: Option<&Row>) -> Self {
        let cells = header.map(|row| row.cells.clone()).unwrap_or_default();
        let headings: Vec<_> =
            cells.iter().map(|(column, text)| (column, text.to_owned())).collect();
        let mut by_heading = HashMap::new();
        for (column, text) in headings.iter().rev() {
            by_heading.insert(text.to_lowercase(), *column);
        }
        Self { headings, by_heading, count: cells.count(), width: cells.width() }
    }

    fn moves(&mut self, section: &Section, main: &Section) -> Moves {
        let mut moves = Moves::new();
        for (column, text) in section.header.iter().flat_map(|row| row.cells.iter()) {
            let known = main.address_column.filter(|_| section.address_column == Some(column));
            let known = known.or(self.by_heading.get(&text.to_lowercase()).copied());
            moves.push((column, known.unwrap_or_else(|| self.add(text))));
        }
        moves
    }

    fn add(&mut self, heading: &str) -> usize {
        let column = self.end();
        self.headings.push((column, heading.to_owned()));
        self.by_heading.insert(heading.to_lowercase(), column);
        column
    }

    fn end(&self) -> usize {
        self.headings.last().map_or(0, |(column, _)| column + 1)
    }

    /// Whether the section's headings and the main ones differ only by order or by some being left out.
    fn is_alike(&self, moves: &Moves) -> bool {
        let shared = moves.iter().filter(|(_, column)| *column < self.width).count();
        shared > 0 && shared >= self.count.min(moves.len())
    }

    /// Cells without a heading, and those whose column is taken, go beyond all columns.
    fn moved(row: &Row, moves: &Moves) -> Row {
        const BEYOND: usize = 1 << 20;
        let target = |column: &usize| match moves.binary_search_by_key(column, |(own, _)| *own) {
            Ok(at) => moves[at].1,
            Err(_) => BEYOND + column,
        };
        let mut cells = BTreeMap::new();
        for (column, text) in row.cells.iter() {
            let is_taken = cells.contains_key(&target(&column));
            cells.insert(if is_taken { BEYOND + column } else { target(&column) }, text.to_owned());
        }
        let marks = row.marks.iter().map(|mark| match mark {
            Mark::Hidden => Mark::Hidden,
            Mark::StruckOut { column } => Mark::StruckOut { column: target(column) },
            Mark::Link { column, address } => {
                Mark::Link { column: target(column), address: address.clone() }
            }
        });
        Row { line: row.line, cells: Vec::from_iter(cells).into(), marks: marks.collect() }
    }
}
