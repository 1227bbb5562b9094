//! The rows of one worksheet, with its merges filled and its links followed.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, Xlsx};

use super::archive::{UNPACKED_LIMIT, broken};
use super::looks::{Looks, Position};
use crate::import::letters::{addresses_in, unwrap};
use crate::import::refusal::{ENTRY_LIMIT, Refusal};
use crate::import::sheet::{Mark, Row};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;
/// Sparse: calamine's ranges are dense, and one far corner would exhaust memory.
type Grid = BTreeMap<Position, Cell>;

#[derive(Clone)]
struct Cell {
    text: String,
    is_struck: bool,
    other_link: Option<String>,
}

/// One shared string or one merge can fill a million cells, so what is made of the archive is
/// bounded as well as the archive.
pub struct Budget {
    xml: usize,
    text: usize,
    rows: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { xml: UNPACKED_LIMIT, text: UNPACKED_LIMIT, rows: ENTRY_LIMIT }
    }
}

impl Budget {
    pub fn spend_on_xml(&mut self, bytes: usize) -> Result<(), Refusal> {
        self.xml = self.xml.checked_sub(bytes).ok_or(Refusal::UnpacksTooLarge)?;
        Ok(())
    }

    fn spend_on_text(&mut self, bytes: usize) -> Result<(), Refusal> {
        self.text = self.text.checked_sub(bytes).ok_or(Refusal::UnpacksTooLarge)?;
        Ok(())
    }
}

/// What a filled or linked cell costs beyond its text: about what its XML would have.
const CELL_COST: usize = 32;

pub fn read_rows(
    workbook: &mut Workbook,
    name: &str,
    looks: &Looks,
    budget: &mut Budget,
) -> Result<Vec<Row>, Refusal> {
    let mut grid = read_cells(workbook, name, looks, budget)?;
    if looks.has_links {
        for link in workbook.hyperlinks_by_sheet_name(name).map_err(broken)? {
            let target = link.target.unwrap_or_default();
            for position in positions(&link.range, &grid) {
                budget.spend_on_text(CELL_COST + target.len())?;
                follow(&mut grid, position, &target);
            }
        }
    }
    for (position, target) in &looks.formula_links {
        follow(&mut grid, *position, target);
    }
    if looks.has_merges {
        for range in workbook.merge_cells_by_sheet_name(name).map_err(broken)? {
            fill(&mut grid, &range, budget)?;
        }
    }
    into_rows(grid, looks, budget)
}

fn read_cells(
    workbook: &mut Workbook,
    name: &str,
    looks: &Looks,
    budget: &mut Budget,
) -> Result<Grid, Refusal> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(broken)?;
    let mut cells = Vec::new();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(broken)? {
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::SharedString(text) => (*text).to_owned(),
            value => Data::from(value.clone()).to_string(),
        };
        budget.spend_on_text(text.len())?;
        let position = position(cell.get_position());
        let font = reader.styles().get(style).and_then(|style| style.font.as_ref());
        let is_struck =
            font.is_some_and(|font| font.strikethrough) || looks.struck.contains(&position);
        cells.push((position, Cell { text, is_struck, other_link: None }));
    }
    Ok(cells.into_iter().collect())
}

/// A cell that shows no address takes that of its `mailto:` link.
fn follow(grid: &mut Grid, position: Position, target: &str) {
    let is_mail = target.get(..7).is_some_and(|scheme| scheme.eq_ignore_ascii_case("mailto:"));
    let Some(cell) = grid.get_mut(&position).filter(|_| is_mail) else { return };
    let address = unwrap(target);
    if !cell.text.contains('@') {
        cell.text = format!("{} <{address}>", cell.text);
    } else if !addresses_in(&cell.text).any(|shown| shown.eq_ignore_ascii_case(&address)) {
        cell.other_link = Some(address);
    }
}

/// A title that is merged across the table stays one cell, so that it is not taken for a header.
fn fill(grid: &mut Grid, range: &Dimensions, budget: &mut Budget) -> Result<(), Refusal> {
    let first @ (line, _) = position(range.start);
    let Some(cell) = grid.get(&first).cloned() else { return Ok(()) };
    let is_title =
        range.start.0 == range.end.0 && grid.range((line, 0)..=(line, usize::MAX)).nth(1).is_none();
    if is_title {
        return Ok(());
    }
    for position in positions(range, grid) {
        budget.spend_on_text(CELL_COST + cell.text.len())?;
        grid.insert(position, cell.clone());
    }
    Ok(())
}

/// Down to the last line that has any text.
fn positions(range: &Dimensions, grid: &Grid) -> impl Iterator<Item = Position> + use<> {
    let ((top, left), (bottom, right)) = (position(range.start), position(range.end));
    let last_line = grid.last_key_value().map_or(0, |((line, _), _)| *line);
    let lines = (top..=bottom.min(last_line)).take_while(move |_| left <= right);
    lines.flat_map(move |line| (left..=right).map(move |column| (line, column)))
}

fn position((row, column): (u32, u32)) -> Position {
    (row.saturating_add(1), column as usize)
}

fn into_rows(grid: Grid, looks: &Looks, budget: &mut Budget) -> Result<Vec<Row>, Refusal> {
    let cells: Vec<_> = grid.into_iter().collect();
    let mut rows = Vec::new();
    for cells in cells.chunk_by(|((line, _), _), ((next_line, _), _)| line == next_line) {
        budget.rows = budget.rows.checked_sub(1).ok_or(Refusal::TooManyEntries)?;
        let ((line, _), _) = cells[0];
        let mut row =
            Row::sparse(line, cells.iter().map(|((_, column), cell)| (*column, &*cell.text)));
        row.marks.extend(looks.hidden_lines.contains(&line).then_some(Mark::Hidden));
        for &((_, column), ref cell) in cells {
            row.marks.extend(cell.is_struck.then_some(Mark::StruckOut { column }));
            row.marks.extend(cell.other_link.clone().map(|address| Mark::Link { column, address }));
        }
        rows.push(row);
    }
    rows.retain(Row::says_something);
    Ok(rows)
}
