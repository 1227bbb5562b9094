//! The cells of one sheet on their way to rows: merges are filled and links are followed.

use std::collections::{BTreeMap, HashSet};

use super::archive::UNPACKED_LIMIT;
use crate::import::error::{CELL_LIMIT, ENTRY_LIMIT, ListError};
use crate::import::letters::{addresses_in, unwrap};
use crate::import::sheet::{Mark, Row};

/// A line, from 1, and a column, from 0.
pub type Position = (u32, usize);
/// The first cell and the last.
pub type Area = (Position, Position);

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    pub is_struck: bool,
    pub other_link: Option<String>,
}

/// The grid is sparse, so that one far corner does not exhaust memory.
pub struct Grid(BTreeMap<Position, Cell>);

/// One shared string, merge or repeat can fill a million cells, so what is made of an archive is
/// bounded as well as the archive.
pub struct Budget {
    text: usize,
    cells: usize,
    rows: usize,
}

impl Budget {
    pub fn new() -> Self {
        Self { text: UNPACKED_LIMIT, cells: CELL_LIMIT, rows: ENTRY_LIMIT }
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), ListError> {
        self.text = self.text.checked_sub(bytes).ok_or(ListError::UnpacksTooLarge)?;
        Ok(())
    }

    pub fn spend_on_cell(&mut self, text: &str) -> Result<(), ListError> {
        self.cells = self.cells.checked_sub(1).ok_or(ListError::TooManyCells)?;
        self.spend(text.len())
    }
}

impl Cell {
    /// A cell that shows no address takes that of its `mailto:` link.
    pub fn follow(&mut self, link: &str) {
        if !link.get(..7).is_some_and(|scheme| scheme.eq_ignore_ascii_case("mailto:")) {
            return;
        }
        let address = unwrap(link);
        if !self.text.contains('@') {
            self.text = format!("\"{}\" <{address}>", self.text.replace('"', ""));
        } else if !addresses_in(&self.text).any(|shown| shown.eq_ignore_ascii_case(&address)) {
            self.other_link = Some(address);
        }
    }
}

impl Grid {
    pub fn of(cells: Vec<(Position, Cell)>) -> Self {
        Self(cells.into_iter().collect())
    }

    pub fn link(&mut self, area: Area, link: &str, budget: &mut Budget) -> Result<(), ListError> {
        for position in self.positions(area) {
            budget.spend_on_cell(link)?;
            if let Some(cell) = self.0.get_mut(&position) {
                budget.spend(cell.text.len())?;
                cell.follow(link);
            }
        }
        Ok(())
    }

    /// A title that is merged across the table stays one cell, or it would pass for a header.
    pub fn merge(&mut self, area: Area, budget: &mut Budget) -> Result<(), ListError> {
        let (first @ (top, _), (bottom, _)) = area;
        let is_title = top == bottom && self.0.range((top, 0)..=(top, usize::MAX)).nth(1).is_none();
        let Some(cell) = self.0.get(&first).filter(|_| !is_title).cloned() else { return Ok(()) };
        budget.spend(cell.text.len())?;
        for position in self.positions(area) {
            budget.spend_on_cell(&cell.text)?;
            self.0.insert(position, cell.clone());
        }
        Ok(())
    }

    /// The positions in an area, down to the last line that has any text.
    fn positions(
        &self,
        ((top, left), (bottom, right)): Area,
    ) -> impl Iterator<Item = Position> + use<> {
        let last_line = self.0.last_key_value().map_or(0, |((line, _), _)| *line);
        let lines = (top..=bottom.min(last_line)).take_while(move |_| left <= right);
        lines.flat_map(move |line| (left..=right).map(move |column| (line, column)))
    }

    pub fn into_rows(
        self,
        hidden_lines: &HashSet<u32>,
        budget: &mut Budget,
    ) -> Result<Vec<Row>, ListError> {
        let (mut all, mut rows) = (self.0.into_iter().peekable(), Vec::new());
        while let Some(&((line, _), _)) = all.peek() {
            let cells =
                Vec::from_iter(std::iter::from_fn(|| all.next_if(|((own, _), _)| *own == line)));
            budget.rows = budget.rows.checked_sub(1).ok_or(ListError::TooManyEntries)?;
            let mut row =
                Row::sparse(line, cells.iter().map(|((_, column), cell)| (*column, &*cell.text)));
            row.marks.extend(hidden_lines.contains(&line).then_some(Mark::Hidden));
            for ((_, column), cell) in cells {
                row.marks.extend(cell.is_struck.then_some(Mark::StruckOut { column }));
                row.marks.extend(cell.other_link.map(|address| Mark::Link { column, address }));
            }
            rows.push(row);
        }
        rows.retain(Row::says_something);
        Ok(rows)
    }
}
