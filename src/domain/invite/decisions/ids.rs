//! The ids that decisions are attached to.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::domain::list::entry::{Entry, List, Place};
use crate::domain::values::permission::Permission;

/// Names one of a draft's two lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    File,
    Typed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct EntryId {
    pub source: Source,
    pub place: Place,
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
}

impl Lists {
    pub fn get(&self, source: Source) -> &List {
        match source {
            Source::File => &self.file,
            Source::Typed => &self.typed,
        }
    }

    pub fn both(&self) -> [&List; 2] {
        [&self.file, &self.typed]
    }

    /// The file's entries, then the typed ones.
    pub fn entries(&self) -> impl Iterator<Item = (EntryId, &Entry)> {
        [Source::File, Source::Typed].into_iter().flat_map(|source| {
            let entries = self.get(source).entries.iter();
            entries.map(move |entry| (EntryId { source, place: entry.place }, entry))
        })
    }

    pub fn entry_count(&self) -> usize {
        self.file.entries.len() + self.typed.entries.len()
    }
}
