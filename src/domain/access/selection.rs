//! Which proposed changes the admin has included or left out.

use indexmap::IndexMap;

use super::account::Account;
use super::change::ProposedChange;
use crate::domain::history::record::Task;
use crate::domain::history::step::StepKind;

/// A tick goes by person and target, so it outlives a new reading.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection(IndexMap<String, bool>);

impl Selection {
    pub fn includes(&self, change: &ProposedChange) -> bool {
        self.0.get(&key(change)).copied().unwrap_or(change.warning.is_none())
    }

    pub fn set(&mut self, changes: &[ProposedChange], is_included: bool) {
        self.0.extend(changes.iter().map(|change| (key(change), is_included)));
    }

    pub fn chosen<'a>(&self, changes: &'a [ProposedChange]) -> Vec<&'a ProposedChange> {
        changes.iter().filter(|change| self.includes(change)).collect()
    }

    pub fn tasks(&self, changes: &[ProposedChange]) -> Vec<Task> {
        self.chosen(changes)
            .into_iter()
            .map(|change| change.person.task(change.step.clone()))
            .collect()
    }
}

fn key(ProposedChange { person, step, .. }: &ProposedChange) -> String {
    // A stop is keyed by its address. Other changes are keyed by the account, whose address may become
    // known later.
    match person.account.as_ref().and_then(Account::key) {
        Some(id) if step.kind() != StepKind::Stop => format!("{id} {}", step.target()),
        _ => format!("{} {}", person.key(), step.target()),
    }
}
