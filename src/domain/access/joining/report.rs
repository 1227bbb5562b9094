//! Writes what a check found into its rows.

use std::sync::Arc;

use super::evidence::Evidence;
use super::lookups::{account_of, has_reached, joining_lookups};
use crate::domain::Millis;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::check::{Check, CheckResult};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::store::History;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CheckReport {
    /// The records that the check has changed, and that must be saved.
    pub changed: Vec<Arc<Record>>,
    /// Unknown rows that turned out to have arrived.
    pub settled: usize,
    /// Rows that the snapshot did not get to.
    pub unreached: usize,
    pub errors: Vec<String>,
}

impl CheckReport {
    /// `records` are as they were when the snapshot began. It says nothing of one that was tried again since.
    pub fn new(
        records: &[Arc<Record>],
        snapshot: &Snapshot,
        history: &History,
        now: Millis,
    ) -> Self {
        let evidence = Evidence::new(snapshot, history);
        let mut report = Self {
            errors: snapshot.errors(&joining_lookups(records, snapshot)),
            ..Self::default()
        };
        for record in records {
            let current = history.get(&record.id).filter(|current| current.is_same_attempt(record));
            let Some(record) = current.filter(|current| current.may_give_access()) else {
                continue;
            };
            if !has_reached(record, snapshot) {
                report.unreached += 1;
            } else if let Some(checked) = checked(record, &evidence, now) {
                report.settled += usize::from(checked.status() != record.status());
                report.changed.push(Arc::new(checked));
            }
        }
        report
    }

    pub fn is_complete(&self) -> bool {
        self.unreached == 0 && self.errors.is_empty()
    }
}

/// `None` if the look-up failed and the row has a better answer from before.
fn checked(record: &Record, evidence: &Evidence, now: Millis) -> Option<Record> {
    let result = evidence.result(record);
    if result.is_failure() && record.check.is_some_and(|check| !check.result.is_failure()) {
        return None;
    }
    let mut checked = record.clone();
    if record.status() == Status::Unknown && evidence.has_arrived(record) {
        let is_grant = record.step.kind().is_grant();
        // The record keeps the time of its request, since that is when it arrived.
        checked.advance(
            if is_grant { Status::Granted } else { Status::Sent }.into(),
            record.updated_at,
        );
    }
    if result.is_outstanding() && record.prior.is_none() {
        checked.prior = evidence.snapshot.prior_access(&record.address, &record.step.target());
    }
    if matches!(result, CheckResult::Joined { .. }) && record.account_id.is_none() {
        checked.account_id =
            account_of(record, evidence.snapshot).and_then(|account| account.key().cloned());
    }
    checked.set_check(Check { at: now, result });
    Some(checked)
}
