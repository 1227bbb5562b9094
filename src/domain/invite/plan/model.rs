//! A plan, and the decisions that its people and rows offer.

use std::sync::Arc;

use crate::domain::invite::decisions::{Correction, Decision, EntryId, Level, RowId, Scope, Slot};
use crate::domain::list::entry::{Hold, Written};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::Target;

const LABEL_LIMIT: usize = 300;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Plan {
    pub people: Vec<Person>,
    pub scopes: Vec<ScopeLine>,
    pub merged: Vec<Merged>,
    pub held: Vec<Held>,
    /// The names in the lists that the admin replaced, each with its replacement.
    pub renamed: Vec<(Repository, Repository)>,
    /// The names of the form's targets.
    pub form_names: Vec<Arc<str>>,
    /// Whether entries with a repository of their own get the form's as well.
    pub adds_form_targets: bool,
}

/// Everyone with one address is one person.
#[derive(Debug, PartialEq, Eq)]
pub struct Person {
    pub address: Address,
    /// More than one is a sign that someone has been given another's address.
    pub names: Vec<String>,
    pub notes: Vec<String>,
    pub entries: Vec<EntryId>,
    pub is_removed: bool,
    /// Whether a repository cell keeps this person out of the form's targets.
    pub overrides_form: bool,
    pub rows: Vec<Row>,
}

/// One person to one target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// Several, where duplicates were merged.
    pub ids: Vec<RowId>,
    pub target: Target,
    /// An index into [`Plan::scopes`].
    pub scope: usize,
    /// Without meaning for a group, which carries its own access.
    pub permission: Permission,
    /// What it would be if nothing had been decided about this row.
    pub inherited: Permission,
    /// Every permission that is asked for, if there are several.
    pub conflict: Vec<Permission>,
    pub is_removed: bool,
    pub is_insisted: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScopeLine {
    pub scope: Scope,
    /// `None` for a pattern.
    pub target: Option<Target>,
    pub permission: Permission,
    pub inherited: Permission,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Merged {
    pub line: u32,
    pub address: Address,
    pub into_line: u32,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Held {
    pub id: EntryId,
    pub line: u32,
    pub name: String,
    /// With any corrections.
    pub written: Arc<Written>,
    pub hold: Hold,
    /// The form's pattern that gives it no repository, if that is the reason.
    pub pattern: Option<Slot>,
}

impl Person {
    pub fn removal(&self) -> Decision {
        Decision::Remove { people: self.entries.clone(), rows: Vec::new() }
    }

    /// What brings back someone who has no row left. `None` for anyone else.
    pub fn restoration(&self) -> Option<Decision> {
        if self.is_removed {
            return Some(Decision::RestorePerson(self.entries.clone()));
        }
        let ids = || self.rows.iter().flat_map(|row| row.ids.clone()).collect();
        self.rows.iter().all(|row| row.is_removed).then(|| Decision::RestoreRows(ids()))
    }

    /// Removing someone's last rows removes the person.
    pub fn removal_of(&self, rows: &[&Row]) -> (Vec<EntryId>, Vec<RowId>) {
        let kept = self.rows.iter().filter(|row| !row.is_removed).count();
        if rows.iter().filter(|row| !row.is_removed).count() == kept {
            return (self.entries.clone(), Vec::new());
        }
        (Vec::new(), rows.iter().flat_map(|row| row.ids.clone()).collect())
    }

    pub fn row_removal(&self, row: &Row) -> Decision {
        let (people, rows) = self.removal_of(&[row]);
        Decision::Remove { people, rows }
    }

    /// The present text, for the admin to change.
    pub fn correction(&self) -> Correction {
        let is_own = |row: &&Row| self.entries.len() == 1 && row.ids[0].slot == Slot::Own;
        let own = self.rows.iter().find(is_own);
        Correction {
            entries: self.entries.clone(),
            address: self.address.to_string(),
            repository: own.map(|row| (Slot::Own, row.target.to_string())),
            permission: None,
        }
    }
}

impl Row {
    pub fn levels_for(&self, permission: Permission) -> Vec<(RowId, Level)> {
        let level = Level::chosen(permission, self.inherited);
        self.ids.iter().map(|id| (id.clone(), level)).collect()
    }
}

impl ScopeLine {
    pub fn label(&self) -> String {
        self.target.as_ref().map_or_else(|| self.scope.name.to_string(), Target::label)
    }

    pub fn change_to(&self, permission: Permission) -> Decision {
        Decision::SetScopeLevel(self.scope.clone(), Level::chosen(permission, self.inherited))
    }
}

impl Held {
    /// What the admin can recognise it by. A whole line of junk is cut short.
    pub fn label(&self) -> String {
        let text: String = self.written.address.chars().take(LABEL_LIMIT).collect();
        if self.name.is_empty() || self.name == text {
            text
        } else {
            format!("{text} ({})", self.name)
        }
    }

    /// The present text, for the admin to change.
    pub fn correction(&self) -> Correction {
        let Written { address, repository, permission } = Written::clone(&self.written);
        let needs_own = !repository.is_empty() || self.hold == Hold::NoTarget;
        Correction {
            entries: vec![self.id],
            address,
            repository: match &self.pattern {
                Some(slot) => Some((slot.clone(), String::new())),
                None => needs_own.then_some((Slot::Own, repository)),
            },
            permission: Some(permission).filter(|text| !text.is_empty()),
        }
    }
}

impl Plan {
    pub fn is_empty(&self) -> bool {
        self.people.is_empty() && self.held.is_empty()
    }

    /// Who is to go to which repository, leaving out what the admin removed.
    pub fn repository_rows(&self) -> Vec<(Address, Repository)> {
        let mut pairs = Vec::new();
        for person in self.people.iter().filter(|person| !person.is_removed) {
            let rows = person.rows.iter().filter(|row| !row.is_removed);
            let repositories = rows.filter_map(|row| row.target.repository().cloned());
            pairs.extend(repositories.map(|repository| (person.address.clone(), repository)));
        }
        pairs
    }

    /// Each once, in the order of their first rows.
    pub fn workspaces(&self) -> Vec<Workspace> {
        let mut workspaces = Vec::new();
        for row in self.people.iter().flat_map(|person| &person.rows) {
            if !workspaces.contains(row.target.workspace()) {
                workspaces.push(row.target.workspace().clone());
            }
        }
        workspaces
    }
}
