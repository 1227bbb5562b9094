//! Tells a table from running text.

use super::aligned;
use super::split::{NO_SEPARATOR, rows};
use crate::import::error::ENTRY_LIMIT;
use crate::import::language::headings::{self, Heading, Rank};
use crate::import::language::value_words::GREETING;
use crate::import::letters::is_bare_address;
use crate::import::sheet::{Mark, Row, Sheet};
use crate::import::table::header;
use crate::import::text::context::field;

const SEPARATORS: [u8; 4] = *b"\t;,|";
const SAMPLE_BYTES: usize = 64 * 1024;
const SAMPLE_ROWS: usize = 100;
/// Splitting stops at this many rows, which is enough for the list to be refused as too long.
const MOST_ROWS: usize = ENTRY_LIMIT + 2;

/// `text` as a sheet, or `None` if it is running text. Lines must end in `\n`.
pub fn table(text: &str) -> Option<Sheet> {
    let sample = sample(text);
    let found = aligned::underlined(text, MOST_ROWS)
        .or_else(|| rows_in_single_cells(text))
        .or_else(|| separator(sample).map(|separator| rows(text, separator, MOST_ROWS)))
        .or_else(|| aligned::rows(text, MOST_ROWS))
        .or_else(|| is_one_column(sample).then(|| rows(text, NO_SEPARATOR, MOST_ROWS)));
    found.map(Sheet::of)
}

/// A spreadsheet that expected another separator has put each row of a CSV file into one cell.
pub fn split_single_column(sheet: Sheet) -> Sheet {
    let Some(mut rows) = split_again(&sheet.rows) else { return sheet };
    for row in &mut rows {
        let Ok(at) = sheet.rows.binary_search_by_key(&row.line, |whole| whole.line) else {
            continue;
        };
        for mark in &sheet.rows[at].marks {
            match mark {
                Mark::StruckOut { .. } => {
                    row.marks.extend(row.cells.iter().map(|(column, _)| Mark::StruckOut { column }))
                }
                other => row.marks.push(other.clone()),
            }
        }
    }
    Sheet { rows, ..sheet }
}

/// Splits CSV rows that a spreadsheet put into one cell each and then saved as CSV again.
fn rows_in_single_cells(text: &str) -> Option<Vec<Row>> {
    let first_line = text.lines().next()?;
    let inner = first_line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let is_one_quoted_cell = inner.is_some_and(|inner| !inner.replace("\"\"", "").contains('"'));
    let trailing = first_line.bytes().last().filter(|last| SEPARATORS.contains(last));
    let outer = trailing.or(is_one_quoted_cell.then_some(b','))?;
    split_again(&rows(text, outer, MOST_ROWS))
}

fn split_again(whole: &[Row]) -> Option<Vec<Row>> {
    let (mut text, mut line) = (String::new(), 1);
    for row in whole {
        if row.cells.width() != 1 || row.get(0).contains('\n') || row.line > 1 << 21 {
            return None;
        }
        text.push_str(&"\n".repeat(row.line.checked_sub(line)? as usize));
        text.push_str(row.get(0));
        line = row.line;
    }
    Some(rows(&text, separator(sample(&text))?, MOST_ROWS))
}

fn sample(text: &str) -> &str {
    &text[..text.floor_char_boundary(SAMPLE_BYTES)]
}

fn separator(sample: &str) -> Option<u8> {
    let evidence = |separator: u8| {
        let rows = rows(sample, separator, SAMPLE_ROWS);
        let header = header::named(&rows).map(|at| &rows[at]);
        let has_header = header.is_some_and(|row| row.cells.width() > 1 && !is_greeting(row));
        let with_address = rows.iter().filter(|row| address_column(row).is_some()).count();
        (has_header || is_regular(&rows, separator)).then_some((has_header, with_address))
    };
    let candidates =
        SEPARATORS.into_iter().rev().filter(|&separator| sample.contains(char::from(separator)));
    let best = candidates
        .filter_map(|separator| Some((evidence(separator)?, separator)))
        .max_by_key(|(score, _)| *score);
    best.map(|(_, separator)| separator)
}

/// Under "Email" each line is one person; under "Emails" it may be a run of people.
fn is_one_column(sample: &str) -> bool {
    let rows = rows(sample, NO_SEPARATOR, SAMPLE_ROWS);
    let Some(header) = header::named(&rows) else { return false };
    let (heading, people) = (rows[header].get(0).to_lowercase(), &rows[header + 1..]);
    let is_plural =
        ["mails", "addresses", "adressen"].iter().any(|ending| heading.ends_with(ending));
    let is_one_a_line = people.iter().all(|row| {
        row.get(0).matches('@').count() <= 1 && !row.get(0).starts_with(['-', '*', '+'])
    }) && people.first().is_some_and(|row| is_bare_address(row.get(0)));
    is_one_a_line || !is_plural && headings::classify(&heading) == Heading::Address(Rank::Plain)
}

/// Without a known header, it takes rows that look alike to make a table: each with its address in
/// the same column, and something that shows that this is no mere run of addresses.
fn is_regular(rows: &[Row], separator: u8) -> bool {
    let people: Vec<_> = rows.iter().filter(|row| row.has_at()).collect();
    let Some(column) = people.iter().find_map(|row| address_column(row)) else { return false };
    // `Doe, Jane <jane@example.com>` is a mail client's list, whatever else is on the line.
    let is_from_mail =
        |text: &str| text.contains(" <") || text.contains('@') && field(text).is_some();
    if separator != b'\t' && people.iter().flat_map(|row| row.cells.texts()).any(is_from_mail) {
        return false;
    }
    let has_header = rows.iter().take_while(|row| !row.has_at()).any(|row| {
        row.cells.count() > 1 && row.cells.width() >= people[0].cells.width() && !is_sentence(row)
    });
    // Among lone addresses, `john,smith@example.com` is more likely one that was cut than a row.
    let has_lone_address = people.iter().any(|row| row.cells.width() == 1);
    if !has_header
        && has_lone_address
        && people.iter().all(|row| row.cells.width() <= 2)
        && column == 1
    {
        return false;
    }
    let is_pasted_range =
        separator == b'\t' && people.len() > 1 && people.iter().any(|row| row.cells.count() > 1);
    let is_record = |row: &&&Row| {
        let has_text = row.cells.texts().any(|text| !text.contains('@'));
        let fits = address_column(row).is_some() && row.get(column).contains('@');
        fits && (has_header || is_pasted_range || has_text)
    };
    let is_repeated = people.len() > 1 || has_header || separator == b'\t';
    let is_ragged = (has_header || is_pasted_range)
        && people.iter().all(|row| row.cells.texts().all(is_bare_address));
    let records = people.iter().filter(is_record).count();
    is_repeated && (records * 5 >= people.len() * 3 || is_ragged && records > 0)
}

/// "Hi, please add these" has a comma, and is no header.
fn is_sentence(row: &Row) -> bool {
    let is_phrase = |text: &str| text.starts_with(char::is_lowercase) && text.contains(' ');
    let goes_on = row.get(0).starts_with(char::is_uppercase) && is_phrase(row.get(1));
    let is_long = |text: &str| text.ends_with([':', '.', '!']) || text.split(' ').count() > 3;
    let has_known_heading = row
        .cells
        .texts()
        .any(|text| !text.contains(' ') && headings::classify(text) != Heading::Unknown);
    is_greeting(row) || !has_known_heading && (goes_on || row.cells.texts().any(is_long))
}

fn is_greeting(row: &Row) -> bool {
    let first = row.get(0).split(' ').next().unwrap_or_default().to_lowercase();
    GREETING.has(&first) || matches!(&*first, "please" | "bitte")
}

/// The first cell that has addresses and nothing else, in a row with several cells.
fn address_column(row: &Row) -> Option<usize> {
    let found = row.cells.iter().find(|(_, text)| text.split([';', ',']).all(is_bare_address));
    found.filter(|_| row.cells.width() > 1).map(|(column, _)| column)
}
