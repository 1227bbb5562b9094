//! Splits delimited text into rows, and survives stray quotes.

use std::borrow::Cow;

use crate::import::letters::is_bare_address;
use crate::import::sheet::Row;

/// This byte occurs in no text, so each line is one cell.
pub const NO_SEPARATOR: u8 = 0;

/// Lines must end in `\n`.
pub fn rows(text: &str, separator: u8, most: usize) -> Vec<Row> {
    let text = without_space_before_quotes(text, char::from(separator));
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut record) = (Vec::new(), csv::StringRecord::new());
    let (mut start, mut next_line, mut width) = (0, 1, 0);
    while rows.len() < most && reader.read_record(&mut record).unwrap_or(false) {
        let end = reader.position().byte() as usize;
        let consumed = text.get(std::mem::replace(&mut start, end)..end).unwrap_or_default();
        let raw = consumed.trim_start_matches('\n');
        let line = next_line + (consumed.len() - raw.len()) as u32;
        next_line += consumed.matches('\n').count() as u32;
        if raw.contains('"') && has_stray_quotes(raw, char::from(separator), record.len(), width) {
            let unquoted =
                |(line, text)| Row::new(line, unquoted_cells(text, char::from(separator)));
            rows.extend(
                (line..).zip(raw.lines()).map(unquoted).filter(Row::says_something).take(most),
            );
        } else if line > 1 || !raw.starts_with("sep=") {
            rows.extend(Some(Row::new(line, record.iter())).filter(Row::says_something));
            width = width.max(record.len());
        }
    }
    rows
}

/// In `1, "Lee, Ana"` the quote is meant to open the cell.
fn without_space_before_quotes(text: &str, separator: char) -> Cow<'_, str> {
    if !text.contains(" \"") {
        return text.into();
    }
    let mut tight = String::with_capacity(text.len());
    let (mut is_quoted, mut pieces) = (false, text.split('"').peekable());
    while let Some(piece) = pieces.next() {
        let trimmed = piece.trim_end_matches(' ');
        let opens_cell = !is_quoted && trimmed.ends_with([separator, '\n']);
        tight.push_str(if opens_cell { trimmed } else { piece });
        tight.extend(pieces.peek().map(|_| '"'));
        is_quoted = !is_quoted;
    }
    tight.into()
}

fn unquoted_cells(line: &str, separator: char) -> impl Iterator<Item = &str> {
    // A lone quote is a ditto mark, and stays to be seen.
    line.split(separator)
        .map(str::trim)
        .map(|cell| if cell == "\"" { cell } else { cell.trim_matches('"') })
}

/// Whether quotes that were never meant as a pair have swallowed other cells, or other people.
/// `count` is the number of cells that they leave, and `width` that of the rows so far.
fn has_stray_quotes(raw: &str, separator: char, count: usize, width: usize) -> bool {
    let raw = raw.trim_end_matches('\n');
    if !raw.contains('\n') {
        let cells = || raw.split(separator);
        return count < width
            && cells().count() == width
            && cells().any(|cell| cell.trim() == "\"");
    }
    // Splitting on quotes gives text outside and inside them by turns.
    let parts: Vec<_> = raw.split('"').collect();
    let closes_a_cell = |after: &&str| {
        after.is_empty() || after.trim_start_matches(' ').starts_with([separator, '\n'])
    };
    if parts.len() % 2 == 0 || !parts.iter().skip(2).step_by(2).all(closes_a_cell) {
        return true;
    }
    // The quotes paired by chance if each line is a whole row with its address in the same column.
    let address_column = |line: &str| unquoted_cells(line, separator).position(is_bare_address);
    let first = raw.lines().next().and_then(address_column);
    let is_row = |line: &str| {
        line.split(separator).count() == width.max(count) && address_column(line) == first
    };
    first.is_some() && width.max(count) > 1 && raw.lines().all(is_row)
}
