//! Finds the row that heads a table.

use crate::import::language::headings::{Heading, Rank, classify};
use crate::import::letters::is_bare_address;
use crate::import::sheet::Row;

/// How far down a header is looked for.
pub const TOP_ROWS: usize = 30;

/// An index into `rows`.
pub fn find(rows: &[Row]) -> Option<usize> {
    named(rows).or_else(|| unnamed(rows))
}

/// The row that names an address column. A title such as "Email list" loses to a wider row.
pub fn named(rows: &[Row]) -> Option<usize> {
    let (mut people_above, mut are_titles) = (0, true);
    let mut best = None;
    for (index, row) in rows.iter().enumerate().take(TOP_ROWS) {
        if row.has_at() {
            people_above += 1;
            are_titles &= !row.cells.texts().any(is_bare_address);
            continue;
        }
        let rank = row.cells.iter().filter_map(|(column, text)| match classify(text) {
            // "Email:" labels a value or opens a sentence, unless addresses follow right below it.
            _ if text.ends_with([':', '.', '!']) && !heads_addresses(rows, index, column) => None,
            Heading::Address(rank) => Some(rank),
            _ => None,
        });
        let Some(rank) = rank.min() else { continue };
        let is_wide = row.cells.count() > 1;
        // A title may name a contact, but a row among the people is no header.
        if people_above == 0 || people_above <= 2 && (is_wide || are_titles) && rank == Rank::Plain
        {
            let merit = (is_wide, rank == Rank::Plain);
            if best.is_none_or(|(best, _)| merit > best) {
                best = Some((merit, index));
            }
        }
    }
    let ((is_wide, _), index) = best?;
    let is_title = !is_wide && unnamed(rows).is_some_and(|wide| wide > index);
    (!is_title).then_some(index)
}

fn heads_addresses(rows: &[Row], index: usize, column: usize) -> bool {
    let below = rows.get(index + 1).filter(|row| row.cells.texts().any(|text| !text.contains('@')));
    rows[index].cells.count() > 1 && below.is_some_and(|row| is_bare_address(row.get(column)))
}

/// A header in words that we do not know: the first of the widest rows above all addresses.
fn unnamed(rows: &[Row]) -> Option<usize> {
    let first_person = rows.iter().take(TOP_ROWS).position(Row::has_at)?;
    let (address_column, _) =
        rows[first_person].cells.iter().find(|(_, text)| text.contains('@'))?;
    let above = (0..first_person).rev().filter(|&at| !rows[at].get(address_column).is_empty());
    let header = above.max_by_key(|&at| rows[at].cells.count())?;
    (rows[header].cells.count() > 1 || rows[first_person].cells.count() == 1).then_some(header)
}

/// Whether `row` has a heading for addresses right over an address in `next`.
pub fn stands_over_address(row: &Row, next: &Row) -> bool {
    let mut over = row.cells.iter().filter(|(column, _)| next.get(*column).contains('@'));
    !row.has_at()
        && over.any(|(_, text)| matches!(classify(text), Heading::Address(_) | Heading::Login))
}
