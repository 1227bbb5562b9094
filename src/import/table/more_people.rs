//! Addresses beside each row's own: in further columns, and after the first in a cell.

use std::sync::Arc;

use super::profile::Profile;
use crate::domain::list::error::RowError;
use crate::domain::list::question::Topic;
use crate::import::grouping::{FoundGroup, Guess};
use crate::import::language::heading_words::MEMBER;
use crate::import::language::headings::{Heading, Rank};
use crate::import::language::vocabulary::words;
use crate::import::text::cell::gives_address;

/// What to do with the people in a column that is not among the table's address columns.
pub fn guess_for(profile: &Profile, label: &str, is_hidden: bool) -> Option<Guess> {
    profile.with_at.iter().find(|row| gives_address(row.get(profile.column)))?;
    Some(match profile.meaning {
        Heading::Notes
        | Heading::Secret
        | Heading::Unrelated
        | Heading::Name
        | Heading::NamePart => return None,
        Heading::SomeoneElse | Heading::Related | Heading::Address(Rank::Related) => apart(label),
        _ if is_hidden => apart(label),
        _ if MEMBER.has_any(&words(profile.heading)) => Guess::Wait,
        // These are further addresses of the same people.
        Heading::Login | Heading::Address(Rank::Plain | Rank::Secondary) => apart(label),
        _ => Guess::Wait,
    })
}

/// The groups of the first of several addresses in a cell, and of the rest. They may be a team, one
/// person's addresses, or a person and someone else.
pub fn of_cell(label: &str, cell: &str) -> [Option<Arc<FoundGroup>>; 2] {
    let group = |place: &str, guess| {
        Some(Arc::new(FoundGroup::new(Topic::MorePeople, &format!("{label}, {place}"), guess)))
    };
    // Google Contacts puts ::: after a person's main address.
    if cell.contains(":::") {
        [None, group("after the first", apart(label))]
    } else if words(label).iter().any(|word| MEMBER.has(word) && word.ends_with('s')) {
        [None, group("after the first", Guess::Include)]
    } else {
        [group("the first of several", Guess::Wait), group("after the first", Guess::Wait)]
    }
}

fn apart(label: &str) -> Guess {
    Guess::LeaveOut(RowError::Apart(label.into()))
}
