//! Every record that this browser knows, and the questions that the panel asks of them.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;

use super::key::ChangeKey;
use super::outcome::Status;
use super::record::{BatchId, Record, RecordId};
use super::step::StepKind;
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::Target;
use crate::domain::{LATEST_TIME, Millis};

#[derive(Clone, Debug, Default)]
pub struct History {
    records: BTreeMap<RecordId, Arc<Record>>,
    /// The latest time in any record.
    latest: Millis,
    /// It is built when it is first needed, so that History opens without it.
    index: OnceLock<Index>,
}

/// The ids of each change's records. An id stays after its record has been deleted.
type Index = IndexMap<ChangeKey, Vec<RecordId>>;

impl History {
    /// Whether `record` says something that history does not know yet.
    pub fn is_news(&self, record: &Record) -> bool {
        self.get(&record.id).is_none_or(|known| record.is_later_than(known))
    }

    pub fn merge(&mut self, record: Arc<Record>) {
        if record.updated_at < LATEST_TIME {
            self.latest = self.latest.max(record.updated_at);
        }
        if let Some(index) = self.index.get_mut() {
            add_to_index(index, &record);
        }
        let known = self.records.entry(record.id.clone()).or_insert_with(|| record.clone());
        if record.is_later_than(known) {
            *known = record;
        }
    }

    /// The time for something that happens `now`. It is later than every record, even if the clock has
    /// been set back, so the times of this browser's records are in their true order.
    pub fn next_time(&self, now: Millis) -> Millis {
        // The gap leaves room for checks, each of which adds a millisecond to its record.
        if now > self.latest { now } else { self.latest + 5 }
    }

    pub fn delete(&mut self, id: &str) {
        self.records.remove(id);
    }

    pub fn get(&self, id: &str) -> Option<&Arc<Record>> {
        self.records.get(id)
    }

    /// In the order of their ids, which is that of their batches' beginnings.
    pub fn all(&self) -> impl Iterator<Item = &Arc<Record>> {
        self.records.values()
    }

    pub fn batch(&self, batch: &str) -> Vec<Arc<Record>> {
        self.records_of(batch).cloned().collect()
    }

    pub fn records_of(&self, batch: &str) -> impl Iterator<Item = &Arc<Record>> {
        let (first, last) = id_range(batch);
        let range = (Bound::Included(first.as_str()), Bound::Excluded(last.as_str()));
        self.records.range::<str, _>(range).map(|(_, record)| record)
    }

    /// The batches that have records in a `wanted` status, oldest first, each with how many.
    pub fn batches_with(&self, wanted: fn(Status) -> bool) -> Vec<(BatchId, usize)> {
        let mut batches = Vec::<(BatchId, usize)>::new();
        for record in self.all().filter(|record| wanted(record.status())) {
            match batches.last_mut() {
                Some((batch, records)) if **batch == *record.batch() => *records += 1,
                _ => batches.push((record.batch().into(), 1)),
            }
        }
        batches
    }

    pub fn in_workspace(&self, workspace: &Workspace) -> impl Iterator<Item = &Arc<Record>> {
        self.all().filter(move |record| record.step.target().workspace() == workspace)
    }

    pub fn with_status(&self, status: Status) -> Vec<Arc<Record>> {
        self.all().filter(|record| record.status() == status).cloned().collect()
    }

    /// What other batches have about the person of `record` and `target`. For a whole workspace, that
    /// includes each removal of their direct access in it.
    pub fn others(&self, record: &Record, target: &Target) -> Vec<&Arc<Record>> {
        let index = self.index.get_or_init(|| {
            let mut index = Index::with_capacity(self.records.len());
            self.all().for_each(|record| add_to_index(&mut index, record));
            index
        });
        let mut others = Vec::new();
        for person in record.person_keys() {
            let ids = index.get(&(person, target.clone())).into_iter().flatten();
            let found = ids.filter(|id| **id != record.id).filter_map(|id| self.get(id));
            others.extend(found.filter(|other| other.batch() != record.batch()));
        }
        others
    }
}

fn add_to_index(index: &mut Index, record: &Record) {
    let mut add = |key| {
        let ids = index.entry(key).or_default();
        if !ids.contains(&record.id) {
            ids.push(record.id.clone());
        }
    };
    for (person, target) in record.keys() {
        if record.step.kind() == StepKind::AccessRemoval {
            add((person.clone(), Target::Workspace(target.workspace().clone())));
        }
        add((person, target));
    }
}

/// Bounds that every id in `batch`, and no other id, lies between.
pub fn id_range(batch: &str) -> (String, String) {
    (format!("{batch}-"), format!("{batch}."))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::history::check::{Check, CheckResult};
    use crate::domain::samples::{history_of, settled};

    #[test]
    fn a_stale_copy_never_replaces_a_later_one() {
        let sent = settled("a", "ana@example.com", Status::Sent, 20);
        let history = history_of([sent, settled("a", "ana@example.com", Status::Queued, 10)]);
        assert_eq!(history.get("a-00000").unwrap().status(), Status::Sent);
    }

    fn checked(mut record: Arc<Record>, at: Millis, result: CheckResult) -> Arc<Record> {
        Arc::make_mut(&mut record).set_check(Check { at, result });
        record
    }

    #[test]
    fn of_two_copies_the_one_that_has_joined_wins_however_often_or_late_the_other_was() {
        for status in [Status::Sent, Status::Unknown] {
            let record = settled("a", "ana@example.com", status, 10);
            let often = (0..5)
                .fold(record.clone(), |record, n| checked(record, 898 + n, CheckResult::NotYet));
            let mut arrived = Record::clone(&record);
            if status == Status::Unknown {
                arrived.advance(Status::Sent.into(), 10);
            }
            let joined = checked(Arc::new(arrived), 900, CheckResult::Joined { access: None });
            for copies in [[often.clone(), joined.clone()], [joined.clone(), often.clone()]] {
                assert_eq!(history_of(copies).get("a-00000"), Some(&joined));
            }
        }
    }

    #[test]
    fn batches_with_a_common_prefix_stay_apart() {
        let history = history_of(
            ["a", "ab", "a0"].map(|id| settled(id, "ana@example.com", Status::Queued, 1)),
        );
        assert_eq!(history.batch("a").len(), 1);
        assert_eq!(history.batches_with(Status::is_open).len(), 3);
    }
}
