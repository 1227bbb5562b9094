//! Reads the sheet that is chosen, and accounts for every address on it and on the others.

use std::sync::Arc;

use super::layout::{Column, Layout};
use super::rows::RowReader;
use super::sections::{Table, TableRow};
use crate::domain::list::cells::Cells;
use crate::domain::list::entry::RowProblem;
use crate::import::collector::Collector;
use crate::import::language::remarks::{shortened, speaks_against};
use crate::import::letters::{addresses_in, is_bare_address, is_one_plain_word};
use crate::import::refusal::Refusal;
use crate::import::settings::{Role, Settings, Surroundings};
use crate::import::sheet::{Row, Sheet};

/// The sheet that the admin chose, or else the first that is visible and has a heading for its
/// addresses, or else the longest.
pub fn chosen(sheets: &[Sheet], settings: &Settings) -> usize {
    if sheets.len() <= 1 {
        return 0;
    }
    let demerits = |&at: &usize| {
        let sheet = &sheets[at];
        let table = Table::of(&sheet.rows, None);
        let layout = Layout::of(sheet, &table, &Settings::default(), &Surroundings::default());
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
    around: &Surroundings,
    collector: &mut Collector,
) -> Result<Cells, Refusal> {
    let main = chosen(sheets, settings);
    let sheet = sheets.get(main).ok_or(Refusal::NoAddresses)?;
    let table = Table::of(&sheet.rows, settings.header);
    let layout = Layout::of(sheet, &table, settings, around);
    if layout.addresses().next().is_none() {
        let other = layout.columns.iter().find(|column| column.has_addresses);
        return Err(match other {
            _ if settings.chooses_columns() => Refusal::NoAddressColumn,
            Some(column) => Refusal::OnlyIn(column.full_label()),
            None => Refusal::NoAddresses,
        });
    }
    add_notes(sheets, main, &table, &layout, collector);
    let mut reader = RowReader::new(&table, &layout, settings, around);
    reader.problem = hold_on_sheet(sheet, settings);
    read_table(&reader, collector)?;

    let headings = layout.labels();
    for (_, other) in sheets.iter().enumerate().filter(|(at, _)| *at != main) {
        read_other_sheet(other, &headings, settings, around, collector)?;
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
    sheet: &Sheet,
    headings: &Cells,
    settings: &Settings,
    around: &Surroundings,
    collector: &mut Collector,
) -> Result<(), Refusal> {
    let name = shortened(&sheet.name);
    let own_settings = Settings::default().with_workspace(settings.workspace.clone());
    let table = Table::of(&sheet.rows, None);
    let layout = Layout::of(sheet, &table, &own_settings, around);
    if settings.sheet.is_some() || layout.addresses().next().is_none() {
        let reason = format!("it is on another sheet, “{name}”").into();
        return sheet.rows.iter().try_for_each(|row| leave_unused(row, &reason, collector));
    }
    let problem =
        if sheet.is_hidden { RowProblem::HiddenSheet(name) } else { RowProblem::OtherSheet(name) };
    let mut reader = RowReader::new(&table, &layout, &own_settings, around);
    (reader.problem, reader.keeps_cells) = (Some(problem), layout.labels() == *headings);
    read_table(&reader, collector)
}

fn read_table(reader: &RowReader, collector: &mut Collector) -> Result<(), Refusal> {
    let table = reader.table;
    let outside: Arc<str> = "it stands outside the table's rows and columns".into();
    let further: Arc<str> = "it stands after other text in its cell".into();

    for row in table.above {
        let is_person =
            |(column, text): (&Column, &str)| column.role.is_address() && is_bare_address(text);
        if reader.layout.cells(row).any(is_person) {
            reader.read_above_header(row, collector)?;
        }
    }

    for row in table.above.iter().chain(table.header) {
        leave_unused(row, &outside, collector)?;
    }
    for (at, TableRow { row, .. }) in table.rows.iter().enumerate() {
        if let Some(column) = reader.filtered_by(row) {
            let reason = format!("its row is left out by the filter on “{}”", column.label).into();
            leave_unused(row, &reason, collector)?;
            let own =
                reader.layout.addresses().flat_map(|column| addresses_in(row.get(column.index)));
            collector.filtered(&row.cells, own);
            continue;
        }
        reader.read(at, collector)?;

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
