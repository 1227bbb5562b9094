//! All of a draft's decisions, and what each new one changes.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

use super::decision::{Correction, Decision};
use super::entry::{ChangeDecision, EntryDecision};
use super::ids::{ChangeId, EntryId, Lists, PermissionScope, RowSource, TargetSlot};
use super::level::PermissionChoice;
use super::version_one::{StoredDecision, StoredId, migrate};
use crate::domain::list::entry::Entry;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;

/// Decisions are stored as of the last one made, and [`Self::following`] maps them to the present
/// form. So the half-typed states of a text that is being edited cannot lose a decision.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Decisions {
    #[serde(default, rename = "rows", with = "indexmap::map::serde_seq")]
    pub(super) entries: IndexMap<EntryId, EntryDecision>,
    pub(super) scopes: Vec<(PermissionScope, PermissionChoice)>,
    pub(super) renames: Vec<(Repository, Repository)>,
    pub adds_form_targets: bool,
    /// The first typed rows, and every name of a target, as they were at the last decision.
    #[serde(default)]
    pub(super) sample: Vec<u64>,
    pub(super) names: Vec<Arc<str>>,
    /// The lost decisions that the admin has been told of.
    #[serde(default)]
    pub(super) acknowledged: IndexSet<String>,
    #[serde(default, rename = "entries", skip_serializing)]
    pub(super) version_one: Vec<(StoredId, StoredDecision)>,
}

impl Decisions {
    /// Call this on decisions that were stored.
    pub fn migrate(&mut self) {
        self.entries.extend((0..).zip(std::mem::take(&mut self.version_one)).map(migrate));
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
            && self.scopes.is_empty()
            && self.renames.is_empty()
            && !self.adds_form_targets
    }

    pub fn concern_people(&self) -> bool {
        !self.entries.is_empty()
    }

    /// What holds for the next list too: the permissions that were chosen for whole repositories.
    /// Forgetting that one was lowered would give the next person more than the others have.
    pub fn for_next_list(&self, lists: &Lists, form_names: &[Arc<str>]) -> Self {
        let Self { mut scopes, names, .. } = self.following(lists, form_names);
        scopes.retain(|(scope, _)| names.contains(&scope.name));
        let mut next = Self { scopes, ..Self::default() };
        next.forget_list_choices(form_names);
        next
    }

    pub fn about(&self, entry: EntryId) -> Option<&EntryDecision> {
        self.entries.get(&entry)
    }

    pub fn level(&self, scope: &PermissionScope) -> Option<PermissionChoice> {
        self.scopes.iter().find(|(known, _)| known == scope).map(|(_, level)| *level)
    }

    pub fn new_name(&self, listed: &Repository) -> Option<&Repository> {
        self.renames.iter().find(|(from, _)| from == listed).map(|(_, to)| to)
    }

    /// `self` must have come from [`Self::following`] with the same `lists`.
    pub fn apply(&mut self, decision: Decision, lists: &Lists) {
        self.forget_old_acknowledgements(lists);
        match decision {
            Decision::Correct(correction) => self.correct(&correction, lists),
            Decision::CorrectDomain { entries, domain } => {
                self.edit_entries(&entries, lists, &|decided, _| decided.correct_domain(&domain));
            }
            Decision::Include(entries) => {
                self.edit_entries(&entries, lists, &EntryDecision::include)
            }
            Decision::LeaveOut { people, changes } => {
                self.edit_entries(&people, lists, &|decided, _| decided.is_left_out = true);
                self.edit_changes(&changes, lists, &|change, _| change.is_left_out = true);
            }
            Decision::IncludePerson(entries) => {
                self.edit_entries(&entries, lists, &|decided, _| decided.is_left_out = false);
            }
            Decision::IncludeChanges(changes) => {
                self.edit_changes(&changes, lists, &|change, _| change.is_left_out = false);
            }
            Decision::SetChangeLevels(levels) => {
                let (changes, levels): (Vec<_>, Vec<_>) = levels.into_iter().unzip();
                self.edit_changes(&changes, lists, &|change, index| {
                    change.level = Some(levels[index])
                });
            }
            Decision::SetScopeLevel(scope, level) => self.set_level(scope, level),
            Decision::Force(changes) => {
                self.edit_changes(&changes, lists, &|change, _| change.is_forced = true);
            }
            Decision::GiveBack(changes) => {
                let (changes, records): (Vec<_>, Vec<_>) = changes.into_iter().unzip();
                self.edit_changes(&changes, lists, &|change, index| {
                    change.undoes = Some(records[index].clone())
                });
            }
            // A pattern stands only in the form, which the draft edits.
            Decision::ReplacePattern { .. } => {}
            Decision::Rename { from, to } => self.rename(from, to),
            Decision::UndoRename(listed) => self.renames.retain(|(from, _)| *from != listed),
            Decision::Acknowledge(sentences) => self.acknowledged.extend(sentences),
            Decision::AddFormTargets(adds) => self.adds_form_targets = adds,
        }
    }

    /// Ties the inclusions that an earlier release stored to the remarks that `lists` has, before it changes.
    pub fn note_remarks(&mut self, lists: &Lists) {
        if self.entries.values().any(|decided| decided.remarks.is_none()) {
            for (id, entry) in lists.entries() {
                if let Some(decided) = self.entries.get_mut(&id).filter(|own| own.remarks.is_none())
                {
                    decided.note_remarks(entry);
                }
            }
        }
    }

    /// Another file may be about other people, so no decision to include or to raise applies to it.
    pub fn forget_file(&mut self, form_names: &[Arc<str>]) {
        let of_file = self.entries.iter_mut().filter(|(entry, _)| entry.source == RowSource::File);
        of_file.for_each(|(_, decided)| decided.reset());
        self.forget_list_choices(form_names);
    }

    /// Turns raised permissions into ceilings, because the admin has since lowered the form's.
    pub fn stop_raising_form_permission(&mut self) {
        for (_, level) in self.scopes.iter_mut().filter(|(scope, _)| scope.listed.is_none()) {
            *level = level.ceiling();
        }
    }

    pub(super) fn forget_list_choices(&mut self, form_names: &[Arc<str>]) {
        self.renames.clear();
        self.adds_form_targets = false;
        for (scope, level) in &mut self.scopes {
            if scope.listed.is_some() || !form_names.contains(&scope.name) {
                *level = level.ceiling();
            }
        }
    }

    pub(super) fn set_level(&mut self, scope: PermissionScope, level: PermissionChoice) {
        self.scopes.retain(|(known, _)| *known != scope);
        self.scopes.push((scope, level));
    }

    fn rename(&mut self, from: Repository, to: Repository) {
        for (_, current) in self.renames.iter_mut().filter(|(_, current)| *current == from) {
            *current = to.clone();
        }
        if self.new_name(&from).is_none() {
            self.renames.push((from, to));
        }
        self.renames.retain(|(from, to)| from != to);
    }

    fn correct(&mut self, correction: &Correction, lists: &Lists) {
        if correction.check().is_err() {
            return;
        }
        let scopes = self.scopes.clone();
        self.edit_entries(&correction.entries, lists, &|decided, _| {
            let before = own_scope(decided);
            decided.correct(correction);
            // A change moved to another repository keeps its old scope's permission as a ceiling.
            let left = scopes.iter().find(|(scope, _)| Some(scope) == before.as_ref());
            if let Some((_, level)) = left.filter(|_| own_scope(decided) != before) {
                decided.change_mut(&TargetSlot::Own).level.get_or_insert(level.ceiling());
            }
        });
    }

    fn edit_entries(
        &mut self,
        ids: &[EntryId],
        lists: &Lists,
        edit: &dyn Fn(&mut EntryDecision, &Entry),
    ) {
        let ids: IndexSet<_> = ids.iter().collect();
        for (id, entry) in lists.entries().filter(|(id, _)| ids.contains(id)) {
            edit(self.entries.entry(id).or_insert_with(|| EntryDecision::about(entry)), entry);
        }
    }

    /// `edit` also receives the index of each change in `changes`.
    fn edit_changes(
        &mut self,
        changes: &[ChangeId],
        lists: &Lists,
        edit: &dyn Fn(&mut ChangeDecision, usize),
    ) {
        let entries: Vec<_> = changes.iter().map(|change| change.entry).collect();
        self.edit_entries(&entries, lists, &|_, _| {});
        for (index, change) in changes.iter().enumerate() {
            if let Some(decided) = self.entries.get_mut(&change.entry) {
                edit(decided.change_mut(&change.slot), index);
            }
        }
    }
}

fn own_scope(decided: &EntryDecision) -> Option<PermissionScope> {
    let written = decided.written();
    let name = written.repository.parse::<Target>().ok()?.to_string().into();
    Some(PermissionScope { name, listed: Permission::described(&written.permission) })
}
