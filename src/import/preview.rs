//! How a table was understood, for the admin to see and change.

use super::language::remarks::shortened;
use super::settings::{Header, Role, Settings};
use super::sheet::{Row, Sheet};
use super::table::access::repositories;
use super::table::header::TOP_ROWS;
use super::table::layout::{Column, Layout};
use super::table::tables::Table;
use crate::domain::list::entry::{Entry, List};
use crate::domain::list::question::{ListQuestion, RowGroup, Topic};
use crate::domain::values::phrase::{isolated, number};
use crate::domain::values::repository::Slug;

const ROWS: usize = 4;
/// Columns past this number are shown only if they are used, or could matter.
const COLUMNS: usize = 60;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Preview {
    pub sheet: usize,
    pub sheet_names: Vec<String>,
    pub header: Header,
    /// The rows that could be the header: the line of each, and how it begins.
    pub top_rows: Vec<(u32, String)>,
    pub columns: Vec<PreviewColumn>,
    /// The first rows. A password in them is masked.
    pub rows: Vec<Row>,
    pub row_count: usize,
    /// A repository that the table names without its workspace.
    pub bare_slug: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PreviewColumn {
    pub index: usize,
    pub label: String,
    pub role: Role,
    pub is_hidden: bool,
    /// The column's distinct values with their counts, if there are few enough to filter by.
    pub values: Vec<(String, usize)>,
    /// Whether the column is not used, although it may tell people apart.
    pub needs_note: bool,
}

impl Preview {
    pub(super) fn of(all: &[Sheet], at: usize, table: &Table, layout: &Layout) -> Self {
        let matters = |(nth, column): &(usize, &Column)| {
            *nth < COLUMNS
                || column.role != Role::NotUsed
                || column.has_addresses
                || column.needs_note
        };
        let column = |(_, column): (usize, &Column)| PreviewColumn {
            index: column.index,
            label: column.label.clone(),
            role: column.role,
            is_hidden: column.is_hidden,
            values: column.values.clone(),
            needs_note: column.needs_note,
        };
        let sheet_name = |sheet: &Sheet| {
            format!("{}{}", sheet.name, if sheet.is_hidden { " (hidden)" } else { "" })
        };
        let header = table.header.map_or(Header::None, |row| Header::Line(row.line));
        let top = all[at].rows.iter().enumerate();
        let top = top.filter(|(nth, row)| *nth < TOP_ROWS || header == Header::Line(row.line));
        Self {
            sheet: at,
            sheet_names: all.iter().map(sheet_name).collect(),
            header,
            top_rows: top.map(|(_, row)| (row.line, beginning(&layout.masked(row)))).collect(),
            columns: layout
                .columns
                .iter()
                .enumerate()
                .filter(matters)
                .take(2 * COLUMNS)
                .map(column)
                .collect(),
            rows: table.rows.iter().take(ROWS).map(|row| layout.masked(row)).collect(),
            row_count: table.rows.len(),
            bare_slug: bare_slug(table, layout),
        }
    }

    /// Gives `column` a role. The address and permission roles move from their old column,
    /// since a second column in the same role would silently add people or go unused.
    pub fn assign(&self, mut settings: Settings, column: usize, role: Role) -> Settings {
        let count = |role| self.columns.iter().filter(|column| column.role == role).count();
        let moves = match role {
            Role::Address => true,
            Role::Permission => count(Role::Repository) <= count(Role::Permission),
            _ => false,
        };
        for other in self.columns.iter().filter(|other| moves && other.role == role) {
            settings = settings.with_role(other.index, Role::NotUsed);
        }
        settings.with_role(column, role)
    }

    /// Each filter as a question, so that it is ticked as the answers are.
    pub fn filters(&self, settings: &Settings) -> Vec<ListQuestion> {
        let question = |column: &PreviewColumn| {
            let kept = settings.filter(column.index)?;
            let group = |(text, rows): &(String, usize)| RowGroup {
                words: text.as_str().into(),
                people: *rows,
                example: String::new(),
                is_included: Some(kept.contains(text)),
                permission: None,
                is_unclear: false,
            };
            let topic = Topic::Filter(column.index, column.label.as_str().into());
            Some(ListQuestion { topic, groups: column.values.iter().map(group).collect() })
        };
        self.columns.iter().filter_map(question).collect()
    }

    /// What `list` has made of each of the first rows. A title and a filtered row have no entries.
    pub fn entries<'a>(&self, list: &'a List) -> Vec<Vec<&'a Entry>> {
        let last = self.rows.last().map_or(0, |row| row.line);
        let first = Vec::from_iter(list.entries.iter().take_while(|entry| entry.line <= last));
        let of_row = |row: &Row| {
            let is_own =
                |entry: &&Entry| entry.line == row.line && entry.cells.count() == row.cells.count();
            first.iter().copied().filter(is_own).collect()
        };
        self.rows.iter().map(of_row).collect()
    }
}

impl PreviewColumn {
    /// Such as "“NDA signed” is not used: Yes (2), No (1)."
    pub fn note(&self) -> String {
        let value = |(text, rows): &(String, usize)| {
            let text =
                if text.is_empty() { "Empty" } else { &text[..text.floor_char_boundary(80)] };
            format!("{} ({})", isolated(text), number(*rows))
        };
        let values = Vec::from_iter(self.values.iter().map(value)).join(", ");
        format!("“{}” is not used: {values}.", isolated(&self.label))
    }
}

fn bare_slug(table: &Table, layout: &Layout) -> Option<String> {
    let is_bare = |name: &&str| !name.contains('/') && name.parse::<Slug>().is_ok();
    let in_grid = layout.with_role(Role::Grid).map(|column| &*column.label);
    let columns = layout.with_role(Role::Repository).take(COLUMNS);
    let cells = columns.flat_map(|column| table.rows.iter().map(|row| row.get(column.index)));
    in_grid.chain(cells.flat_map(repositories)).find(is_bare).map(str::to_owned)
}

fn beginning(row: &Row) -> String {
    let text = shortened(&row.cells.texts().take(4).collect::<Vec<_>>().join(", "));
    text.chars().take(40).collect()
}
