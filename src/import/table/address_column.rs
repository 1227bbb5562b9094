//! Guesses which column holds the people's own addresses.

use std::collections::HashSet;

use super::profile::Profile;
use crate::import::language::heading_words::{BITBUCKET, MAIL, MAIL_FILLER};
use crate::import::language::headings::{Heading, Rank};
use crate::import::language::remarks::names;
use crate::import::language::vocabulary::words;
use crate::import::sheet::{Row, Sheet};
use crate::import::text::cell::gives_address;

/// How many rows are compared with their names.
const NAMED_ROWS: usize = 20;

/// What a heading promises, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Promise {
    /// It asks for the address that the person has on Bitbucket.
    Bitbucket,
    Own,
    Login,
    Qualified,
    Secondary,
    Nothing,
    Related,
    SomeoneElse,
}
struct Candidate<'a> {
    profile: &'a Profile<'a>,
    promise: Promise,
    people: HashSet<&'a str>,
    /// Whether people of different names have the same address here.
    is_shared: bool,
    /// Whether its addresses are made of their rows' names.
    fits_names: bool,
}

/// One column, or several where lists stand side by side, or none.
pub fn choose(profiles: &[Profile], sheet: &Sheet) -> Vec<usize> {
    let name_columns: Vec<_> = profiles
        .iter()
        .filter(|profile| profile.is_name())
        .map(|profile| profile.column)
        .take(3)
        .collect();
    let has_own_heading =
        profiles.iter().any(|profile| profile.meaning == Heading::Address(Rank::Plain));
    let is_eligible = |candidate: &Candidate| match candidate.promise {
        Promise::Own => true,
        // A list may be of the mentors themselves, if it names nobody else.
        Promise::SomeoneElse => {
            name_columns.is_empty()
                && !has_own_heading
                && profiles.iter().all(|profile| {
                    profile.meaning == Heading::SomeoneElse || profile.with_at.is_empty()
                })
                && (profiles.len() == 1
                    || profiles
                        .iter()
                        .filter(|profile| profile.meaning == Heading::SomeoneElse)
                        .count()
                        > 1
                        && profiles.iter().all(|profile| profile.meaning != Heading::Person))
        }
        _ if candidate.people.is_empty() || candidate.is_shared && !name_columns.is_empty() => {
            false
        }
        Promise::Nothing => !has_own_heading || candidate.fits_names,
        Promise::Related => candidate.fits_names || name_columns.is_empty() && !has_own_heading,
        _ => true,
    };
    let candidates: Vec<_> = profiles
        .iter()
        .filter_map(|profile| Candidate::of(profile, &name_columns))
        .filter(is_eligible)
        .collect();
    let mut fullest = [0; 8];
    for candidate in &candidates {
        let most = &mut fullest[candidate.promise as usize];
        *most = candidate.people.len().max(*most);
    }
    let demerits = |candidate: &&Candidate| {
        let is_own = candidate.promise <= Promise::Own;
        [
            sheet.hides(candidate.profile.column),
            candidate.people.is_empty(),
            !is_own,
            !is_own && candidate.is_shared,
            !is_own && (!candidate.fits_names || candidate.promise == Promise::Secondary),
        ]
    };
    let is_sparse =
        |candidate: &Candidate| candidate.people.len() * 2 <= fullest[candidate.promise as usize];
    let Some(best) = candidates
        .iter()
        .min_by_key(|candidate| (demerits(candidate), candidate.promise, is_sparse(candidate)))
    else {
        return Vec::new();
    };
    let equals: Vec<_> = candidates
        .iter()
        .filter(|other| other.promise == best.promise && !sheet.hides(other.profile.column))
        .collect();
    if stand_side_by_side(&equals, profiles) {
        return equals.iter().map(|candidate| candidate.profile.column).collect();
    }
    vec![best.profile.column]
}

impl<'a> Candidate<'a> {
    fn of(profile: &'a Profile<'a>, name_columns: &[usize]) -> Option<Self> {
        let promise = match profile.meaning {
            _ if profile.with_at.is_empty() => return None,
            Heading::Notes => return None,
            Heading::SomeoneElse => Promise::SomeoneElse,
            _ if BITBUCKET.has_any(&words(profile.heading)) => Promise::Bitbucket,
            Heading::Address(Rank::Plain) => Promise::Own,
            Heading::Login | Heading::Person => Promise::Login,
            Heading::Address(Rank::Qualified) => Promise::Qualified,
            Heading::Address(Rank::Secondary) => Promise::Secondary,
            Heading::Address(Rank::Related) | Heading::Related => Promise::Related,
            _ => Promise::Nothing,
        };
        let address = |row: &'a Row| row.get(profile.column);
        let people: HashSet<_> = profile
            .with_at
            .iter()
            .map(|row| address(row))
            .filter(|text| gives_address(text))
            .collect();
        let named: Vec<_> = profile
            .with_at
            .iter()
            .take(NAMED_ROWS)
            .map(|row| (name_in(row, name_columns), address(row)))
            .collect();
        let fitting = named.iter().filter(|(name, address)| names(name, address)).count();
        let shares = |(name, address): &&(String, &str)| {
            named.iter().any(|other| other.1 == *address && other.0 != *name)
        };
        let is_shared = named.iter().filter(shares).count() * 2 > named.len();
        Some(Self { profile, promise, people, is_shared, fits_names: fitting * 2 > named.len() })
    }
}

/// Without a column of names, the first text of the row will do.
fn name_in(row: &Row, name_columns: &[usize]) -> String {
    if name_columns.is_empty() {
        let is_text = |text: &&str| !text.contains('@') && text.contains(char::is_alphabetic);
        return row.cells.texts().take(8).find(is_text).unwrap_or_default().to_owned();
    }
    name_columns.iter().map(|&column| row.get(column)).collect::<Vec<_>>().join(" ")
}

/// Whether the columns are lists of different people, rather than further addresses of the same
/// people or those of their managers.
fn stand_side_by_side(columns: &[&Candidate], profiles: &[Profile]) -> bool {
    let [first, .., last] = columns else { return false };
    let everyone: HashSet<_> = columns.iter().flat_map(|candidate| &candidate.people).collect();
    if everyone.len() < columns.iter().map(|candidate| candidate.profile.with_at.len()).sum() {
        return false;
    }
    // "Team A" and "Team B" have the same stem, "team".
    let stem = |candidate: &Candidate| {
        let mut words = words(candidate.profile.heading);
        words.retain(|word| word.chars().count() > 1 && !MAIL.has(word) && !MAIL_FILLER.has(word));
        words.first().map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned())
    };
    let are_alike = columns.iter().all(|candidate| stem(candidate) == stem(first));
    let names = profiles.iter().filter(|profile| profile.meaning == Heading::Name).count();
    let has_other_columns = profiles.len() > columns.len();
    let last_line = |candidate: &Candidate| candidate.profile.with_at.last().map(|row| row.line);
    let runs_longer = columns[1..].iter().any(|candidate| last_line(candidate) > last_line(first));
    match stem(last) {
        _ if names == columns.len() && first.profile.heading == last.profile.heading => true,
        Some(_) if are_alike && names != 1 => {
            first.profile.heading != last.profile.heading && first.promise != Promise::Secondary
        }
        _ => first.promise == Promise::Nothing && !has_other_columns && runs_longer,
    }
}
