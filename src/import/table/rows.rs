//! Makes entries of a table's rows.

use super::access::{ListedAccess, grid_permission, in_workspace, repositories};
use super::layout::{Column, Layout};
use super::objections;
use super::profile::COLUMNS;
use super::sections::TableRow;
use crate::domain::list::entry::{Entry, Place, RowProblem, Written};
use crate::domain::view::csv::undefuse;
use crate::import::language::remarks::shortened;
use crate::import::letters::addresses_in;
use crate::import::refusal::{ENTRY_LIMIT, Refusal};
use crate::import::settings::{Role, Settings};
use crate::import::sheet::{Mark, Row};
use crate::import::text::cell::{AddressCell, read_cell};

pub struct RowReader<'a> {
    pub layout: &'a Layout<'a>,
    pub settings: &'a Settings,
    sheet: usize,
    first_address: Option<usize>,
    is_side_by_side: bool,
    is_grid: bool,
    permissions: Vec<usize>,
}

impl<'a> RowReader<'a> {
    pub fn new(sheet: usize, layout: &'a Layout<'a>, settings: &'a Settings) -> Self {
        let mut addresses = layout.addresses();
        Self {
            layout,
            settings,
            sheet,
            first_address: addresses.next().map(|column| column.index),
            is_side_by_side: addresses.next().is_some(),
            is_grid: layout.with_role(Role::Grid).next().is_some(),
            permissions: layout.with_role(Role::Permission).map(|column| column.index).collect(),
        }
    }

    /// The column whose filter leaves the row out.
    pub fn filtered_by(&self, row: &Row) -> Option<&Column<'a>> {
        let leaves_out = |(column, kept): &&(usize, Vec<String>)| {
            !kept.iter().any(|value| value == row.get(*column))
        };
        self.settings
            .filters
            .iter()
            .filter(leaves_out)
            .find_map(|(column, _)| self.layout.column(*column))
    }

    /// Hands over one entry for each address and repository in the row, and at least one.
    pub fn read(
        &self,
        TableRow { row, holds }: &TableRow,
        take: &mut dyn FnMut(Entry) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let objections = objections::to_row(row, self.layout, self.settings);
        let accesses = self.accesses(row);
        let is_unmarked =
            self.is_grid && accesses.iter().all(|access| access.repository.is_empty());
        let mut finish = |entry: Entry, access: &ListedAccess| {
            let is_struck =
                self.is_grid && row.marks.contains(&Mark::StruckOut { column: access.target });
            let entry = entry
                .with_problem(is_struck.then_some(RowProblem::StruckOut))
                .with_problem(is_unmarked.then_some(RowProblem::NothingMarked));
            take(
                holds
                    .iter()
                    .chain(&objections)
                    .fold(entry, |entry, problem| entry.with_problem(Some(problem.clone()))),
            )
        };
        let mut has_address = false;
        for (column, text) in self.layout.cells(row).filter(|(column, _)| column.role.is_address())
        {
            has_address = true;
            let cell = match undefuse(text) {
                // Our own export marks an address that really begins with + or =.
                address if address != text => {
                    AddressCell { address: address.into(), ..AddressCell::default() }
                }
                _ => read_cell(text),
            };
            let is_shifted =
                !self.is_side_by_side && objections::is_shifted(row, column, self.layout);
            let objection = objections::to_address(row, column, &cell.address, self.layout);
            let name = self.name(row, column.index).unwrap_or_else(|| cell.name.clone());
            let note = note_on_others(&cell, text);
            for access in &accesses {
                let entry = Entry {
                    name: name.clone(),
                    note: note.clone(),
                    ..self.entry(row, column.index, cell.address.clone(), access)
                };
                finish(
                    entry
                        .with_problem(cell.doubt.clone())
                        .with_problem(objection.clone())
                        .with_problem(is_shifted.then_some(RowProblem::Shifted)),
                    access,
                )?;
            }
        }
        if !has_address {
            // The admin recognises the row by how it begins.
            let beginning: Vec<_> =
                row.cells.texts().filter(|text| !text.contains('@')).take(3).collect();
            let (column, text) = (self.first_address.unwrap_or(0), shortened(&beginning.join(" ")));
            for access in &accesses {
                let entry = self.entry(row, column, text.clone(), access);
                let name = self.name(row, column).unwrap_or_default();
                finish(Entry { name, reading: Err(RowProblem::NoAddress), ..entry }, access)?;
            }
        }
        Ok(())
    }

    fn entry(&self, row: &Row, column: usize, address: String, access: &ListedAccess) -> Entry {
        let ListedAccess { target, repository, permission } = access.clone();
        let place = Place { sheet: self.sheet, line: row.line, column, target };
        Entry {
            cells: row.cells.clone(),
            ..Entry::new(place, Written { address, repository, permission })
        }
    }

    fn name(&self, row: &Row, address_column: usize) -> Option<String> {
        if self.is_side_by_side {
            let before = self.layout.column(address_column.checked_sub(1)?)?;
            return (before.role == Role::Name).then(|| shortened(row.get(before.index)));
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
    fn accesses(&self, row: &Row) -> Vec<ListedAccess> {
        let workspace = self.settings.workspace.as_ref();
        let mut accesses = Vec::new();
        for (column, text) in self.layout.cells(row) {
            let access = |target, name, permission| ListedAccess {
                target,
                repository: in_workspace(name, workspace),
                permission: match permission {
                    "" => self.permission_for(row, column.index),
                    own => shortened(own),
                },
            };
            match column.role {
                Role::Repository => {
                    let names = (0..).zip(repositories(text).take(ENTRY_LIMIT + 1));
                    accesses.extend(
                        names.map(|(nth, name)| access(column.index + nth * COLUMNS, name, "")),
                    );
                }
                Role::Grid => accesses.extend(
                    grid_permission(text).map(|own| access(column.index, &column.label, own)),
                ),
                _ => {}
            }
        }
        if accesses.is_empty() {
            accesses.push(ListedAccess {
                permission: self.permission_for(row, 0),
                ..ListedAccess::default()
            });
        }
        accesses
    }

    /// From the first permission column right of `column`, or else from the last one.
    fn permission_for(&self, row: &Row, column: usize) -> String {
        let next = self.permissions.partition_point(|&index| index < column);
        let found = self.permissions.get(next).or(self.permissions.last());
        found.map(|&index| shortened(row.get(index))).unwrap_or_default()
    }
}

fn note_on_others(cell: &AddressCell, text: &str) -> Option<String> {
    if !cell.has_more {
        return None;
    }
    let others: Vec<_> = addresses_in(text).filter(|other| !cell.address.contains(other)).collect();
    (!others.is_empty())
        .then(|| format!("Took the first address; not used: {}.", others.join(", ")))
}
