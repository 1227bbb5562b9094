//! Finds a sheet's header row and decides what each column is for.

use std::collections::{BTreeMap, HashSet};

use super::headings::{self, Heading, Rank, StatusColumn};
use super::prose;
use super::sheet::{Row, column_letters};

/// How far down a header is looked for.
pub const TOP_ROWS: usize = 30;
/// Enough distinct addresses to tell a column of people from a column of their managers.
const ENOUGH: usize = 200;
/// More than any export has. Each is consulted for every row.
const STATUS_COLUMNS: usize = 32;

#[derive(Debug, Default)]
pub struct Layout {
    /// An index into the sheet's rows.
    pub header: Option<usize>,
    pub address: Option<usize>,
    /// Whether a heading says that the address column is one.
    pub is_named: bool,
    /// Every column with an address in it.
    pub candidates: Vec<usize>,
    /// The columns whose headings say that they hold the person's own addresses.
    pub own_addresses: HashSet<usize>,
    pub repository: Option<usize>,
    pub permission: Option<usize>,
    pub statuses: Vec<(usize, StatusColumn)>,
}

impl Layout {
    pub fn of(rows: &[Row]) -> Self {
        let header = named_header(rows).or_else(|| unnamed_header(rows));
        let cells = header.map_or(&[][..], |at| &rows[at].cells);
        let headings: BTreeMap<_, _> =
            cells.iter().map(|(column, text)| (*column, headings::classify(text))).collect();
        let column_of = |wanted| headings.iter().find(|(_, it)| **it == wanted).map(|(at, _)| *at);
        let statuses = headings.iter().filter_map(|(&column, heading)| match heading {
            Heading::Status(kind) => Some((column, *kind)),
            _ => None,
        });
        let people = people_by_column(&rows[header.map_or(0, |at| at + 1)..]);
        let own = headings.iter().filter(|(_, heading)| matches!(heading, Heading::Address(_)));
        let own_addresses: HashSet<_> = own.map(|(column, _)| *column).collect();
        let is_named = !own_addresses.is_empty();
        Self {
            header,
            address: choose(&headings, &people, is_named),
            is_named,
            candidates: people.into_keys().collect(),
            own_addresses,
            repository: column_of(Heading::Repository),
            permission: column_of(Heading::Permission),
            statuses: statuses.take(STATUS_COLUMNS).collect(),
        }
    }

    pub fn label(&self, rows: &[Row], column: usize) -> String {
        let letters = column_letters(column);
        match self.header.map_or("", |at| rows[at].get(column)) {
            "" => format!("Column {letters}"),
            heading => format!("{heading} (column {letters})"),
        }
    }
}

/// The row that names an address column. A title such as "Email list" loses to a wider row.
pub fn named_header(rows: &[Row]) -> Option<usize> {
    let (mut people_above, mut are_titles) = (0, true);
    let mut best = None;
    for (index, row) in rows.iter().enumerate().take(TOP_ROWS) {
        if row.has_at() {
            people_above += 1;
            are_titles &= !row.texts().any(prose::is_bare_address);
            continue;
        }
        let rank = row.cells.iter().filter_map(|(column, text)| match headings::classify(text) {
            // "Email:" labels a value or opens a sentence, unless addresses follow right below it.
            _ if text.ends_with([':', '.', '!']) && !heads_addresses(rows, index, *column) => None,
            Heading::Address(rank) => Some(rank),
            _ => None,
        });
        let Some(rank) = rank.min() else { continue };
        let is_wide = row.cells.len() > 1;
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
    let is_title = !is_wide && unnamed_header(rows).is_some_and(|wide| wide > index);
    (!is_title).then_some(index)
}

fn heads_addresses(rows: &[Row], index: usize, column: usize) -> bool {
    let width = rows[index].cells.len();
    let below = rows.get(index + 1).filter(|row| row.texts().any(|text| !text.contains('@')));
    width > 1 && below.is_some_and(|row| prose::is_bare_address(row.get(column)))
}

/// A header in words that we do not know: the first of the widest rows above all addresses.
fn unnamed_header(rows: &[Row]) -> Option<usize> {
    let first_person = rows.iter().take(TOP_ROWS).position(Row::has_at)?;
    let (address_column, _) = rows[first_person].cells.iter().find(|(_, it)| it.contains('@'))?;
    let above = (0..first_person).rev().filter(|&at| !rows[at].get(*address_column).is_empty());
    let header = above.max_by_key(|&at| rows[at].cells.len())?;
    (rows[header].cells.len() > 1 || rows[first_person].cells.len() == 1).then_some(header)
}

/// For each column with an @ in it, how many different people it names, up to [`ENOUGH`].
fn people_by_column(rows: &[Row]) -> BTreeMap<usize, usize> {
    let mut people = BTreeMap::<usize, HashSet<&str>>::new();
    for (column, text) in rows.iter().flat_map(|row| &row.cells).filter(|(_, it)| it.contains('@'))
    {
        let people = people.entry(*column).or_default();
        if people.len() < ENOUGH && prose::is_about_one_address(text) {
            people.insert(text);
        }
    }
    people.into_iter().map(|(column, people)| (column, people.len())).collect()
}

/// Among the columns with the best heading, the leftmost that names more than half as many people
/// as the fullest one. Once any heading names an address column, no other column is considered.
fn choose(
    headings: &BTreeMap<usize, Heading>,
    people: &BTreeMap<usize, usize>,
    is_named: bool,
) -> Option<usize> {
    let rank = |column: &usize| match headings.get(column) {
        Some(Heading::Address(rank)) => Some(*rank),
        Some(Heading::OffLimits) => None,
        _ => (!is_named).then_some(Rank::Plain),
    };
    let best = people.keys().filter_map(rank).min()?;
    let equals = || people.iter().filter(|(column, _)| rank(column) == Some(best));
    let most = equals().map(|(_, count)| *count).max()?;
    equals()
        .find(|(_, count)| **count * 2 > most || is_named && most == 0)
        .map(|(column, _)| *column)
}
