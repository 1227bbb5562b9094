//! The ids that decisions are attached to.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

use crate::domain::list::entry::{Entry, List, RowId};
use crate::domain::values::permission::Permission;

/// Names one of a draft's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RowSource {
    File,
    Typed,
    /// Changes that failed in a batch.
    Failed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct EntryId {
    pub source: RowSource,
    pub id: RowId,
}

/// Identifies one of an entry's targets by where it is named, not by the resulting repository.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TargetSlot {
    /// The target in the entry's own repository cell.
    Own,
    /// A repository, pattern or group of the form, by name.
    Form(Arc<str>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ChangeId {
    pub entry: EntryId,
    pub slot: TargetSlot,
}

/// The changes that share a permission unless they are given their own: one line of the summary.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct PermissionScope {
    /// A repository, pattern or group, as the form or the list names it.
    pub name: Arc<str>,
    /// The permission in the list. Without one, the form's applies.
    pub listed: Option<Permission>,
}

/// A draft's lists as they read now.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    pub file: Arc<List>,
    pub typed: Arc<List>,
    pub failed: Arc<List>,
}

impl Lists {
    pub fn get(&self, source: RowSource) -> &List {
        match source {
            RowSource::File => &self.file,
            RowSource::Typed => &self.typed,
            RowSource::Failed => &self.failed,
        }
    }

    pub fn all(&self) -> [&List; 3] {
        [&self.file, &self.typed, &self.failed]
    }

    pub fn entries(&self) -> impl Iterator<Item = (EntryId, &Entry)> {
        [RowSource::File, RowSource::Typed, RowSource::Failed].into_iter().flat_map(|source| {
            let entries = self.get(source).entries.iter();
            entries.map(move |entry| (EntryId { source, id: entry.id }, entry))
        })
    }

    /// How many people are ready, and how many rows are left out, before any decision in the review.
    pub fn head_count(&self) -> (usize, usize) {
        let (mut ready, mut left_out) = (IndexSet::with_capacity(self.entry_count()), Vec::new());
        for (id, entry) in self.entries() {
            match &entry.reading {
                Ok(invitee) => drop(ready.insert(&invitee.address)),
                Err(_) => left_out.push((id.source, id.id.row, &entry.written.address)),
            }
        }
        // A row that names several repositories has an entry for each, one after the other.
        left_out.dedup();
        (ready.len(), left_out.len())
    }

    pub fn entry_count(&self) -> usize {
        self.all().iter().map(|list| list.entries.len()).sum()
    }

    /// The rows behind `entries`, each described, if they may be of different people who share an
    /// address. Otherwise none, since a correction is then meant for them all.
    pub fn rows_to_choose_from(&self, entries: &[EntryId]) -> Vec<(String, Vec<EntryId>)> {
        let wanted: IndexSet<_> = entries.iter().collect();
        let mut rows = IndexMap::<_, (&Entry, Vec<EntryId>)>::new();
        for (id, entry) in self.entries().filter(|(id, _)| wanted.contains(id)) {
            rows.entry((id.source, entry.line, id.id.row))
                .or_insert((entry, Vec::new()))
                .1
                .push(id);
        }
        let Some((first, _)) = rows.values().next() else { return Vec::new() };
        let is_same_person = |(entry, _): &(&Entry, _)| {
            entry.name == first.name
                && (!first.name.is_empty()
                    || entry.cells == first.cells && entry.written == first.written)
        };
        if rows.values().all(is_same_person) {
            return Vec::new();
        }
        let describe = |entry: &Entry| {
            let cells = entry.cells.texts().filter(|text| !text.contains('@')).take(3);
            let mut words: Vec<_> = cells.collect();
            if words.is_empty() {
                words = vec![&entry.name, &entry.written.repository];
            }
            format!(
                "Line {}: {}",
                entry.line,
                words.join(" ").chars().take(60).collect::<String>().trim()
            )
        };
        rows.into_values().map(|(entry, ids)| (describe(entry), ids)).collect()
    }
}
