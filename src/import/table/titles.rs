//! Finds the titles among a table's rows, such as "Leavers", and the rows that stand under each.

use super::layout::Layout;
use super::tables::Table;
use crate::domain::values::repository::Workspace;
use crate::import::error::ListError;
use crate::import::language::meaning::Meaning;
use crate::import::language::remarks::is_meant_as_address;
use crate::import::scan::Scan;
use crate::import::sections::{Groups, Sections};
use crate::import::settings::Role;
use crate::import::sheet::Row;

/// Returns the index of each row's group, which is `None` for a title, and the groups.
pub fn groups_by_title(
    table: &Table,
    layout: &Layout,
    workspaces: &[Workspace],
    scan: &mut Scan,
) -> Result<(Vec<Option<usize>>, Groups), ListError> {
    let mut sections = Sections::new(workspaces);
    let text = |row: &Row| Vec::from_iter(row.cells.texts().take(8)).join(" ");
    // Of what stands above the table, only the last line may be its title.
    for row in table.above {
        sections.add_text(row.line, "");
        sections.add_text(row.line, &text(row));
    }
    let last_person = table.rows.iter().rposition(|row| row.has_at()).unwrap_or(0);
    let mut of_rows = Vec::with_capacity(table.rows.len());
    for (at, row) in table.rows.iter().enumerate() {
        if at < last_person && is_title(table, at, layout, workspaces) {
            sections.add_text(row.line, &text(row));
            of_rows.push(None);
        } else {
            of_rows.push(Some(sections.add(row.line, "", 1)));
        }
    }
    table.below.iter().for_each(|row| sections.add_text(row.line, &text(row)));
    Ok((of_rows, sections.finish(scan)?))
}

/// A row with one cell may also be someone whose address is missing, if it looks like the other names.
fn is_title(table: &Table, at: usize, layout: &Layout, workspaces: &[Workspace]) -> bool {
    let row = table.rows[at];
    let Some((index, text)) = row.cells.iter().next().filter(|_| row.cells.count() == 1) else {
        return false;
    };
    if text.contains('@') || is_meant_as_address(text) {
        return false;
    }
    let neighbour = table.rows[at.checked_sub(1).unwrap_or(at + 1)];
    let is_set_off =
        at > 0 && row.line > neighbour.line + 1 || table.rows[at + 1].line > row.line + 1;
    let meaning = Meaning::of_title(text, workspaces);
    let is_like_a_name = layout.column(index).is_some_and(|column| column.role == Role::Name)
        && text.contains(' ') == neighbour.get(index).contains(' ')
        && !text.ends_with(':')
        && text.split(' ').next_back().is_some_and(|last| !last.starts_with(char::is_lowercase))
        && meaning.has_unknown_word
        && !meaning.speaks_against;
    is_set_off || !is_like_a_name
}
