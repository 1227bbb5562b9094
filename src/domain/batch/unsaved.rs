//! Tracks records that are in memory but not on disk, and whether they may be sent all the same.
//!
//! A change may be sent only if its record on disk says Sending, or there is none. With any other
//! record there, a reload would send the change again, or call it unsent.

use indexmap::{IndexMap, IndexSet};

use crate::domain::history::outcome::Status;
use crate::domain::history::record::{RecordId, StoredRecord};
use crate::domain::history::store::History;

#[derive(Debug, Default)]
pub struct Unsaved {
    /// The records whose last write failed, each with its reply.
    failed: IndexMap<RecordId, Option<String>>,
    /// The records that are known to have no copy on disk.
    absent: IndexSet<RecordId>,
}

impl Unsaved {
    /// Notes that a record has no copy on disk, because it is new or has been deleted.
    pub fn note_absent(&mut self, id: RecordId) {
        self.absent.insert(id);
    }

    /// Notes that a record may be on disk, because it was read from there or came from another tab.
    pub fn note_present(&mut self, id: &RecordId) {
        self.absent.swap_remove(id);
    }

    pub fn note_written(&mut self, entries: &[StoredRecord]) {
        for entry in entries {
            self.failed.swap_remove(&entry.record.id);
            self.absent.swap_remove(&entry.record.id);
        }
    }

    /// Returns the copies on disk that must be deleted before any of `entries` is sent.
    pub fn note_failed(&mut self, entries: Vec<StoredRecord>) -> Vec<RecordId> {
        let mut stale = Vec::new();
        for StoredRecord { record, reply } in entries {
            if record.status() == Status::Sending && !self.absent.contains(&record.id) {
                stale.push(record.id.clone());
            }
            let kept = self.failed.entry(record.id.clone()).or_default();
            *kept = reply.or(kept.take());
        }
        stale
    }

    pub fn is_all_written(&self) -> bool {
        self.failed.is_empty()
    }

    pub fn reply(&self, id: &RecordId) -> Option<String> {
        self.failed.get(id)?.clone()
    }

    /// The records to write once storage works again. Open ones are written when they are sent.
    pub fn backlog(&self, history: &History) -> Vec<StoredRecord> {
        let entry = |(id, reply): (&RecordId, &Option<String>)| {
            let record = history.get(id).filter(|record| !record.status().is_open())?;
            Some(StoredRecord { record: record.clone(), reply: reply.clone() })
        };
        self.failed.iter().filter_map(entry).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{history_of, settled};

    fn entry(batch: &str, status: Status) -> StoredRecord {
        settled(batch, "ana@example.com", status, 1).into()
    }

    #[test]
    fn only_a_record_about_to_be_sent_that_may_be_on_disk_needs_deleting() {
        let mut unsaved = Unsaved::default();
        ["new-00000", "stored-00000"].into_iter().for_each(|id| unsaved.note_absent(id.into()));
        unsaved.note_written(&[entry("stored", Status::Queued)]);
        let entries = vec![
            entry("new", Status::Sending),
            entry("stored", Status::Sending),
            entry("done", Status::Sent),
        ];
        assert_eq!(unsaved.note_failed(entries), [RecordId::from("stored-00000")]);
    }

    #[test]
    fn results_are_kept_with_their_replies_until_they_are_written() {
        let sent = StoredRecord { reply: Some("{}".into()), ..entry("a", Status::Sent) };
        let queued = entry("b", Status::Queued);
        let history = history_of([sent.record.clone(), queued.record.clone()]);
        let mut unsaved = Unsaved::default();
        unsaved.note_failed(vec![sent.clone(), queued]);
        let backlog = unsaved.backlog(&history);
        assert_eq!(backlog, [sent]);
        unsaved.note_written(&backlog);
        assert_eq!(unsaved.backlog(&history), []);
        assert!(!unsaved.is_all_written());
    }
}
