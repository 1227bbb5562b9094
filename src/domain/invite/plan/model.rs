//! A plan, and the decisions that can be made about its people and changes.

use std::sync::Arc;

use indexmap::IndexSet;

use crate::domain::history::record::{RecordId, Task};
use crate::domain::history::step::Step;
use crate::domain::invite::decisions::{
    ChangeId, Correction, Decision, EntryId, Lost, PermissionChoice, PermissionScope, TargetSlot,
};
use crate::domain::list::entry::{RowError, Written};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::isolated;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::Target;

const LABEL_LIMIT: usize = 300;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Plan {
    pub people: Vec<Arc<PlannedPerson>>,
    pub scopes: Vec<ScopeLine>,
    pub merged: Vec<Merged>,
    pub left_out: Vec<Arc<LeftOutRow>>,
    pub lost: Vec<Lost>,
    /// The addresses in the lists that are not taken as people to invite.
    pub unused: Vec<Address>,
    /// The names in the lists that the admin replaced, each with its replacement.
    pub renamed: Vec<(Repository, Repository)>,
    /// The names of the form's targets.
    pub form_names: Vec<Arc<str>>,
    /// Whether entries with a repository of their own get the form's as well.
    pub adds_form_targets: bool,
}

/// All the entries that have the same address.
#[derive(Debug, PartialEq, Eq)]
pub struct PlannedPerson {
    pub address: Address,
    /// Several names are a sign that someone has been given another's address.
    pub names: Vec<String>,
    pub notes: Vec<String>,
    pub entries: Vec<EntryId>,
    pub is_left_out: bool,
    /// Whether a repository cell keeps this person out of the form's targets.
    pub overrides_form: bool,
    pub changes: Vec<Change>,
}

/// One person with one repository or group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    /// A change has several ids if duplicates were merged into it.
    pub ids: Vec<ChangeId>,
    pub target: Target,
    /// An index into [`Plan::scopes`].
    pub scope: usize,
    /// The permission is ignored for a group, which carries its own access.
    pub permission: Permission,
    /// The permission that would apply if nothing had been decided about this change.
    pub inherited: Permission,
    /// Every permission that is asked for, if there are several.
    pub conflict: Vec<Permission>,
    pub is_left_out: bool,
    pub is_forced: bool,
    /// The record that took this access away, if the admin chose to give it back.
    pub undoes: Option<RecordId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScopeLine {
    pub scope: PermissionScope,
    /// The target is `None` for a pattern.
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
pub struct LeftOutRow {
    pub id: EntryId,
    pub line: u32,
    pub name: String,
    /// The row's text, with any corrections.
    pub written: Arc<Written>,
    pub address: Option<Address>,
    /// The repositories that the row would get, as far as that can be told.
    pub repositories: Vec<Repository>,
    pub error: RowError,
    /// The form's pattern that gives the row no repository, if that is the error.
    pub pattern: Option<TargetSlot>,
}

impl PlannedPerson {
    /// The name that the list gives them, unless it gives several.
    pub fn name(&self) -> Option<String> {
        let [name] = &*self.names else { return None };
        Some(name.chars().take(LABEL_LIMIT).collect())
    }

    pub fn task(&self, step: Step) -> Task {
        Task { name: self.name(), ..Task::new(self.address.clone(), step) }
    }

    /// The permission of each change. It is `None` for one that is left out.
    pub fn levels(&self) -> Vec<Option<Permission>> {
        self.changes
            .iter()
            .map(|change| (!change.is_left_out).then_some(change.permission))
            .collect()
    }

    /// The decisions after which [`Self::levels`] gives `levels`. Leaving out every change leaves out
    /// the person, who then stays out of repositories that are added later.
    pub fn set_levels(&self, levels: &[Option<Permission>]) -> Vec<Decision> {
        if levels.iter().all(Option::is_none) {
            return vec![Decision::LeaveOut { people: self.entries.clone(), changes: Vec::new() }];
        }
        let mut decisions = Vec::new();
        for (change, level) in self.changes.iter().zip(levels) {
            let ids = change.ids.clone();
            match (level, change.is_left_out) {
                (None, false) => {
                    decisions.push(Decision::LeaveOut { people: Vec::new(), changes: ids })
                }
                (Some(_), true) => decisions.push(Decision::IncludeChanges(ids)),
                _ => {}
            }
            let chosen =
                level.filter(|level| *level != change.permission || !change.conflict.is_empty());
            decisions
                .extend(chosen.map(|level| Decision::SetChangeLevels(change.levels_for(level))));
        }
        decisions
    }

    /// Leaving out a person's last included changes leaves out the person.
    pub fn ids_to_leave_out(&self, changes: &[&Change]) -> (Vec<EntryId>, Vec<ChangeId>) {
        let kept = self.changes.iter().filter(|change| !change.is_left_out).count();
        if changes.iter().filter(|change| !change.is_left_out).count() == kept {
            return (self.entries.clone(), Vec::new());
        }
        (Vec::new(), changes.iter().flat_map(|change| change.ids.clone()).collect())
    }

    /// A correction filled with the person's present text, for the admin to edit.
    pub fn correction(&self) -> Correction {
        let is_own =
            |change: &&Change| self.entries.len() == 1 && change.ids[0].slot == TargetSlot::Own;
        let own = self.changes.iter().find(is_own);
        Correction {
            entries: self.entries.clone(),
            address: self.address.to_string(),
            repository: own.map(|change| (TargetSlot::Own, change.target.to_string())),
            permission: None,
        }
    }
}

impl Change {
    pub fn gives_admin(&self) -> bool {
        self.permission == Permission::Admin && self.target.repository().is_some()
    }

    pub fn levels_for(&self, permission: Permission) -> Vec<(ChangeId, PermissionChoice)> {
        let level = PermissionChoice::chosen(permission, self.inherited);
        self.ids.iter().map(|id| (id.clone(), level)).collect()
    }
}

impl ScopeLine {
    pub fn label(&self) -> String {
        self.target.as_ref().map_or_else(|| self.scope.name.to_string(), Target::label)
    }

    pub fn change_to(&self, permission: Permission) -> Decision {
        Decision::SetScopeLevel(
            self.scope.clone(),
            PermissionChoice::chosen(permission, self.inherited),
        )
    }
}

impl LeftOutRow {
    /// What stands where the address should. Very long text is cut short.
    pub fn text(&self) -> String {
        isolated(&String::from_iter(self.written.address.chars().take(LABEL_LIMIT)))
    }

    /// Text by which the admin can recognise the row.
    pub fn label(&self) -> String {
        let text = self.text();
        if self.name.is_empty() || self.name == text {
            text
        } else {
            format!("{text} ({})", isolated(&self.name))
        }
    }

    /// A correction filled with the row's present text, for the admin to edit.
    pub fn correction(&self) -> Correction {
        let Written { address, repository, permission } = Written::clone(&self.written);
        let needs_own = !repository.is_empty() || self.error == RowError::NoTarget;
        Correction {
            entries: vec![self.id],
            address,
            repository: match &self.pattern {
                Some(slot) => Some((slot.clone(), String::new())),
                None => needs_own.then_some((TargetSlot::Own, repository)),
            },
            permission: Some(permission).filter(|text| !text.is_empty()),
        }
    }
}

impl Plan {
    pub fn is_empty(&self) -> bool {
        self.people.is_empty() && self.left_out.is_empty()
    }

    /// The workspace that all changes are in, if there is just one.
    pub fn only_workspace(&self) -> Option<&Workspace> {
        let changes = self.people.iter().flat_map(|person| &person.changes);
        let mut workspaces = changes.map(|change| change.target.workspace());
        let first = workspaces.next()?;
        workspaces.all(|other| other == first).then_some(first)
    }

    /// The plan's workspaces, each once, in the order of their first changes.
    pub fn workspaces(&self) -> Vec<Workspace> {
        let changes = self.people.iter().flat_map(|person| &person.changes);
        let workspaces: IndexSet<_> = changes.map(|change| change.target.workspace()).collect();
        workspaces.into_iter().cloned().collect()
    }
}
