//! One person as a list names them: what was written, and what we make of it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::cells::Cells;

pub use super::error::RowError;
use super::question::ListQuestion;
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::{NameError, Slug};
use crate::domain::values::target::Target;

/// What was read from a file or from typed text. Every address in it is in `entries` or `unused`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct List {
    pub entries: Vec<Entry>,
    /// The headings over the entries' cells. Running text has none.
    pub headings: Cells,
    pub unused: Vec<Unused>,
    pub questions: Vec<ListQuestion>,
    /// Whom the admin's filters and answers leave out or give a permission, by address in lower case.
    pub limits: Vec<(String, Limit)>,
    /// The rows that a filter leaves out, each by the `row` of its id.
    pub filtered: Vec<u64>,
    /// The admin's choices that were made for an earlier text, and fit this one no longer.
    pub lost: Vec<String>,
}

/// An id is part of a stored draft, so how it is computed must never change.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct RowId {
    /// The same however the row's columns are used.
    pub row: u64,
    /// Tells apart the entries of a row with several addresses or repositories.
    pub part: u64,
}

/// Part of a stored draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Limit {
    LeftOut,
    AtMost(Permission),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub id: RowId,
    pub line: u32,
    pub written: Arc<Written>,
    /// The person's name. Empty where the list gives none.
    pub name: String,
    /// The entry's row, if it comes from a table.
    pub cells: Cells,
    pub reading: Result<Invitee, RowError>,
    /// Something the admin should know that does not leave the entry out.
    pub note: Option<String>,
}

/// The text of an entry. The repository and permission are empty where the list gives none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Written {
    pub address: String,
    pub repository: String,
    pub permission: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Invitee {
    pub address: Address,
    pub target: Option<Target>,
    pub permission: Option<Permission>,
}

/// An address that appears in the list but is not taken as a person to invite.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unused {
    /// The line on which the address first appears.
    pub line: u32,
    pub address: String,
    /// Why it is unused, such as `it is under “Manager”`. The same cause gives the same text.
    pub reason: Arc<str>,
}

impl List {
    /// Whether something that waits for an answer has the slash of a repository.
    pub fn may_name_repositories(&self) -> bool {
        self.questions.iter().flat_map(ListQuestion::waiting).any(|group| group.words.contains('/'))
    }

    /// Whether the list has anything that is meant as an address, valid or not.
    pub fn has_addresses(&self) -> bool {
        !self.unused.is_empty()
            || self.entries.iter().any(|entry| entry.written.address.contains('@'))
    }
}

impl Written {
    pub fn address(text: &str) -> Self {
        Self { address: text.to_owned(), ..Self::default() }
    }

    pub fn read(&self) -> Result<Invitee, RowError> {
        fn given(text: &str) -> Option<&str> {
            Some(text.trim()).filter(|text| !text.is_empty())
        }
        let address = given(&self.address).ok_or(RowError::NoAddress)?;
        Ok(Invitee {
            address: address.parse().map_err(RowError::Address)?,
            target: given(&self.repository).map(read_target).transpose()?,
            permission: given(&self.permission).map(read_permission).transpose()?,
        })
    }
}

fn read_target(text: &str) -> Result<Target, RowError> {
    text.parse().map_err(|why| match why {
        NameError::Shape if text.parse::<Slug>().is_ok() => RowError::NoWorkspace(text.into()),
        why => RowError::Repository(text.into(), why),
    })
}

fn read_permission(text: &str) -> Result<Permission, RowError> {
    Permission::described(text).ok_or_else(|| RowError::Permission(text.into()))
}

impl Entry {
    /// The entry has no id until [`super::identity::identify`] has seen its list.
    pub fn new(line: u32, written: Written) -> Self {
        Self {
            id: RowId::default(),
            line,
            reading: written.read(),
            written: Arc::new(written),
            name: String::new(),
            cells: Cells::default(),
            note: None,
        }
    }

    pub fn set_permission(&mut self, permission: Permission) {
        Arc::make_mut(&mut self.written).permission = permission.as_str().into();
        if let Ok(invitee) = &mut self.reading {
            invitee.permission = Some(permission);
        }
    }

    /// Adds a reason to leave the entry out.
    pub fn with_error(self, error: Option<RowError>) -> Self {
        let Some(error) = error else { return self };
        let error = match self.reading {
            Ok(_) => error,
            Err(first) if first.parts().contains(&&error) => first,
            Err(first) => RowError::Both(first.into(), error.into()),
        };
        Self { reading: Err(error), ..self }
    }
}
