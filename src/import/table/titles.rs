//! Finds the titles among a table's rows, such as "Leavers", and the rows that stand under each.

use super::layout::Layout;
use super::sections::{Table, TableRow};
use crate::domain::values::repository::Workspace;
use crate::import::grouping::{FoundGroup, Passage};
use crate::import::language::meaning::Meaning;
use crate::import::language::remarks::{is_meant_as_address, shortened};
use crate::import::settings::Role;
use crate::import::sheet::Row;

pub struct Titles {
    /// For each of the table's rows, an index into `groups`, or `None` if the row is a title.
    of_row: Vec<Option<usize>>,
    groups: Vec<(FoundGroup, Vec<String>)>,
}

impl Titles {
    pub fn of(table: &Table, layout: &Layout, workspaces: &[Workspace]) -> Self {
        let meaning = |row: &Row| Meaning::of_title(&text(row), workspaces);
        // What stands above the header is about the whole table, except a title right above it.
        let above = table.above.iter().map(meaning).fold(Meaning::default(), Meaning::then);
        let mut next = Passage { meaning: above.warnings_only(), ..Passage::default() };
        if let Some(title) =
            table.above.last().filter(|row| row.cells.count() == 1 && !row.has_at())
        {
            (next.words, next.meaning) = (text(title), next.meaning.then(meaning(title)));
        } else if next.meaning != Meaning::default() {
            next.words = table.above.iter().map(text).collect::<Vec<_>>().join(" ");
        }

        let last_person = table.rows.iter().rposition(|row| row.row.has_at()).unwrap_or(0);
        let (mut passages, mut of_row, mut next) = (Vec::new(), Vec::new(), Some(next));
        for (at, TableRow { row, .. }) in table.rows.iter().enumerate() {
            if at < last_person && is_title(table, at, layout, workspaces) {
                let title = next.get_or_insert_default();
                title.words = format!("{} {}", title.words, text(row)).trim().to_owned();
                title.meaning = std::mem::take(&mut title.meaning).then(meaning(row));
                of_row.push(None);
                continue;
            }
            passages.extend(next.take().map(|passage| Passage { line: row.line, ..passage }));
            let last = passages.len() - 1;
            passages[last].people += 1;
            of_row.push(Some(last));
        }
        let groups = FoundGroup::of_passages(&passages).into_iter().zip(passages);
        Self {
            of_row,
            groups: groups.map(|(group, passage)| (group, passage.meaning.repositories)).collect(),
        }
    }

    /// The group of the table's row `at`, with the repositories that its title names. `None` for a title.
    pub fn group(&self, at: usize) -> Option<&(FoundGroup, Vec<String>)> {
        Some(&self.groups[self.of_row[at]?])
    }
}

/// A row with one cell may also be someone whose address is missing, if it looks like the other names.
fn is_title(table: &Table, at: usize, layout: &Layout, workspaces: &[Workspace]) -> bool {
    let row = &table.rows[at].row;
    let Some((index, text)) = row.cells.iter().next().filter(|_| row.cells.count() == 1) else {
        return false;
    };
    if text.contains('@') || is_meant_as_address(text) {
        return false;
    }
    let neighbour = &table.rows[at.checked_sub(1).unwrap_or(at + 1)].row;
    let is_set_off =
        at > 0 && row.line > neighbour.line + 1 || table.rows[at + 1].row.line > row.line + 1;
    let meaning = Meaning::of_title(text, workspaces);
    let is_like_a_name = layout.column(index).is_some_and(|column| column.role == Role::Name)
        && text.contains(' ') == neighbour.get(index).contains(' ')
        && !text.ends_with(':')
        && text.split(' ').next_back().is_some_and(|last| !last.starts_with(char::is_lowercase))
        && meaning.has_unknown_word
        && !meaning.speaks_against;
    is_set_off || !is_like_a_name
}

fn text(row: &Row) -> String {
    shortened(&row.cells.texts().take(8).collect::<Vec<_>>().join(" "))
}
