//! How many people have joined, by the last check of their records.

use std::sync::Arc;

use indexmap::IndexMap;

use super::joining::Joining;
use crate::domain::Millis;
use crate::domain::access::joining::CheckReport;
use crate::domain::history::check::{CannotTellReason, Finding};
use crate::domain::history::key::PersonKey;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::values::phrase::{count, number};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Each person with the state of their record that is furthest behind.
    people: IndexMap<PersonKey, Joining>,
    /// The time of the latest check.
    pub checked_at: Option<Millis>,
    /// Why some records have no plain answer.
    pub doubts: Vec<CannotTellReason>,
    /// Waiting grants of people who have joined.
    pub ready_grants: Vec<Arc<Record>>,
}

impl Tally {
    pub fn new(records: &[Arc<Record>]) -> Self {
        let mut tally = Self::default();
        for record in records {
            let Some(joining) = Joining::of(record) else { continue };
            let person = tally.people.entry(record.person()).or_insert(joining);
            *person = joining.max(*person);
            tally.note_check(record);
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
        self.people.values().filter(|person| **person == joining).count()
    }

    /// Whether there is more to say than that nothing has been checked.
    pub fn has_news(&self) -> bool {
        self.count(Joining::NotChecked) < self.total()
    }

    /// "87 of 120 have joined".
    pub fn headline(&self) -> String {
        let (joined, total) = (self.count(Joining::Joined), number(self.total()));
        let verb = if joined == 1 { "has" } else { "have" };
        if self.count(Joining::CannotTell) == self.total() {
            return "It cannot be told who has joined".into();
        }
        format!("{} of {total} {verb} joined", number(joined))
    }

    /// Those who are not known to have joined, for a reminder.
    pub fn rest(&self) -> Vec<&str> {
        self.people
            .iter()
            .filter(|(_, joining)| **joining != Joining::Joined)
            .filter_map(|(person, _)| match person {
                PersonKey::Address(address) => Some(address.as_str()),
                PersonKey::Account(_) => None,
            })
            .collect()
    }
}

/// "Checked 5 people: 3 have joined."
pub fn check_summary(report: &CheckReport) -> String {
    let tally = Tally::new(&report.changed);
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
