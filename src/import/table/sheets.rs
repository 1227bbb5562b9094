//! Reads the sheet that is chosen, and accounts for every address on it and on the others.

use std::borrow::Cow;
use std::sync::Arc;

use super::layout::{Column, Layout};
use super::rows::RowReader;
use super::sections::{Table, TableRow};
use crate::domain::list::cells::Cells;
use crate::domain::list::entry::{Entry, RowProblem};
use crate::import::collector::Collector;
use crate::import::language::remarks::{repository_in, shortened, speaks_against};
use crate::import::letters::{is_bare_address, is_one_plain_word};
use crate::import::refusal::Refusal;
use crate::import::settings::{Role, Settings};
use crate::import::sheet::{Row, Sheet};

/// The sheet that the admin chose, or else the first that is visible and has a heading for its
/// addresses, or else the longest.
pub fn chosen(sheets: &[Sheet], settings: &Settings) -> usize {
    if sheets.len() == 1 {
        return 0;
    }
    let demerits = |&at: &usize| {
        let sheet = &sheets[at];
        let table = Table::of(&sheet.rows, None);
        let layout = Layout::of(sheet, &table, &Settings::default());
        let has_people = layout.addresses().next().is_some();
        let shortness = if layout.is_named() { 0 } else { usize::MAX - table.people().count() };
        (!has_people, sheet.is_hidden, speaks_against(&sheet.name), shortness)
    };
    let chosen = settings.sheet.filter(|&at| at < sheets.len());
    chosen.or_else(|| (0..sheets.len()).min_by_key(demerits)).unwrap_or(0)
}

/// Returns the headings over the entries' cells.
pub fn read(
    sheets: &[Sheet],
    settings: &Settings,
    collector: &mut Collector,
) -> Result<Cells, Refusal> {
    let main = chosen(sheets, settings);
    let sheet = sheets.get(main).ok_or(Refusal::NoAddresses)?;
    let table = Table::of(&sheet.rows, settings.header);
    let layout = Layout::of(sheet, &table, settings);
    if layout.addresses().next().is_none() {
        let other = layout.columns.iter().find(|column| column.has_addresses);
        return Err(match other {
            _ if *settings != Settings::default() => Refusal::NoAddressColumn,
            Some(column) => Refusal::OnlyIn(column.full_label()),
            None => Refusal::NoAddresses,
        });
    }
    add_notes(sheets, main, &table, &layout, collector);
    let problem = hold_on_sheet(sheet, settings);
    let reader = RowReader::new(main, &layout, settings);
    read_table(&table, &reader, collector, &|entry| Some(entry.with_problem(problem.clone())))?;

    let headings = layout.labels();
    for (at, other) in sheets.iter().enumerate().filter(|(at, _)| *at != main) {
        read_other_sheet(at, other, &headings, settings, collector)?;
    }
    Ok(headings)
}

/// A hidden sheet is read only if the admin chose it.
pub fn hold_on_sheet(sheet: &Sheet, settings: &Settings) -> Option<RowProblem> {
    (sheet.is_hidden && settings.sheet.is_none())
        .then(|| RowProblem::HiddenSheet(shortened(&sheet.name)))
}

/// Unless the admin chose the sheet, people on the others are left out: such a sheet may as well
/// list leavers as a second class.
fn read_other_sheet(
    at: usize,
    sheet: &Sheet,
    headings: &Cells,
    settings: &Settings,
    collector: &mut Collector,
) -> Result<(), Refusal> {
    let name = shortened(&sheet.name);
    let own_settings = Settings::default().with_workspace(settings.workspace.clone());
    let table = Table::of(&sheet.rows, None);
    let layout = Layout::of(sheet, &table, &own_settings);
    if settings.sheet.is_some() || layout.addresses().next().is_none() {
        let reason = format!("it is on another sheet, “{name}”").into();
        return sheet.rows.iter().try_for_each(|row| leave_unused(row, &reason, collector));
    }
    let problem =
        if sheet.is_hidden { RowProblem::HiddenSheet(name) } else { RowProblem::OtherSheet(name) };
    // A pattern must not take a cell that stands under another heading here.
    let has_same_headings = layout.labels() == *headings;
    let held = |entry: Entry| {
        let cells = if has_same_headings { entry.cells.clone() } else { Cells::default() };
        entry
            .written
            .address
            .contains('@')
            .then(|| Entry { cells, ..entry }.with_problem(Some(problem.clone())))
    };
    read_table(&table, &RowReader::new(at, &layout, &own_settings), collector, &held)
}

fn read_table(
    table: &Table,
    reader: &RowReader,
    collector: &mut Collector,
    amend: &dyn Fn(Entry) -> Option<Entry>,
) -> Result<(), Refusal> {
    let outside: Arc<str> = "it stands outside the table's rows and columns".into();
    let further: Arc<str> = "it stands after other text in its cell".into();
    let read_row = |row: &TableRow, collector: &mut Collector| {
        reader.read(row, &mut |entry| amend(entry).map_or(Ok(()), |entry| collector.push(entry)))
    };
    for row in table.above {
        let is_person =
            |(column, text): (&Column, &str)| column.role.is_address() && is_bare_address(text);
        if reader.layout.cells(row).any(is_person) {
            read_row(
                &TableRow { row: Cow::Borrowed(row), holds: vec![RowProblem::AboveHeader] },
                collector,
            )?;
        }
    }
    if let Some(name) = repository_in_titles(table) {
        collector.stray_repository(name);
    }
    for row in table.above.iter().chain(table.header) {
        leave_unused(row, &outside, collector)?;
    }
    for table_row @ TableRow { row, .. } in &table.rows {
        if let Some(column) = reader.filtered_by(row) {
            let reason = format!("its row is left out by the filter on “{}”", column.label).into();
            leave_unused(row, &reason, collector)?;
            continue;
        }
        read_row(table_row, collector)?;

        for (index, text) in row.cells.iter().filter(|(_, text)| text.contains('@')) {
            match reader.layout.column(index) {
                Some(column) if column.role.is_address() && is_one_plain_word(text) => {}
                Some(column)
                    if column.role == Role::Repository && text.contains("bitbucket.org") => {}
                Some(column) if column.role.is_address() => {
                    collector.not_used(row.line, text, &further)?
                }
                Some(column) => collector.not_used(row.line, text, &column.unused_reason)?,
                None => collector.not_used(row.line, text, &outside)?,
            }
        }
    }
    Ok(())
}

/// A title such as "Access to acme/api" says where the people under it are meant to go.
pub fn repository_in_titles<'a>(table: &'a Table) -> Option<&'a str> {
    let within = table.rows.iter().map(|row| &*row.row).filter(|row| row.cells.count() == 1);
    table.above.iter().chain(within).flat_map(|row| row.cells.texts()).find_map(repository_in)
}

fn leave_unused(row: &Row, reason: &Arc<str>, collector: &mut Collector) -> Result<(), Refusal> {
    row.cells.texts().try_for_each(|text| collector.not_used(row.line, text, reason))
}

fn add_notes(
    sheets: &[Sheet],
    main: usize,
    table: &Table,
    layout: &Layout,
    collector: &mut Collector,
) {
    if let Some(header) = table.header.filter(|_| !layout.is_named()) {
        collector.note(format!("Line {} was taken as the header.", header.line));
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
            collector.note(format!("{what} are from {sheet}{}.", labels.join(", ")));
        }
    }
    for column in layout.with_role(Role::NotUsed).filter(|column| column.looks_like_access) {
        collector.note(format!(
            "{} may give repositories or permissions, but is not used.",
            column.full_label()
        ));
    }
}
