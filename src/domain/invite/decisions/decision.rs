//! The things that an admin can decide in the review.

use super::ids::{ChangeId, EntryId, PermissionScope, TargetSlot};
use super::level::PermissionChoice;
use crate::domain::history::record::RecordId;
use crate::domain::list::entry::{RowError, Written};
use crate::domain::list::pattern::Pattern;
use crate::domain::values::repository::Repository;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    Correct(Correction),
    CorrectDomain {
        entries: Vec<EntryId>,
        domain: String,
    },
    /// Overrules the warnings that leave these entries out now, but none that arise later.
    Include(Vec<EntryId>),
    /// A person who is left out also stays out of repositories that are added later.
    LeaveOut {
        people: Vec<EntryId>,
        changes: Vec<ChangeId>,
    },
    IncludePerson(Vec<EntryId>),
    IncludeChanges(Vec<ChangeId>),
    SetChangeLevels(Vec<(ChangeId, PermissionChoice)>),
    SetScopeLevel(PermissionScope, PermissionChoice),
    /// Sends changes although they are expected to fail.
    Force(Vec<ChangeId>),
    /// Sends changes although each would undo the record beside it, which took that access away.
    GiveBack(Vec<(ChangeId, RecordId)>),
    ReplacePattern {
        from: Pattern,
        to: Pattern,
    },
    Rename {
        from: Repository,
        to: Repository,
    },
    UndoRename(Repository),
    /// Goes on without the lost decisions that these sentences name.
    Acknowledge(Vec<String>),
    /// Whether entries with a repository of their own get the form's as well.
    AddFormTargets(bool),
}

/// New text for the entries of one person. A field that is `None` stays as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction {
    pub entries: Vec<EntryId>,
    pub address: String,
    /// The entry's own repository, or one to use where a pattern of the form gives it none.
    pub repository: Option<(TargetSlot, String)>,
    pub permission: Option<String>,
}

impl Correction {
    /// Fills in what the admin typed. A repository that they did not edit is not corrected.
    pub fn filled_in(self, typed: Written) -> Self {
        let repository = self.repository.filter(|(_, offered)| *offered != typed.repository);
        Self {
            entries: self.entries,
            address: typed.address,
            repository: repository.map(|(slot, _)| (slot, typed.repository)),
            permission: self.permission.map(|_| typed.permission),
        }
    }

    /// Returns the error, if any, that prevents saving the correction.
    pub fn check(&self) -> Result<(), RowError> {
        let (slot, repository) =
            self.repository.clone().unwrap_or((TargetSlot::Own, String::new()));
        if let (TargetSlot::Form(_), Err(why)) = (slot, repository.parse::<Repository>()) {
            return Err(RowError::Repository(repository, why));
        }
        let permission = self.permission.clone().unwrap_or_default();
        Written { address: self.address.clone(), repository, permission }.read().map(drop)
    }
}
