//! Every record that this browser knows, and the questions that the panel asks of them.

use std::collections::{BTreeMap, HashMap};
use std::ops::Bound;
use std::sync::Arc;

use super::outcome::Status;
use super::record::{BatchId, Record, RecordId};
use super::target::Pair;

#[derive(Clone, Debug, Default)]
pub struct Ledger {
    records: BTreeMap<RecordId, Arc<Record>>,
}

/// For each pair, the record that stands in the way of sending it again.
pub type Claims = HashMap<Pair, Arc<Record>>;

impl Ledger {
    /// Whether `record` says something that the ledger does not know yet.
    pub fn is_news(&self, record: &Record) -> bool {
        self.get(&record.id).is_none_or(|known| known.updated_at < record.updated_at)
    }

    pub fn merge(&mut self, record: Arc<Record>) {
        let known = self.records.entry(record.id.clone()).or_insert_with(|| record.clone());
        if known.updated_at < record.updated_at {
            *known = record;
        }
    }

    pub fn remove(&mut self, id: &str) {
        self.records.remove(id);
    }

    pub fn get(&self, id: &str) -> Option<&Arc<Record>> {
        self.records.get(id)
    }

    pub fn all(&self) -> impl Iterator<Item = &Arc<Record>> {
        self.records.values()
    }

    pub fn newest_first(&self) -> Vec<Arc<Record>> {
        let mut records: Vec<_> = self.all().cloned().collect();
        records.sort_by_key(|record| std::cmp::Reverse(record.updated_at));
        records
    }

    pub fn batch(&self, batch: &str) -> Vec<Arc<Record>> {
        self.rows_of(batch).cloned().collect()
    }

    pub fn rows_of(&self, batch: &str) -> impl Iterator<Item = &Arc<Record>> {
        let (first, last) = id_range(batch);
        let range = (Bound::Included(first.as_str()), Bound::Excluded(last.as_str()));
        self.records.range::<str, _>(range).map(|(_, record)| record)
    }

    /// The batches that have rows in a `wanted` status, oldest first, each with how many.
    pub fn batches_with(&self, wanted: fn(Status) -> bool) -> Vec<(BatchId, usize)> {
        let mut batches = Vec::<(BatchId, usize)>::new();
        for record in self.all().filter(|record| wanted(record.status())) {
            match batches.last_mut() {
                Some((batch, rows)) if **batch == *record.batch() => *rows += 1,
                _ => batches.push((record.batch().into(), 1)),
            }
        }
        batches
    }

    pub fn claims(&self) -> Claims {
        let weight = |record: &Record| (record.status().is_open(), record.updated_at);
        let mut claims = Claims::new();
        for record in self.all().filter(|record| record.claims_pair()) {
            let claim = claims.entry(record.pair()).or_insert_with(|| record.clone());
            if weight(record) > weight(claim) {
                *claim = record.clone();
            }
        }
        claims
    }

    /// Those of `ids` that may be tried again: not the ones that another batch has since taken over.
    pub fn repeatable(&self, ids: &[RecordId]) -> Vec<RecordId> {
        let claims = self.claims();
        let is_overtaken = |record: &Record| {
            claims
                .get(&record.pair())
                .is_some_and(|claim| claim.id != record.id && claim.updated_at >= record.created_at)
        };
        let records = ids.iter().filter_map(|id| self.get(id));
        records
            .filter(|record| record.status().can_repeat() && !is_overtaken(record))
            .map(|record| record.id.clone())
            .collect()
    }
}

/// Bounds that every id in `batch`, and no other id, lies between.
pub fn id_range(batch: &str) -> (String, String) {
    (format!("{batch}-"), format!("{batch}."))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{ledger, settled};

    #[test]
    fn a_stale_copy_never_replaces_a_later_one() {
        let sent = settled("a", "ana@example.com", Status::Sent, 20);
        let ledger = ledger([sent, settled("a", "ana@example.com", Status::Queued, 10)]);
        assert_eq!(ledger.get("a-00000").unwrap().status(), Status::Sent);
    }

    #[test]
    fn batches_with_a_common_prefix_stay_apart() {
        let ledger =
            ledger(["a", "ab", "a0"].map(|id| settled(id, "ana@example.com", Status::Queued, 1)));
        assert_eq!(ledger.batch("a").len(), 1);
        assert_eq!(ledger.batches_with(Status::is_open).len(), 3);
    }

    #[test]
    fn a_failure_is_not_retried_once_another_batch_has_sent_it() {
        let ledger = ledger([
            settled("a", "ana@example.com", Status::Failed, 10),
            settled("b", "ANA@example.com", Status::Sent, 20),
            settled("c", "ben@example.com", Status::Unknown, 30),
        ]);
        let ids = ["a-00000", "b-00000", "c-00000"].map(RecordId::from);
        assert_eq!(ledger.repeatable(&ids), ids[2..]);
    }
}
