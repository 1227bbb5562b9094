//! What a removal would do, for the admin to confirm.

use std::collections::HashSet;
use std::sync::Arc;

use super::rows::{Loss, Reservation, Untouched, assess, candidates, reservation};
use crate::domain::Millis;
use crate::domain::access::joining::{Evidence, joining_lookups};
use crate::domain::access::lookup::Lookup;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::ledger::Ledger;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, Task};
use crate::domain::history::step::Step;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RemovalScope {
    /// A row or a person that the admin has named.
    Named,
    /// What one batch gave.
    Batch,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RemovalPreview {
    pub losses: Vec<Loss>,
    /// Left out unless the admin asks, because the batch may not be what gave them access.
    pub reserved: Vec<Loss>,
    /// For one invitation whose account is not known: the grants that it may have become.
    pub candidates: Vec<Loss>,
    pub untouched: Vec<Untouched>,
    /// Cancelled with the removal, or finishing them would give the access after all.
    pub waiting: Vec<Arc<Record>>,
    pub problems: Vec<String>,
    pub unsent_rows: usize,
    pub group_rows: usize,
}

/// What the admin has chosen in the confirmation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choice {
    pub includes_reserved: bool,
    /// One of [`RemovalPreview::candidates`].
    pub picked: Option<Loss>,
}

/// Those of `records` that may have led to a grant.
pub fn removable(records: &[Arc<Record>]) -> Vec<Arc<Record>> {
    let is_removable =
        |record: &&Arc<Record>| record.may_give_access() && record.step.repository().is_some();
    records.iter().filter(is_removable).cloned().collect()
}

/// Whether the person's `records` may have led to a grant on a repository other than that of `record`.
pub fn has_other_access(record: &Record, records: &[Arc<Record>]) -> bool {
    removable(records).iter().any(|other| other.step.repository() != record.step.repository())
}

impl RemovalPreview {
    pub fn new(
        records: &[Arc<Record>],
        scope: RemovalScope,
        snapshot: &Snapshot,
        ledger: &Ledger,
    ) -> Self {
        let evidence = Evidence::new(snapshot, ledger);
        let is_to_group = |record: &&Arc<Record>| {
            matches!(record.step, Step::GroupInvitation(_)) && record.may_give_access()
        };
        let mut preview = Self {
            problems: snapshot.problems(&removal_lookups(records, ledger, snapshot)),
            unsent_rows: records
                .iter()
                .filter(|record| record.is_claim() && record.status().is_open())
                .count(),
            group_rows: records.iter().filter(is_to_group).count(),
            ..Self::default()
        };
        let mut rows = removable(records);
        preview.waiting =
            rows.iter().filter(|row| row.status() == Status::Waiting).cloned().collect();
        // Of several rows for one pair, the latest speaks.
        let mut seen = HashSet::new();
        rows.reverse();
        rows.retain(|row| seen.insert(row.key()));
        rows.reverse();
        for record in &rows {
            preview.add(record, scope, &evidence);
        }
        if let ([_], [only]) = (&*rows, &*preview.untouched) {
            preview.candidates = candidates(only, &evidence);
        }
        preview
    }

    fn add(&mut self, record: &Arc<Record>, scope: RemovalScope, evidence: &Evidence) {
        let Some(repository) = record.step.repository() else { return };
        match assess(record, repository, evidence) {
            Ok(loss) => match (reservation(record, evidence), scope) {
                (reservation @ Some(_), RemovalScope::Batch) => {
                    self.reserved.push(Loss { reservation, ..loss })
                }
                (reservation @ Some(Reservation::HadAccess), _) => {
                    self.losses.push(Loss { reservation, ..loss })
                }
                _ => self.losses.push(loss),
            },
            Err(reason) => {
                self.untouched.push(Untouched {
                    record: record.clone(),
                    repository: repository.clone(),
                    reason,
                });
            }
        }
    }

    /// The grants that would go.
    pub fn chosen<'a>(&'a self, choice: &Choice) -> Vec<&'a Loss> {
        let mut chosen = Vec::from_iter(&self.losses);
        if choice.includes_reserved {
            chosen.extend(&self.reserved);
        }
        chosen.extend(
            self.candidates.iter().filter(|candidate| Some(*candidate) == choice.picked.as_ref()),
        );
        chosen
    }

    /// The rows of the removal batch; none if no grant would go. Those who can still get in, or still
    /// have access, get a row that makes no request, so that the batch can name them afterwards.
    pub fn tasks(&self, choice: &Choice) -> Vec<Task> {
        let is_picked = !self.candidates.is_empty();
        let mut tasks: Vec<_> =
            self.chosen(choice).into_iter().map(|loss| loss.task(is_picked)).collect();
        if !tasks.is_empty() && !is_picked {
            tasks.extend(self.untouched.iter().filter_map(Untouched::task));
        }
        tasks
    }

    /// The waiting grants that still wait, marked as cancelled.
    pub fn cancelled(&self, ledger: &Ledger, now: Millis) -> Vec<Arc<Record>> {
        let current = self.waiting.iter().filter_map(|record| ledger.get(&record.id));
        let mut records: Vec<_> =
            current.filter(|record| record.status() == Status::Waiting).cloned().collect();
        for record in &mut records {
            Arc::make_mut(record).advance(Status::Cancelled.into(), now);
        }
        records
    }
}

pub fn removal_lookups(records: &[Arc<Record>], ledger: &Ledger, known: &Snapshot) -> Vec<Lookup> {
    let records = removable(records);
    let mut lookups = vec![Lookup::OwnAccounts];
    lookups.extend(joining_lookups(&records, ledger, known));
    lookups.extend(
        records
            .iter()
            .filter_map(|record| record.step.repository().cloned())
            .map(Lookup::DirectAccess),
    );
    lookups
}
