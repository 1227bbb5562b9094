//! How a table was understood, for the admin to see and change.

use indexmap::IndexMap;

use super::collector::Collector;
use super::decode::GuessedCodePage;
use super::language::remarks::shortened;
use super::settings::{Header, Role, Settings, Surroundings};
use super::sheet::{Row, Sheet};
use super::table::access::repositories;
use super::table::header::TOP_ROWS;
use super::table::layout::{Column, Layout};
use super::table::rows::RowReader;
use super::table::sections::{Table, TableRow};
use super::table::sheets;
use crate::domain::list::entry::{Entry, Invitee, List, RowProblem};
use crate::domain::list::pattern::Pattern;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Slug;
use crate::domain::values::target::Target;

const ROWS: usize = 6;
/// Columns past this number are shown only if they are used, or could matter.
const COLUMNS: usize = 60;
/// The most distinct values that a filter lists.
const FEW: usize = 40;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Preview {
    pub sheet: usize,
    pub sheet_names: Vec<String>,
    pub header: Header,
    /// The rows that could be the header: the line of each, and how it begins.
    pub top_rows: Vec<(u32, String)>,
    pub columns: Vec<PreviewColumn>,
    pub rows: Vec<PreviewRow>,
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

    /// The column's distinct values in order of appearance, if there are few enough to filter by.
    pub values: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    pub text: String,
    pub rows: usize,
    pub is_kept: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PreviewRow {
    pub row: Row,
    pub is_filtered: bool,
    /// The list that this row alone makes. It has no entries if the row is filtered out, or a title.
    pub list: List,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invited {
    pub targets: Vec<Target>,
    /// The permission that the row itself gives, if any.
    pub permission: Option<Permission>,
}

impl Preview {
    pub(super) fn of(
        all: &[Sheet],
        settings: &Settings,
        around: &Surroundings,
        guess: Option<GuessedCodePage>,
    ) -> Option<Self> {
        let at = sheets::chosen(all, settings);
        let sheet = all.get(at)?;
        let table = Table::of(&sheet.rows, settings.header);
        let layout = Layout::of(sheet, &table, settings, around);
        let mut reader = RowReader::new(&table, &layout, settings, around);
        reader.problem = sheets::hold_on_sheet(sheet, settings);
        let headings = layout.labels();
        let preview_row = |(at, row): (usize, &TableRow)| {
            let mut collector = Collector::new(guess, settings);
            let is_filtered = reader.filtered_by(&row.row).is_some();
            if !is_filtered {
                // If one row alone exceeds a limit, the preview shows the entries read until then.
                let _ = reader.read(at, &mut collector);
            }
            PreviewRow {
                is_filtered,
                row: row.row.clone().into_owned(),
                list: collector.finish(headings.clone()),
            }
        };
        let matters = |column: &Column| {
            column.role != Role::NotUsed || column.is_status || column.has_addresses
        };
        let shown = layout
            .columns
            .iter()
            .enumerate()
            .filter(|(nth, column)| *nth < COLUMNS || matters(column));
        let sheet_name = |sheet: &Sheet| {
            format!("{}{}", sheet.name, if sheet.is_hidden { " (hidden)" } else { "" })
        };
        let header = table.header.map_or(Header::None, |row| Header::Line(row.line));
        let top = sheet
            .rows
            .iter()
            .enumerate()
            .filter(|(nth, row)| *nth < TOP_ROWS || header == Header::Line(row.line));
        Some(Self {
            sheet: at,
            sheet_names: all.iter().map(sheet_name).collect(),
            header,
            top_rows: top.map(|(_, row)| (row.line, beginning(row))).collect(),
            columns: shown
                .take(2 * COLUMNS)
                .map(|(_, column)| PreviewColumn::of(column, &table, settings))
                .collect(),
            rows: table.rows.iter().enumerate().take(ROWS).map(preview_row).collect(),
            row_count: table.rows.len(),
            bare_slug: bare_slug(&table, &layout),
        })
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
}

impl PreviewColumn {
    fn of(column: &Column, table: &Table, settings: &Settings) -> Self {
        let filter = settings.filter(column.index);
        let mut values = few_values(column.index, table);
        for value in &mut values {
            value.is_kept = filter.is_none_or(|kept| kept.contains(&value.text));
        }
        let repeats = values.iter().map(|value| value.rows).sum::<usize>() >= 2 * values.len();
        // The values of a status have their ticks in its question.
        let is_of_use = filter.is_some() || values.len() > 1 && repeats && !column.is_status;
        if !is_of_use || column.role.is_address() {
            values.clear();
        }
        Self {
            index: column.index,
            label: column.label.clone(),
            role: column.role,
            is_hidden: column.is_hidden,

            values,
        }
    }

    pub fn keeps(&self, text: &str) -> bool {
        self.values.iter().any(|value| value.is_kept && value.text == text)
    }

    /// The values to keep once `text` is ticked or unticked.
    pub fn kept_with(&self, text: &str, is_kept: bool) -> Vec<String> {
        let kept = self
            .values
            .iter()
            .filter(|value| if value.text == text { is_kept } else { value.is_kept });
        kept.map(|value| value.text.clone()).collect()
    }
}

impl PreviewRow {
    /// For each entry, where it would go with the form's `patterns`, or why it is left out.
    pub fn results(&self, patterns: &[Pattern]) -> Vec<Result<Invited, RowProblem>> {
        let result = |entry: &Entry| {
            let Invitee { target, permission, .. } = entry.reading.clone()?;
            let expand =
                |pattern: &Pattern| pattern.expand(&self.list, entry).map(Target::Repository);
            let targets = match target {
                Some(target) => vec![target],
                None => patterns.iter().map(expand).collect::<Result<_, _>>()?,
            };
            Ok(Invited { targets, permission })
        };
        let mut results: Vec<_> = self.list.entries.iter().map(result).collect();
        results.dedup();
        results
    }
}

fn few_values(column: usize, table: &Table) -> Vec<Value> {
    let mut counts = IndexMap::<&str, usize>::new();
    for row in &table.rows {
        *counts.entry(row.row.get(column)).or_default() += 1;
        if counts.len() > FEW {
            return Vec::new();
        }
    }
    let value = |(text, rows): (&str, usize)| Value { text: text.to_owned(), rows, is_kept: true };
    counts.into_iter().map(value).collect()
}

fn bare_slug(table: &Table, layout: &Layout) -> Option<String> {
    let is_bare = |name: &&str| !name.contains('/') && name.parse::<Slug>().is_ok();
    let in_grid = layout.with_role(Role::Grid).map(|column| &*column.label);
    let columns = layout.with_role(Role::Repository).take(COLUMNS);
    let cells = columns.flat_map(|column| table.rows.iter().map(|row| row.row.get(column.index)));
    in_grid.chain(cells.flat_map(repositories)).find(is_bare).map(str::to_owned)
}

fn beginning(row: &Row) -> String {
    let text = shortened(&row.cells.texts().take(4).collect::<Vec<_>>().join(", "));
    text.chars().take(40).collect()
}
