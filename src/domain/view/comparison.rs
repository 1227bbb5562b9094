//! The words for how a list differs from Bitbucket, and for what matching it would take away.

use indexmap::IndexSet;

use crate::domain::access::change::Caution;
use crate::domain::access::person::Person;
use crate::domain::access::selection::Selection;
use crate::domain::history::step::StepKind;
use crate::domain::invite::review::{Difference, Review, Surplus};
use crate::domain::values::phrase::{count, number, some_of};

/// "4 new, 5 moved, 3 no longer on the list, 109 unchanged".
pub fn comparison_sentence(review: &Review) -> String {
    let in_doubt =
        review.surplus.losses.iter().filter(|loss| loss.caution == Some(Caution::MayBeListed));
    let in_doubt: IndexSet<_> = in_doubt.map(|loss| &loss.person).collect();
    let parts = [
        (review.count(Difference::New), "new"),
        (review.count(Difference::Moved), "moved"),
        (review.count(Difference::Changed), "changed"),
        (if review.is_rerun() { review.surplus.leavers } else { 0 }, "no longer on the list"),
        (if review.is_rerun() { in_doubt.len() } else { 0 }, "to check"),
        (review.count(Difference::Unchanged), "unchanged"),
        (review.count(Difference::LeftOut), "left out"),
    ];
    let parts = parts.into_iter().filter(|(size, _)| *size > 0);
    let parts: Vec<_> = parts.map(|(size, words)| format!("{} {words}", number(size))).collect();
    if parts.is_empty() { "Every row is left out".into() } else { parts.join(", ") }
}

/// Warns of the accounts whose address is not known. `None` if there are none.
pub fn unmatched_sentence(surplus: &Surplus) -> Option<String> {
    let people = surplus.losses.iter().map(|loss| &loss.person);
    let unmatched: IndexSet<_> = people.filter(|person| person.address.is_none()).collect();
    (!unmatched.is_empty()).then(|| {
        format!(
            "No address on your list matches {}. Such an account may be someone on the list who \
             accepted under another address, so check the names.",
            some_of(unmatched.into_iter().map(Person::label))
        )
    })
}

/// What the admin confirms before "Match this list" takes anything away.
#[derive(Debug, PartialEq, Eq)]
pub struct LossSummary {
    pub title: String,
    pub sentence: String,
    /// A further question, for when so many lose access that the list is probably the wrong one.
    pub warning: Option<String>,
}

impl LossSummary {
    pub fn new(surplus: &Surplus, ticks: &Selection) -> Self {
        let chosen = || surplus.losses.iter().filter(|loss| ticks.includes(loss));
        let people: IndexSet<_> = chosen().map(|loss| &loss.person).collect();
        let kinds = [
            (StepKind::AccessRemoval, "permission", "removed"),
            (StepKind::PermissionChange, "permission", "lowered"),
            (StepKind::Stop, "unsent change", "stopped"),
        ];
        let deeds = kinds.into_iter().filter_map(|(kind, noun, verb)| {
            let size = chosen().filter(|loss| loss.step.kind() == kind).count();
            (size > 0).then(|| format!("{} will be {verb}", count(size, noun)))
        });
        let names: Vec<_> = people.iter().map(|person| person.label()).collect();
        let mut sentence = format!("{}: {}.", Vec::from_iter(deeds).join(", "), names.join(", "));
        if people.iter().any(|person| person.address.is_none()) {
            sentence += " Check that nobody here is on your list under another address.";
        }
        let invited: IndexSet<_> = surplus.invitations.iter().map(|(person, _)| person).collect();
        if !invited.is_empty() {
            sentence += &format!(
                " These invitations stay open until you revoke them on Bitbucket: {}.",
                some_of(invited.into_iter().map(Person::label))
            );
        }
        let holders = people.iter().filter(|person| person.account.is_some()).count();
        let warning = (holders * 4 > surplus.holders).then(|| {
            format!(
                "That is {} of the {} with direct access to these repositories. A list that is \
                 incomplete, filtered or meant for another course looks just like this.",
                number(holders),
                count(surplus.holders, "person")
            )
        });
        let removals = chosen().filter(|loss| loss.step.kind() != StepKind::PermissionChange);
        let removed = removals.map(|loss| &loss.person).collect::<IndexSet<_>>().len();
        Self { title: loss_title(removed, people.len() - removed), sentence, warning }
    }
}

fn loss_title(removed: usize, lowered: usize) -> String {
    match (count(removed, "person"), count(lowered, "person")) {
        (people, _) if lowered == 0 => format!("Take access away from {people}?"),
        (_, people) if removed == 0 => format!("Lower the access of {people}?"),
        (some, others) => format!("Take access away from {some}, and lower it for {others}?"),
    }
}
