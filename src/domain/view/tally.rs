//! How many people have joined, by the last check of their rows.

use std::sync::Arc;

use indexmap::IndexMap;

use super::joining::Joining;
use crate::domain::Millis;
use crate::domain::access::joining::CheckReport;
use crate::domain::history::check::{CannotTellReason, Finding};
use crate::domain::history::ledger::Removals;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::StepKind;
use crate::domain::values::address::Address;
use crate::domain::values::phrase::{count, number};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    people: IndexMap<Address, Person>,
    /// The time of the latest check.
    pub checked_at: Option<Millis>,
    /// Why some rows have no plain answer.
    pub doubts: Vec<CannotTellReason>,
    /// Waiting grants of people who have joined.
    pub ready_grants: Vec<Arc<Record>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Person {
    /// By their rows for repositories and groups.
    access: Option<Joining>,
    /// By their invitations to an organisation.
    organisation_invitation: Option<Joining>,
}

impl Tally {
    pub fn new(records: &[Arc<Record>], removals: &Removals) -> Self {
        let mut tally = Self::default();
        for record in records {
            let Some(joining) = Joining::of(record, removals) else { continue };
            let person = tally.people.entry(record.address.clone()).or_default();
            if record.step.kind() == StepKind::OrganisationInvitation {
                person.organisation_invitation = person.organisation_invitation.max(Some(joining));
            } else {
                person.access = person.access.max(Some(joining));
            }
            if joining != Joining::Removed {
                tally.note_check(record);
            }
        }
        tally
    }

    fn note_check(&mut self, record: &Arc<Record>) {
        let Some(check) = record.check else { return };
        self.checked_at = self.checked_at.max(Some(check.at));
        match check.finding {
            Finding::CannotTell(reason) if !self.doubts.contains(&reason) => {
                self.doubts.push(reason)
            }
            Finding::Joined { .. } if record.status() == Status::Waiting => {
                self.ready_grants.push(record.clone())
            }
            _ => {}
        }
    }

    pub fn total(&self) -> usize {
        self.people.len()
    }

    pub fn count(&self, joining: Joining) -> usize {
        self.people.values().filter(|person| person.joining() == joining).count()
    }

    /// Whether there is more to say than that nothing has been checked.
    pub fn has_news(&self) -> bool {
        self.count(Joining::NotChecked) < self.total()
    }

    /// "87 of 120 have joined".
    pub fn headline(&self) -> String {
        let (joined, total) = (self.count(Joining::Joined), number(self.total()));
        let verb = if joined == 1 { "has" } else { "have" };
        let headline = format!("{} of {total} {verb} joined", number(joined));
        match self.count(Joining::Removed) {
            0 if self.count(Joining::CannotTell) == self.total() => {
                "It cannot be told who has joined".into()
            }
            0 => headline,
            removed if joined == 0 => format!("Access removed for {} of {total}", number(removed)),
            removed => format!("{headline}; access removed for {} more", number(removed)),
        }
    }

    /// Those who are not known to have joined, for a reminder.
    pub fn rest(&self) -> Vec<&str> {
        let is_awaited = |(_, person): &(_, &Person)| {
            !matches!(person.joining(), Joining::Joined | Joining::Removed)
        };
        self.people.iter().filter(is_awaited).map(|(address, _)| address.as_str()).collect()
    }
}

impl Person {
    fn joining(&self) -> Joining {
        match self.access {
            // No route takes them out of the organisation again.
            Some(Joining::Removed) => Joining::Removed,
            access => access.max(self.organisation_invitation).unwrap_or(Joining::NotChecked),
        }
    }
}

/// "Checked 5 people: 3 have joined."
pub fn check_summary(report: &CheckReport) -> String {
    let tally = Tally::new(&report.changed, &Removals::default());
    let (people, joined) = (tally.total(), tally.count(Joining::Joined));
    let verb = if joined == 1 { "has" } else { "have" };
    match people {
        0 if report.is_complete() => "There was nothing new to find out.".into(),
        0 => "Nobody was checked.".into(),
        _ if tally.count(Joining::CannotTell) == people => {
            "It cannot be told who has joined.".into()
        }
        _ => format!("Checked {}: {} {verb} joined.", count(people, "person"), number(joined)),
    }
}
