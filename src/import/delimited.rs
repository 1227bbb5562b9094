//! Tells a table from running text, and splits it into cells.

use super::headings::{self, Heading};
use super::sheet::{Row, Sheet};
use super::{ENTRY_LIMIT, Refusal, aligned, layout, prose};

const SEPARATORS: [u8; 4] = *b"\t;,|";
/// Occurs in no text, so each line is one cell.
const NO_SEPARATOR: u8 = 0;
const SAMPLE_BYTES: usize = 64 * 1024;
const SAMPLE_ROWS: usize = 100;

/// `text` as a sheet, or `None` if it is running text. Lines must end in `\n`.
pub fn table(text: &str) -> Result<Option<Sheet>, Refusal> {
    let (sample, most) = (&text[..text.floor_char_boundary(SAMPLE_BYTES)], ENTRY_LIMIT + 2);
    let found = separator(sample)
        .map(|separator| rows(text, separator, most))
        .or_else(|| aligned::rows(text, most))
        .or_else(|| is_one_column(sample).then(|| rows(text, NO_SEPARATOR, most)));
    let Some(rows) = found else { return Ok(None) };
    if rows.len() > ENTRY_LIMIT + 1 {
        return Err(Refusal::TooManyEntries);
    }
    Ok(Some(Sheet { rows, ..Sheet::default() }))
}

fn separator(sample: &str) -> Option<u8> {
    let evidence = |separator: u8| {
        let rows = rows(sample, separator, SAMPLE_ROWS);
        let has_header = layout::named_header(&rows).is_some_and(|at| rows[at].width() > 1);
        let with_address = rows.iter().filter(|row| address_column(row).is_some()).count();
        (has_header || is_regular(&rows, separator)).then_some((has_header, with_address))
    };
    let candidates = SEPARATORS.into_iter().rev().filter(|&it| sample.contains(char::from(it)));
    let best =
        candidates.filter_map(|it| Some((evidence(it)?, it))).max_by_key(|(score, _)| *score);
    best.map(|(_, separator)| separator)
}

/// Under "Email" each line is one person; under "Emails" it may be a run of people.
fn is_one_column(sample: &str) -> bool {
    let rows = rows(sample, NO_SEPARATOR, SAMPLE_ROWS);
    let Some(header) = layout::named_header(&rows) else { return false };
    let (heading, people) = (rows[header].get(0).to_lowercase(), &rows[header + 1..]);
    let is_plural = ["mails", "addresses", "adressen"].iter().any(|it| heading.ends_with(it));
    let is_one_a_line = people.iter().all(|row| row.get(0).matches('@').count() <= 1)
        && people.first().is_some_and(|row| prose::is_bare_address(row.get(0)));
    is_one_a_line
        || !is_plural && headings::classify(&heading) == Heading::Address(headings::Rank::Plain)
}

/// Without a known header, it takes rows that look alike to make a table: each with its address in
/// the same column, and something that shows that this is no mere run of addresses.
fn is_regular(rows: &[Row], separator: u8) -> bool {
    let people: Vec<_> = rows.iter().filter(|row| row.has_at()).collect();
    let Some(column) = people.iter().find_map(|row| address_column(row)) else { return false };
    // `Doe, Jane <jane@example.com>` is a mail client's list, whatever else is on the line.
    if separator != b'\t' && people.iter().flat_map(|row| row.texts()).any(|it| it.contains(" <")) {
        return false;
    }
    let is_sentence = |text: &str| text.ends_with([':', '.', '!']) || text.split(' ').count() > 3;
    let has_header = rows.iter().take_while(|row| !row.has_at()).any(|row| {
        row.cells.len() > 1 && row.width() >= people[0].width() && !row.texts().any(is_sentence)
    });
    let is_pasted_range = separator == b'\t' && people.len() > 1;
    let is_record = |row: &&&Row| {
        let has_text = row.texts().any(|text| !text.contains('@'));
        let fits = address_column(row).is_some() && row.get(column).contains('@');
        fits && (has_header || is_pasted_range || has_text)
    };
    let is_repeated = people.len() > 1 || has_header || separator == b'\t';
    is_repeated && people.iter().filter(is_record).count() * 5 >= people.len() * 3
}

/// The first cell that is an address and nothing else, in a row with several cells.
fn address_column(row: &Row) -> Option<usize> {
    let found = row.cells.iter().find(|(_, text)| prose::is_bare_address(text));
    found.filter(|_| row.width() > 1).map(|(column, _)| *column)
}

fn rows(text: &str, separator: u8, most: usize) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut record) = (Vec::new(), csv::StringRecord::new());
    let (mut start, mut next_line) = (0, 1);
    while rows.len() < most && reader.read_record(&mut record).unwrap_or(false) {
        let end = reader.position().byte() as usize;
        let consumed = text.get(std::mem::replace(&mut start, end)..end).unwrap_or_default();
        let raw = consumed.trim_start_matches('\n');
        let line = next_line + (consumed.len() - raw.len()) as u32;
        next_line += consumed.matches('\n').count() as u32;
        let cells = |line, cells: &mut dyn Iterator<Item = &str>| {
            Some(Row::new(line, cells)).filter(Row::says_something)
        };
        if has_runaway_quote(raw, separator) {
            let lines = (line..).zip(raw.lines()).filter_map(|(line, text)| {
                cells(
                    line,
                    &mut text.split(char::from(separator)).map(|it| it.trim().trim_matches('"')),
                )
            });
            rows.extend(lines.take(most));
        } else if line > 1 || !raw.starts_with("sep=") {
            rows.extend(cells(line, &mut record.iter()));
        }
    }
    rows
}

/// A quote that is never properly closed would swallow the people on the lines after it.
fn has_runaway_quote(raw: &str, separator: u8) -> bool {
    if !raw.trim_end().contains('\n') {
        return false;
    }
    // Splitting on quotes gives text outside and inside them by turns.
    let parts: Vec<_> = raw.split('"').collect();
    let closes_a_cell =
        |after: &&str| after.bytes().next().is_none_or(|it| it == separator || it == b'\n');
    parts.len() % 2 == 0 || !parts.iter().skip(2).step_by(2).all(closes_a_cell)
}
