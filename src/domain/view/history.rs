//! How history is browsed: by batch, by person, and by a filter over its records.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::batch::{batch_kind, people_of, status_counts};
use super::joining::Joining;
use super::outcome::Explain;
use super::search::matcher;
use super::tally::Tally;
use crate::domain::Millis;
use crate::domain::history::ledger::Ledger;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{BatchId, Record, RecordId};
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::some_of;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;

const TARGETS_NAMED: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BatchOverview {
    pub id: BatchId,
    pub begun_at: Millis,
    /// The only person's address, or how many there are.
    pub people: String,
    /// The id of the batch's record, if it has only one.
    pub only_record: Option<RecordId>,
    /// The first few of the batch's targets.
    pub targets: Vec<Target>,
    pub more_targets: usize,
    pub kind: &'static str,
    /// The statuses that occur, each with its number of records.
    pub statuses: Vec<(Status, usize)>,
    pub tally: Tally,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RecordFilter {
    pub search: String,
    pub status: Option<Status>,
    pub permission: Option<Permission>,
    pub joining: Option<Joining>,
}

impl BatchOverview {
    /// Returns `None` if the ledger has no record of the batch.
    pub fn new(id: &BatchId, ledger: &Ledger) -> Option<Self> {
        let records = ledger.batch(id);
        let first = records.first()?;
        let targets: IndexSet<_> = records.iter().map(|record| record.step.target()).collect();

        Some(Self {
            id: id.clone(),
            begun_at: first.created_at,
            people: people_of(&records),
            only_record: (records.len() == 1).then(|| first.id.clone()),
            more_targets: targets.len().saturating_sub(TARGETS_NAMED),
            targets: targets.into_iter().take(TARGETS_NAMED).collect(),
            kind: batch_kind(&records),
            statuses: status_counts(&records),
            tally: Tally::new(&records),
        })
    }
}

/// The repositories of `records`, each once, in order.
pub fn repositories(records: &[Arc<Record>]) -> IndexSet<Repository> {
    records.iter().filter_map(|record| record.step.repository()).cloned().collect()
}

impl RecordFilter {
    pub fn is_empty(&self) -> bool {
        self.search.trim().is_empty()
            && self.status.is_none()
            && self.permission.is_none()
            && self.joining.is_none()
    }

    pub fn apply(&self, mut records: Vec<Arc<Record>>) -> Vec<Arc<Record>> {
        if self.is_empty() {
            return records;
        }
        let matches = matcher(&self.search);
        records.retain(|record| {
            self.status.is_none_or(|status| status == record.status())
                && self
                    .permission
                    .is_none_or(|permission| Some(permission) == record.step.permission())
                && self.joining.is_none_or(|joining| Some(joining) == Joining::of(record))
                && matches(record)
        });
        records
    }
}

/// A line for each reason that `records` failed, naming the first few changes that it concerns.
pub fn failure_reasons(records: &[Arc<Record>]) -> Vec<String> {
    let mut by_reason = IndexMap::<&str, Vec<String>>::new();
    for record in records {
        let change = format!("{} to {}", record.address, record.step.target().label());
        by_reason.entry(record.outcome.explain().happened).or_default().push(change);
    }
    let line =
        |(why, changes): (&str, Vec<String>)| format!("{}: {why}", some_of(changes.into_iter()));
    by_reason.into_iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::history::archive;
    use crate::domain::samples::{invitations, ledger, queue};
    use crate::domain::view::joining::Joining;

    fn history(file: &str) -> Ledger {
        ledger(archive::read(file).unwrap().into_iter().map(|entry| entry.record))
    }

    #[test]
    fn a_version_1_batch_has_its_people_targets_and_outcomes() {
        let ledger = history(include_str!("../../../tests/fixtures/history-v1.json"));
        let batch = BatchOverview::new(&"019b3a5c7e00k3f9".into(), &ledger).unwrap();
        assert_eq!(
            (batch.people.as_str(), batch.targets.len(), batch.more_targets),
            ("8 people", 3, 1)
        );
        assert_eq!(batch.statuses.iter().map(|(_, rows)| rows).sum::<usize>(), 9);
        assert_eq!((batch.tally.total(), batch.tally.has_news()), (5, false));
    }

    #[test]
    fn a_batch_for_one_person_names_them() {
        let ledger = ledger(queue(invitations(1, &["acme/api", "acme/web"])));
        let overview = BatchOverview::new(&"b".into(), &ledger);
        assert_eq!(overview.unwrap().people, "p0@example.com");
    }

    #[test]
    fn a_search_finds_a_person_across_batches() {
        let ledger = history(include_str!("../../../tests/fixtures/history-v2.json"));
        let found = |filter: RecordFilter| {
            let line = |record: &Arc<Record>| format!("{} {:?}", record.address, record.status());
            filter.apply(ledger.newest_first()).iter().map(line).collect::<Vec<_>>()
        };
        assert_eq!(
            found(RecordFilter { search: " ANA api".into(), ..RecordFilter::default() }),
            ["ana@example.com Removed", "ana@example.com Sent",]
        );
        assert_eq!(
            found(RecordFilter { joining: Some(Joining::CannotTell), ..RecordFilter::default() }),
            ["cleo@example.com Unknown"]
        );
        assert_eq!(
            found(RecordFilter {
                status: Some(Status::Failed),
                permission: Some(Permission::Write),
                ..RecordFilter::default()
            }),
            ["fay@example.com Failed"]
        );
    }
}
