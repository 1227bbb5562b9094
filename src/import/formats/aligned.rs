//! Tables laid out with spaces, as a terminal or a plain-text mail prints them.

use crate::import::sheet::Row;
use crate::import::table::header;

/// The lines as rows, if a line of dashes under the header marks where each column begins.
pub fn underlined(text: &str, most: usize) -> Option<Vec<Row>> {
    let is_rule = |line: &&str| {
        line.split_whitespace().count() > 1
            && line
                .split_whitespace()
                .all(|run| run.len() > 1 && run.bytes().all(|byte| byte == b'-'))
    };
    let rule = text.lines().take(header::TOP_ROWS).skip(1).find(is_rule)?;
    let starts: Vec<_> = rule
        .match_indices(" -")
        .map(|(space, _)| space + 1)
        .filter(|&start| !rule[..start].trim().is_empty())
        .collect();
    let row = |(number, line): (u32, &str)| {
        let (mut cells, mut begin) = (Vec::new(), 0);
        for (place, (at, _)) in line.char_indices().enumerate() {
            // A value that is wider than its heading may begin left of the dashes.
            if starts.binary_search(&place).is_ok() {
                let end = line[..at].rfind(' ').map_or(0, |space| space + 1).max(begin);
                cells.push(&line[std::mem::replace(&mut begin, end)..end]);
            }
        }
        Row::new(number, cells.into_iter().chain([&line[begin..]]))
    };
    Some((1..).zip(text.lines()).map(row).filter(Row::says_something).take(most).collect())
}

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
