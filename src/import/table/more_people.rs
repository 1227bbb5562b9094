//! Addresses beside each row's own: in further columns, and after the first in a cell.

use super::profile::Profile;
use crate::domain::list::problem::RowProblem;
use crate::domain::list::question::Topic;
use crate::import::grouping::{FoundGroup, Guess};
use crate::import::language::heading_words::MEMBER;
use crate::import::language::headings::{Heading, Rank};
use crate::import::language::vocabulary::words;
use crate::import::text::cell::gives_address;

/// The group of the people in a column that is not the table's address column.
pub fn of_column(profile: &Profile, label: &str, is_hidden: bool) -> Option<FoundGroup> {
    profile.with_at.iter().find(|row| gives_address(row.get(profile.column)))?;
    let heading = words(profile.heading);
    let guess = match profile.meaning {
        Heading::Notes | Heading::Unrelated | Heading::Name | Heading::NamePart => return None,
        Heading::SomeoneElse | Heading::Related | Heading::Address(Rank::Related) => apart(label),
        _ if is_hidden => apart(label),
        // "Member 2 email" is one more of a team.
        _ if MEMBER.has_any(&heading) && is_numbered(&heading) => Guess::Include,
        // These are further addresses of the same people.
        Heading::Login | Heading::Address(Rank::Secondary) if !MEMBER.has_any(&heading) => {
            apart(label)
        }
        _ => Guess::Wait,
    };
    Some(FoundGroup::new(Topic::MorePeople, label, guess))
}

/// The group of those who follow the first address in a cell. They may be the same person again.
pub fn of_cells(label: &str, cell: &str) -> FoundGroup {
    let is_team = words(label).iter().any(|word| MEMBER.has(word) && word.ends_with('s'));
    // Google Contacts puts ::: between one person's addresses.
    let guess = if cell.contains(":::") {
        apart(label)
    } else if is_team {
        Guess::Include
    } else {
        Guess::Wait
    };
    FoundGroup::new(Topic::MorePeople, &format!("{label}, after the first"), guess)
}

fn is_numbered(heading: &[String]) -> bool {
    heading.iter().any(|word| word.parse::<u8>().is_ok())
        || matches!(&*heading[0], "second" | "third" | "fourth" | "fifth")
}

fn apart(label: &str) -> Guess {
    Guess::LeaveOut(RowProblem::Apart(label.into()))
}
