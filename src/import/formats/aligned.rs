//! Tables laid out with spaces, as a terminal or a plain-text mail prints them.

use crate::import::sheet::Row;
use crate::import::table::header;

/// The lines as rows, if a header that we know stands over columns set apart by runs of spaces.
/// A cell belongs to the heading nearest above it, so an empty cell shifts nobody's address.
pub fn rows(text: &str, most: usize) -> Option<Vec<Row>> {
    let lines = || (1..).zip(text.lines());
    let in_order = |(number, line)| Row::new(number, cells(line).map(|(_, text)| text));
    let top: Vec<_> =
        lines().map(in_order).filter(Row::says_something).take(header::TOP_ROWS).collect();
    let header = header::named(&top).map(|at| &top[at]).filter(|row| row.cells.count() > 1)?;
    let starts: Vec<_> =
        cells(text.lines().nth(header.line as usize - 1)?).map(|(start, _)| start).collect();

    let row = |(number, line)| {
        let found: Vec<_> = cells(line).collect();
        if found.len() >= starts.len() {
            return in_order((number, line));
        }
        let mut placed = Vec::<(usize, &str)>::new();
        for (start, text) in found {
            let after =
                starts.partition_point(|&heading| heading <= start).clamp(1, starts.len() - 1);
            let nearest = after
                - usize::from(start.abs_diff(starts[after - 1]) < start.abs_diff(starts[after]));
            let free = placed.last().map_or(0, |(column, _)| column + 1);
            placed.push((nearest.max(free), text));
        }
        Row::sparse(number, placed.into_iter())
    };
    Some(lines().map(row).filter(Row::says_something).take(most).collect())
}

/// The cells of `line`, each with the number of characters before it.
fn cells(line: &str) -> impl Iterator<Item = (usize, &str)> {
    let positioned = line.split("  ").scan(0, |next, text| {
        let start = std::mem::replace(next, *next + text.chars().count() + 2);
        Some((start, text))
    });
    positioned.filter(|(_, text)| !text.trim().is_empty())
}
