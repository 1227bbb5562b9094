//! Makes entries of a table's rows.

use std::sync::Arc;

use indexmap::IndexSet;

use super::access::{ListedAccess, grid_permission, in_workspace, repositories};
use super::layout::{Column, Layout};
use super::tables::Table;
use super::{more_people, objections};
use crate::domain::list::entry::{Entry, RowError, Written};

use crate::domain::values::csv::undefuse;

use crate::domain::values::permission::Permission;
use crate::import::error::{ENTRY_LIMIT, ListError};
use crate::import::grouping::FoundGroup;
use crate::import::language::headings::Heading;
use crate::import::language::remarks::{mark_in_name, shortened};
use crate::import::language::value_words::YES;
use crate::import::scan::{Candidate, Scan};
use crate::import::settings::{ReadContext, Role, Settings};
use crate::import::sheet::{Mark, Row};
use crate::import::suspicion::{joined_text, list_number};
use crate::import::text::cell::{AddressCell, read_cell};

pub struct RowReader<'a> {
    pub layout: &'a Layout<'a>,
    /// What speaks against every row, such as their sheet being hidden.
    pub error: Option<RowError>,
    /// Whether a pattern may take the rows' cells. It may not if they stand under other headings.
    pub keeps_cells: bool,
    /// Whether this is the table that the admin sees.
    pub is_main: bool,
    settings: &'a Settings,
    context: &'a ReadContext,
    /// The cells of the address columns in lower case, if there are further columns of addresses.
    own_addresses: IndexSet<String>,
    is_side_by_side: bool,
    is_grid: bool,
    permissions: Vec<usize>,
    /// The columns whose heading is a permission, and whose cells are ticks.
    ticks: Vec<(usize, Permission)>,
}

/// What holds for everyone in one row.
struct Shared<'r> {
    row: &'r Row,
    errors: Vec<RowError>,
    groups: Vec<Arc<FoundGroup>>,
    accesses: Vec<ListedAccess>,
}

impl<'a> RowReader<'a> {
    pub fn new(
        table: &'a Table,
        layout: &'a Layout,
        settings: &'a Settings,
        context: &'a ReadContext,
    ) -> Self {
        let has_more = layout
            .columns
            .iter()
            .any(|column| column.role == Role::NotUsed && column.more_people.is_some());
        let own = layout.addresses().filter(|_| has_more);
        let own =
            own.flat_map(|column| table.people().map(|row| row.get(column.index).to_lowercase()));
        let with_level = |has_level| {
            layout.with_role(Role::Permission).filter(move |own| own.level.is_some() == has_level)
        };
        Self {
            layout,
            error: None,
            keeps_cells: true,
            is_main: true,
            settings,
            context,
            own_addresses: own.collect(),
            is_side_by_side: layout.addresses().nth(1).is_some(),
            is_grid: layout.with_role(Role::Grid).next().is_some(),
            permissions: with_level(false).map(|column| column.index).collect(),
            ticks: with_level(true)
                .filter_map(|column| Some((column.index, column.level?)))
                .collect(),
        }
    }

    /// `number` counts the table's rows. The row's title gives its `group`, and may name `repositories`.
    pub fn read(
        &self,
        row: &Row,
        number: u32,
        group: &Arc<FoundGroup>,
        repositories: &[String],
        scan: &mut Scan,
    ) -> Result<(), ListError> {
        let mut shared = self.shared(row, repositories);
        shared.groups.insert(0, group.clone());
        self.read_people(&shared, number, scan)
    }

    pub fn read_above_header(&self, row: &Row, scan: &mut Scan) -> Result<(), ListError> {
        let mut shared = self.shared(row, &[]);
        shared.errors.push(RowError::AboveHeader);
        self.read_people(&shared, 0, scan)
    }

    fn shared<'r>(&self, row: &'r Row, of_title: &[String]) -> Shared<'r> {
        let accesses = self.accesses(row, of_title);
        // A lone column "Read only" marks exceptions. Any other ticks say who gets something at all.
        let needs_tick = !matches!(*self.ticks, [] | [(_, Permission::Read)]);
        let is_unmarked = self.is_grid
            && accesses.iter().all(|access| access.repository.is_empty())
            || needs_tick && accesses.iter().all(|access| access.permission.is_empty());
        let mut errors = objections::to_row(row, self.layout);
        errors.extend(
            self.error.clone().into_iter().chain(is_unmarked.then_some(RowError::NothingMarked)),
        );

        let statuses = self.layout.statuses.iter().map(|&at| &self.layout.columns[at]);
        let of_values =
            statuses.filter_map(|column| Some(column.groups.as_ref()?.of(row.get(column.index))));
        let is_name = |column: &Column| {
            column.role == Role::Name || matches!(column.meaning, Heading::Name | Heading::NamePart)
        };
        let names = self.layout.cells(row).filter(|(column, _)| is_name(column));
        let marks = names.filter_map(|(_, name)| self.remark_group(mark_in_name(name)?, ""));
        let groups = of_values.filter(|_| row.has_at()).cloned().chain(marks).collect();
        Shared { row, errors, groups, accesses }
    }

    fn remark_group(&self, remark: &str, address: &str) -> Option<Arc<FoundGroup>> {
        let remark = Some(remark).filter(|remark| !remark.is_empty())?;
        FoundGroup::of_remark(remark, address, &self.context.workspaces).map(Arc::new)
    }

    /// Makes at least one candidate.
    fn read_people(&self, shared: &Shared, number: u32, scan: &mut Scan) -> Result<(), ListError> {
        let row = shared.row;
        let mut has_address = false;
        for (column, text) in self.layout.cells(row) {
            has_address |= column.role.is_address();
            let is_further = || {
                column.more_people.is_some()
                    && text.contains('@')
                    && !self.own_addresses.contains(&text.to_lowercase())
            };
            if column.role.is_address() || is_further() {
                self.read_cell(shared, column, number, scan)?;
            }
        }
        if has_address || !self.keeps_cells {
            return Ok(());
        }
        // The admin recognises the row by how it begins.
        let shown = self.layout.masked(row);
        let beginning: Vec<_> =
            shown.cells.texts().filter(|text| !text.contains('@')).take(3).collect();
        let first = self.layout.addresses().next().map_or(0, |column| column.index);
        for access in &shared.accesses {
            let entry = self.entry(shared, shortened(&beginning.join(" ")), access);
            let name = self.name(row, first).unwrap_or_default();
            let entry = Entry { name, reading: Err(RowError::NoAddress), ..entry };
            self.push(entry, shared, shared.groups.as_slice().into(), scan)?;
        }
        Ok(())
    }

    fn read_cell(
        &self,
        shared: &Shared,
        column: &Column,
        number: u32,
        scan: &mut Scan,
    ) -> Result<(), ListError> {
        let (row, text) = (shared.row, shared.row.get(column.index));
        let mut cell = match undefuse(text) {
            // Our own export marks an address that really begins with + or =.
            address if address != text => {
                AddressCell { address: address.into(), ..AddressCell::default() }
            }
            _ => read_cell(text),
        };
        // The 29 of `29.ana@…` is a class year, unless this is the 29th row.
        if list_number(&cell.address)
            .is_some_and(|(own, rest)| own != number && joined_text(rest).is_none())
        {
            cell.warning.take_if(|warning| matches!(warning, RowError::Joined(_)));
        }
        let is_shifted = !self.is_side_by_side
            && column.role.is_address()
            && objections::is_shifted(row, column, self.layout);
        let objection = objections::to_address(row, column, &cell.address, self.layout);
        let remark = self.remark_group(&cell.remark, &cell.address);
        let others = std::mem::take(&mut cell.others);
        // Under a permission, every address in a cell is a person.
        let is_one = others.is_empty() || column.level.is_some() || column.role == Role::NotUsed;
        let places = if is_one { [None, None] } else { more_people::of_cell(&column.label, text) };
        cell.name = self.name(row, column.index).filter(|_| others.is_empty()).unwrap_or(cell.name);

        for (nth, person) in [cell].into_iter().chain(others).enumerate() {
            let own = [&remark, &column.more_people, &places[nth.min(1)]];
            let groups: Arc<[_]> =
                shared.groups.iter().chain(own.into_iter().flatten()).cloned().collect();
            for access in &shared.accesses {
                let mut entry = self.entry(shared, person.address.clone(), access);
                entry.name.clone_from(&person.name);
                column.level.inspect(|level| entry.set_permission(*level));
                let is_struck =
                    self.is_grid && row.marks.contains(&Mark::StruckOut { column: access.column });
                let entry = entry
                    .with_error(person.warning.clone())
                    .with_error(is_struck.then_some(RowError::StruckOut))
                    .with_error(objection.clone())
                    .with_error(is_shifted.then_some(RowError::Shifted));
                self.push(entry, shared, groups.clone(), scan)?;
            }
        }
        Ok(())
    }

    fn push(
        &self,
        entry: Entry,
        shared: &Shared,
        groups: Arc<[Arc<FoundGroup>]>,
        scan: &mut Scan,
    ) -> Result<(), ListError> {
        let entry = shared.errors.iter().cloned().map(Some).fold(entry, Entry::with_error);
        scan.push(Candidate { entry, groups, is_in_table: self.is_main })
    }

    fn entry(&self, shared: &Shared, address: String, access: &ListedAccess) -> Entry {
        let ListedAccess { repository, permission, .. } = access.clone();
        let entry = Entry::new(shared.row.line, Written { address, repository, permission });
        if self.keeps_cells { Entry { cells: shared.row.cells.clone(), ..entry } } else { entry }
    }

    fn name(&self, row: &Row, address_column: usize) -> Option<String> {
        if self.is_side_by_side || self.layout.column(address_column)?.more_people.is_some() {
            let before = self.layout.column(address_column.checked_sub(1)?)?;
            return (before.role == Role::Name || before.meaning == Heading::Name)
                .then(|| shortened(row.get(before.index)));
        }
        let mut name = String::new();
        for (_, part) in self.layout.cells(row).filter(|(column, _)| column.role == Role::Name) {
            if !name.is_empty() {
                name.push(' ');
            }
            name.push_str(part.split('<').next().unwrap_or(part).trim_end());
        }
        (!name.is_empty()).then(|| shortened(&name))
    }

    /// What the row gives its people. Never empty.
    fn accesses(&self, row: &Row, of_title: &[String]) -> Vec<ListedAccess> {
        let workspace = self.settings.workspace.as_ref();
        let mut accesses = Vec::new();
        for (column, text) in self.layout.cells(row) {
            let access = |name, permission| ListedAccess {
                column: column.index,
                repository: in_workspace(name, workspace),
                permission: match permission {
                    "" => self.permission_for(row, column.index),
                    own => shortened(own),
                },
            };
            match column.role {
                Role::Repository => {
                    accesses.extend(
                        repositories(text).take(ENTRY_LIMIT + 1).map(|name| access(name, "")),
                    );
                }
                Role::Grid => {
                    accesses.extend(grid_permission(text).map(|own| access(&column.label, own)))
                }
                _ => {}
            }
        }
        if accesses.is_empty() {
            let names = of_title.iter().cloned().chain(of_title.is_empty().then(String::new));
            accesses.extend(names.map(|repository| ListedAccess {
                column: usize::MAX,
                repository,
                permission: self.permission_for(row, 0),
            }));
        }
        accesses
    }

    /// The highest that is ticked, or else from the first permission column right of `column`, or else
    /// from the last one.
    fn permission_for(&self, row: &Row, column: usize) -> String {
        let ticked =
            self.ticks.iter().filter(|(index, _)| YES.has(&row.get(*index).to_lowercase()));
        if let Some(level) = ticked.map(|(_, level)| level).max() {
            return level.to_string();
        }
        let next = self.permissions.partition_point(|&index| index < column);
        let found = self.permissions.get(next).or(self.permissions.last());
        found.map(|&index| shortened(row.get(index))).unwrap_or_default()
    }
}
