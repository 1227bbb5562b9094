//! Makes entries of a table's rows.

use std::borrow::Cow;
use std::collections::HashSet;

use super::access::{ListedAccess, grid_permission, in_workspace, repositories};
use super::layout::{Column, Layout};
use super::sections::{Table, TableRow};
use super::titles::Titles;
use super::{more_people, objections};
use crate::domain::list::entry::{Entry, RowProblem, Written};

use crate::domain::values::csv::undefuse;

use crate::import::collector::Collector;
use crate::import::grouping::FoundGroup;
use crate::import::language::headings::Heading;
use crate::import::language::remarks::{mark_in_name, shortened};
use crate::import::refusal::{ENTRY_LIMIT, Refusal};
use crate::import::settings::{Role, Settings, Surroundings};
use crate::import::sheet::{Mark, Row};
use crate::import::suspicion::{joined_text, list_number};
use crate::import::text::cell::{AddressCell, read_cell};

pub struct RowReader<'a> {
    pub table: &'a Table<'a>,
    pub layout: &'a Layout<'a>,
    /// What speaks against every row, such as their sheet being hidden.
    pub problem: Option<RowProblem>,
    /// Whether a pattern may take the rows' cells. It may not if they stand under other headings.
    pub keeps_cells: bool,
    settings: &'a Settings,
    around: &'a Surroundings,
    titles: Titles,
    /// The cells of the address columns in lower case, if there are further columns of addresses.
    own_addresses: HashSet<String>,
    is_side_by_side: bool,
    is_grid: bool,
    permissions: Vec<usize>,
}

/// What holds for everyone in one row.
struct Shared<'r> {
    row: &'r Row,
    problems: Vec<RowProblem>,
    groups: Vec<Cow<'r, FoundGroup>>,
    accesses: Vec<ListedAccess>,
}

impl<'a> RowReader<'a> {
    pub fn new(
        table: &'a Table,
        layout: &'a Layout,
        settings: &'a Settings,
        around: &'a Surroundings,
    ) -> Self {
        let has_more = layout.columns.iter().any(|column| column.more_people.is_some());
        let own = layout.addresses().filter(|_| has_more);
        let own =
            own.flat_map(|column| table.people().map(|row| row.get(column.index).to_lowercase()));
        Self {
            table,
            layout,
            problem: None,
            keeps_cells: true,
            settings,
            around,
            titles: Titles::of(table, layout, &around.workspaces),
            own_addresses: own.collect(),
            is_side_by_side: layout.addresses().nth(1).is_some(),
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

    /// Reads the table's row `at`, unless that is a title.
    pub fn read(&self, at: usize, collector: &mut Collector) -> Result<(), Refusal> {
        let Some((group, repositories)) = self.titles.group(at) else { return Ok(()) };
        let TableRow { row, problem } = &self.table.rows[at];
        let mut shared = self.shared(row, problem.clone(), repositories);
        shared.groups.insert(0, Cow::Borrowed(group));
        self.read_people(&shared, at as u32 + 1, collector)
    }

    pub fn read_above_header(&self, row: &Row, collector: &mut Collector) -> Result<(), Refusal> {
        self.read_people(&self.shared(row, Some(RowProblem::AboveHeader), &[]), 0, collector)
    }

    fn shared<'r>(
        &'r self,
        row: &'r Row,
        problem: Option<RowProblem>,
        of_title: &[String],
    ) -> Shared<'r> {
        let accesses = self.accesses(row, of_title);
        let is_unmarked =
            self.is_grid && accesses.iter().all(|access| access.repository.is_empty());
        let mut problems = objections::to_row(row, self.layout);
        problems.extend(
            [problem, self.problem.clone(), is_unmarked.then_some(RowProblem::NothingMarked)]
                .into_iter()
                .flatten(),
        );

        let statuses = self.layout.statuses.iter().map(|&at| &self.layout.columns[at]);
        let of_values = statuses.filter_map(|column| column.groups.get(row.get(column.index)));
        let is_name = |column: &Column| {
            column.role == Role::Name || matches!(column.meaning, Heading::Name | Heading::NamePart)
        };
        let names = self.layout.cells(row).filter(|(column, _)| is_name(column));
        let marks = names.filter_map(|(_, name)| self.remark_group(mark_in_name(name)?, ""));
        let groups = of_values.map(Cow::Borrowed).chain(marks.map(Cow::Owned)).collect();
        Shared { row, problems, groups, accesses }
    }

    fn remark_group(&self, remark: &str, address: &str) -> Option<FoundGroup> {
        FoundGroup::of_remark(
            Some(remark).filter(|remark| !remark.is_empty())?,
            address,
            &self.around.workspaces,
        )
    }

    /// Makes at least one entry. `number` counts the table's rows.
    fn read_people(
        &self,
        shared: &Shared,
        number: u32,
        collector: &mut Collector,
    ) -> Result<(), Refusal> {
        let row = shared.row;
        let mut has_address = false;
        for (column, text) in self.layout.cells(row) {
            if column.role.is_address() {
                has_address = true;
                self.read_cell(shared, column, number, collector)?;
            } else if column.more_people.is_some()
                && text.contains('@')
                && !self.own_addresses.contains(&text.to_lowercase())
            {
                self.read_cell(shared, column, number, collector)?;
            }
        }
        if has_address || !self.keeps_cells {
            return Ok(());
        }
        // The admin recognises the row by how it begins.
        let beginning: Vec<_> =
            row.cells.texts().filter(|text| !text.contains('@')).take(3).collect();
        let first = self.layout.addresses().next().map_or(0, |column| column.index);
        for access in &shared.accesses {
            let entry = self.entry(shared, shortened(&beginning.join(" ")), access);
            let name = self.name(row, first).unwrap_or_default();
            let entry = Entry { name, reading: Err(RowProblem::NoAddress), ..entry };
            let groups: Vec<_> = shared.groups.iter().map(|group| &**group).collect();
            let mut ruling = collector.answers.rule(&entry.written.address, &groups);
            ruling.problems.extend_from_slice(&shared.problems);
            collector.push(entry, &ruling)?;
        }
        Ok(())
    }

    fn read_cell(
        &self,
        shared: &Shared,
        column: &Column,
        number: u32,
        collector: &mut Collector,
    ) -> Result<(), Refusal> {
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
            cell.doubt.take_if(|doubt| matches!(doubt, RowProblem::Joined(_)));
        }
        let is_shifted = !self.is_side_by_side
            && column.role.is_address()
            && objections::is_shifted(row, column, self.layout);
        let objections = [
            objections::to_address(row, column, &cell.address, self.layout),
            is_shifted.then_some(RowProblem::Shifted),
        ];
        let remark = self.remark_group(&cell.remark, &cell.address);
        let others = std::mem::take(&mut cell.others);
        let after_first = (!others.is_empty()).then(|| more_people::of_cells(&column.label, text));
        cell.name = self.name(row, column.index).filter(|_| others.is_empty()).unwrap_or(cell.name);

        for (nth, person) in [cell].into_iter().chain(others).enumerate() {
            let more = column.more_people.as_ref().or(after_first.as_ref().filter(|_| nth > 0));
            // Further addresses that are left out are no rows, and are listed as not used.
            if let Some(more) = more
                && collector.answers.skips(&person.address, more)
            {
                continue;
            }
            let groups: Vec<_> =
                shared.groups.iter().map(|group| &**group).chain(&remark).chain(more).collect();
            let mut ruling = collector.answers.rule(&person.address, &groups);
            ruling.problems.extend(objections.iter().flatten().chain(&shared.problems).cloned());
            for access in &shared.accesses {
                let is_struck =
                    self.is_grid && row.marks.contains(&Mark::StruckOut { column: access.column });
                let entry = Entry {
                    name: person.name.clone(),
                    ..self.entry(shared, person.address.clone(), access)
                };
                collector.push(
                    entry
                        .with_problem(person.doubt.clone())
                        .with_problem(is_struck.then_some(RowProblem::StruckOut)),
                    &ruling,
                )?;
            }
        }
        Ok(())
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

    /// From the first permission column right of `column`, or else from the last one.
    fn permission_for(&self, row: &Row, column: usize) -> String {
        let next = self.permissions.partition_point(|&index| index < column);
        let found = self.permissions.get(next).or(self.permissions.last());
        found.map(|&index| shortened(row.get(index))).unwrap_or_default()
    }
}
