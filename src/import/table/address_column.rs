//! Finds the columns that hold the people's own addresses. Only the headings can settle which is meant.

use indexmap::IndexSet;

use super::profile::Profile;
use crate::import::language::heading_words::{BITBUCKET, MEMBER};
use crate::import::language::headings::{Heading, Rank};
use crate::import::language::vocabulary::words;
use crate::import::sheet::Sheet;
use crate::import::text::cell::gives_address;

/// Whose address a heading says that it is, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Owner {
    /// It asks for the address that the person has on Bitbucket.
    Bitbucket,
    Own,
    Login,
    /// It is an address under a word that we do not know.
    Qualified,
    Unknown,
    Secondary,
    SomeoneElse,
}

#[derive(Default)]
pub struct AddressColumns {
    /// From left to right.
    pub columns: Vec<usize>,
    /// Whether only some of them may be meant.
    pub are_rivals: bool,
}

pub fn choose(profiles: &[Profile], sheet: &Sheet, is_form: bool) -> AddressColumns {
    let name_column = profiles.iter().find(|profile| profile.is_name()).map(|names| names.column);
    let has_own_heading = profiles.iter().any(|own| own.meaning == Heading::Address(Rank::Plain));
    let is_eligible = |profile: &&Profile| match owner(profile) {
        _ if profile.with_at.is_empty()
            || matches!(profile.meaning, Heading::Notes | Heading::Secret) =>
        {
            false
        }
        Owner::Own => true,
        _ if addresses(profile).is_empty() => false,
        // A list may be of the mentors themselves, if it names nobody else.
        Owner::SomeoneElse => name_column.is_none() && !has_own_heading,
        // If people with different names have the same address, it is probably someone else's, such as
        // a manager's.
        _ => name_column.is_none_or(|names| {
            let names: IndexSet<_> = profile.with_at.iter().map(|row| row.get(names)).collect();
            names.len() < 2 * addresses(profile).len()
        }),
    };
    let mut eligible: Vec<_> = profiles.iter().filter(is_eligible).collect();
    if eligible.iter().any(|profile| !sheet.hides(profile.column)) {
        eligible.retain(|profile| !sheet.hides(profile.column));
    }
    // Each of these has other people: "Member 1", "Member 2", or "Read" and "Write".
    let (lists, mut others): (Vec<&Profile>, Vec<_>) =
        eligible.into_iter().partition(|profile| is_numbered(profile) || profile.level.is_some());
    others.retain(|profile| lists.is_empty() || owner(profile) <= Owner::Own);
    if let Some(&best) = others.iter().min_by_key(|profile| owner(profile)) {
        let known = addresses(best);
        others.retain(|other| {
            other.column == best.column
                || !settles(owner(best), owner(other), is_form)
                    && !addresses(other).is_subset(&known)
        });
    }
    let is_chosen =
        |profile: &&Profile| lists.iter().chain(&others).any(|own| own.column == profile.column);
    let columns = profiles.iter().filter(is_chosen).map(|profile| profile.column).collect();
    AddressColumns { columns, are_rivals: others.len() > 1 }
}

/// Whether the heading `best` is surely meant rather than `other`. A form records the address of
/// whoever fills it in, which may be for someone else.
fn settles(best: Owner, other: Owner, is_form: bool) -> bool {
    match (best, other) {
        _ if best == other => false,
        (Owner::Bitbucket, _) | (_, Owner::SomeoneElse) | (Owner::Own, Owner::Login) => true,
        (Owner::Own, Owner::Unknown | Owner::Secondary) => !is_form,
        (Owner::Login | Owner::Qualified, Owner::Secondary) => true,
        _ => false,
    }
}

fn owner(profile: &Profile) -> Owner {
    match profile.meaning {
        Heading::SomeoneElse | Heading::Address(Rank::Related) | Heading::Related => {
            Owner::SomeoneElse
        }
        _ if BITBUCKET.has_any(&words(profile.heading)) => Owner::Bitbucket,
        Heading::Address(Rank::Plain) => Owner::Own,
        Heading::Login | Heading::Person => Owner::Login,
        Heading::Address(Rank::Qualified) => Owner::Qualified,
        Heading::Address(Rank::Secondary) => Owner::Secondary,
        _ => Owner::Unknown,
    }
}

fn addresses(profile: &Profile) -> IndexSet<String> {
    let cells = profile.with_at.iter().map(|row| row.get(profile.column));
    cells.filter(|text| gives_address(text)).map(str::to_lowercase).collect()
}

fn is_numbered(profile: &Profile) -> bool {
    let heading = words(profile.heading);
    let is_counted = |word: &String| MEMBER.has(word) || matches!(&**word, "team" | "group");
    let is_number =
        |word: &String| word.parse::<u8>().is_ok() || matches!(&**word, "a" | "b" | "c" | "d");
    owner(profile) != Owner::SomeoneElse
        && heading.windows(2).any(|pair| is_counted(&pair[0]) && is_number(&pair[1]))
}
