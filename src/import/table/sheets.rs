//! Reads the sheet that is chosen, and accounts for every address on it and on the others.

use std::sync::Arc;

use super::layout::{Column, Layout};
use super::rows::RowReader;
use super::tables::Table;
use super::titles::groups_by_title;
use crate::domain::list::entry::RowError;
use crate::import::error::ListError;
use crate::import::language::remarks::{shortened, speaks_against};
use crate::import::letters::{is_bare_address, is_one_plain_word};
use crate::import::preview::Preview;
use crate::import::scan::Scan;
use crate::import::settings::{ReadContext, Role, Settings};
use crate::import::sheet::{Row, Sheet};

/// The sheet that the admin chose, or else the first that is visible and has a heading for its
/// addresses, or else the longest.
pub fn chosen(sheets: &[Sheet], settings: &Settings) -> usize {
    if sheets.len() <= 1 {
        return 0;
    }
    let rank = |&at: &usize| {
        let sheet = &sheets[at];
        let (table, _) = Table::all(&sheet.rows, None);
        let layout = Layout::of(sheet, &table, &Settings::default(), &ReadContext::default());
        let has_people = layout.addresses().next().is_some();
        let shortness = if layout.is_named() { 0 } else { usize::MAX - table.people().count() };
        (!has_people, sheet.is_hidden, speaks_against(&sheet.name), shortness)
    };
    let chosen = settings.sheet.filter(|&at| at < sheets.len());
    chosen.or_else(|| (0..sheets.len()).min_by_key(rank)).unwrap_or(0)
}

pub fn read(
    sheets: &[Sheet],
    settings: &Settings,
    context: &ReadContext,
    scan: &mut Scan,
) -> Result<(), ListError> {
    let main = chosen(sheets, settings);
    let sheet = sheets.get(main).ok_or(ListError::NoAddresses)?;
    let (table, others) = Table::all(&sheet.rows, settings.header);
    let layout = Layout::of(sheet, &table, settings, context);
    (scan.preview, scan.headings) =
        (Some(Preview::of(sheets, main, &table, &layout)), layout.labels());
    if layout.addresses().next().is_none() {
        let other = layout.columns.iter().find(|column| column.has_addresses);
        return Err(match other {
            _ if settings.chooses_columns() => ListError::NoAddressColumn,
            Some(column) => ListError::OnlyIn(column.full_label()),
            None => ListError::NoAddresses,
        });
    }
    add_notes(sheets, main, &table, &layout, scan);
    let mut reader = RowReader::new(&table, &layout, settings, context);
    // A hidden sheet is read only if the admin chose it.
    reader.error = (sheet.is_hidden && settings.sheet.is_none()).then(|| error_of(sheet));
    read_table(&reader, &table, context, scan)?;

    let plain = Settings::default().with_workspace(settings.workspace.clone());
    for other in &others {
        let first = other.header.or(other.rows.first().copied()).map_or(0, |row| row.line);
        read_other(sheet, other, RowError::OtherTable(first), &plain, context, scan)?;
    }
    // Another sheet may as well list leavers as a second class.
    for (_, other) in sheets.iter().enumerate().filter(|(at, _)| *at != main) {
        if settings.sheet.is_some() {
            leave_unused(&mut other.rows.iter(), &error_of(other).to_string().into(), scan)?;
            continue;
        }
        let (first, rest) = Table::all(&other.rows, None);
        for table in [first].iter().chain(&rest) {
            read_other(other, table, error_of(other), &plain, context, scan)?;
        }
    }
    Ok(())
}

fn error_of(sheet: &Sheet) -> RowError {
    let name = shortened(&sheet.name);
    if sheet.is_hidden { RowError::HiddenSheet(name) } else { RowError::OtherSheet(name) }
}

/// Reads a table whose people are left out for `error`.
fn read_other(
    sheet: &Sheet,
    table: &Table,
    error: RowError,
    settings: &Settings,
    context: &ReadContext,
    scan: &mut Scan,
) -> Result<(), ListError> {
    let layout = Layout::of(sheet, table, settings, context);
    if layout.addresses().next().is_none() {
        let rows = table.above.iter().chain(table.header).chain(table.rows.iter().copied());
        return leave_unused(&mut { rows }, &error.to_string().into(), scan);
    }
    let mut reader = RowReader::new(table, &layout, settings, context);
    (reader.error, reader.is_main) = (Some(error), false);
    reader.keeps_cells = layout.labels() == scan.headings;
    read_table(&reader, table, context, scan)
}

fn read_table(
    reader: &RowReader,
    table: &Table,
    context: &ReadContext,
    scan: &mut Scan,
) -> Result<(), ListError> {
    let outside: Arc<str> = "it stands outside the table's rows and columns".into();
    let further: Arc<str> = "it stands beside another address in its cell".into();
    let is_person =
        |(column, text): (&Column, &str)| column.role.is_address() && is_bare_address(text);
    for row in table.above.iter().filter(|row| reader.layout.cells(row).any(is_person)) {
        reader.read_above_header(row, scan)?;
    }
    leave_unused(&mut table.above.iter().chain(table.header), &outside, scan)?;

    let (of_rows, groups) = groups_by_title(table, reader.layout, &context.workspaces, scan)?;
    for ((number, row), group) in (1..).zip(&table.rows).zip(of_rows) {
        let Some((group, repositories)) = group.map(|at| &groups[at]) else { continue };
        reader.read(row, number, group, repositories, scan)?;
        for (index, text) in row.cells.iter().filter(|(_, text)| text.contains('@')) {
            match reader.layout.column(index) {
                Some(column) if column.role.is_address() && is_one_plain_word(text) => {}
                Some(column) if column.is_secret => {}
                Some(column)
                    if column.role == Role::Repository && text.contains("bitbucket.org") => {}
                Some(column) if column.role.is_address() => {
                    scan.not_used(row.line, text, &further)?
                }
                Some(column) => scan.not_used(row.line, text, &column.unused_reason)?,
                None => scan.not_used(row.line, text, &outside)?,
            }
        }
    }
    Ok(())
}

fn leave_unused(
    rows: &mut dyn Iterator<Item = &Row>,
    reason: &Arc<str>,
    scan: &mut Scan,
) -> Result<(), ListError> {
    for row in rows {
        row.cells.texts().try_for_each(|text| scan.not_used(row.line, text, reason))?;
    }
    Ok(())
}

fn add_notes(sheets: &[Sheet], main: usize, table: &Table, layout: &Layout, scan: &mut Scan) {
    if let Some(header) = table.header.filter(|_| !layout.is_named()) {
        scan.notes.push(format!("Line {} was taken as the header.", header.line));
    }
    let sheet = if sheets.len() > 1 { format!("{}: ", sheets[main].name) } else { String::new() };
    for (role, what) in [
        (Role::Address, "Addresses"),
        (Role::MoreAddresses, "More addresses"),
        (Role::Repository, "Repositories"),
        (Role::Grid, "Repositories and permissions"),
        (Role::Permission, "Permissions"),
    ] {
        let labels: Vec<_> = layout.with_role(role).map(Column::full_label).collect();
        if !labels.is_empty() {
            scan.notes.push(format!("{what} are from {sheet}{}.", labels.join(", ")));
        }
    }
    let unused = layout.with_role(Role::NotUsed).chain(layout.with_role(Role::Decides));
    for column in unused.filter(|column| column.looks_like_access) {
        scan.notes.push(format!(
            "{} may give repositories or permissions, but is not used.",
            column.full_label()
        ));
    }
}
