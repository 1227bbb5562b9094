//! Carries decisions over to a form that has been edited since they were made.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use indexmap::IndexSet;

use super::entry::EntryDecision;
use super::ids::{EntryId, Lists, PermissionScope, Source, TargetSlot};
use super::matching::{Fingerprint, find_again};
use super::store::Decisions;
use crate::domain::list::entry::{List, Place};
use crate::domain::values::target::Target;

type ByEntry = HashMap<EntryId, EntryDecision>;

#[derive(Clone, Copy)]
enum Carry {
    Everything,
    Restrictions,
}

impl Decisions {
    /// These decisions as they apply to `lists` and to a form with the targets `form_names`.
    pub fn following(&self, lists: &Lists, form_names: &[Arc<str>]) -> Self {
        let mut next = Self {
            entries: self.following_file(&lists.file),
            scopes: self.scopes.clone(),
            renames: self.renames.clone(),
            adds_form_targets: self.adds_form_targets,
            typed: lists.typed.entries.iter().map(Fingerprint::of).collect(),
            names: target_names(lists, form_names),
        };
        let found = find_again(&self.typed, &next.typed);
        let id = |entry: &Fingerprint| EntryId { source: Source::Typed, place: entry.place };
        for (old, new) in self.typed.iter().zip(&found) {
            if let (Some(decided), Some(new)) = (self.about(id(old)), *new) {
                let new = &next.typed[new];
                next.entries.insert(id(new), decided.carried_to(&new.written));
            }
        }
        let is_another_list = !found.is_empty() && found.iter().all(Option::is_none);
        if is_another_list && lists.file.entries.is_empty() {
            next.forget_list_choices(form_names);
        }
        for (from, to) in self.corrected_names(&next.names) {
            next.pass_on(from, to, Carry::Restrictions);
        }
        next
    }

    /// Moves decisions to the new name when the review renames a repository of the form. If `to` is
    /// already in use, only restrictions move, so that its changes gain no access.
    pub fn follow_rename(&mut self, from: &str, to: Arc<str>) {
        let is_in_use = self.names.contains(&to);
        self.pass_on(
            from,
            to.clone(),
            if is_in_use { Carry::Restrictions } else { Carry::Everything },
        );
        self.names.retain(|name| **name != *from);
        self.names.push(to);
    }

    /// An entry hidden by the table's settings keeps its decisions in case it comes back. Meanwhile
    /// its restrictions apply to any other entry read from the same row.
    fn following_file(&self, file: &List) -> ByEntry {
        let id = |place| EntryId { source: Source::File, place };
        let mut hidden = self.entries.clone();
        hidden.retain(|id, _| id.source == Source::File);
        let mut entries = ByEntry::new();
        for entry in &file.entries {
            if let Some(decided) = hidden.remove(&id(entry.place)) {
                entries.insert(id(entry.place), decided.carried_to(&entry.written));
            }
        }
        let list_row = |place: Place| id(Place { column: 0, target: 0, ..place });
        let mut hidden_in = HashMap::<EntryId, Vec<(Place, &EntryDecision)>>::new();
        for (id, decided) in &hidden {
            hidden_in.entry(list_row(id.place)).or_default().push((id.place, decided));
        }
        for entry in &file.entries {
            for (place, decided) in hidden_in.get(&list_row(entry.place)).into_iter().flatten() {
                if decided.is_left_out || place.target == entry.place.target {
                    let own = entries.entry(id(entry.place));
                    own.or_insert_with(|| decided.restrictions_for(&entry.written));
                }
            }
        }
        entries.extend(hidden);
        entries
    }

    /// Matches each decided name that has gone with the closest new name, as its likely correction.
    fn corrected_names(&self, now: &[Arc<str>]) -> Vec<(&str, Arc<str>)> {
        let (old, new) = (name_set(&self.names), name_set(now));
        let added: Vec<_> = now.iter().filter(|name| !old.contains(name.as_ref())).collect();
        let mut gone = self.decided_names();
        gone.retain(|name| old.contains(name) && !new.contains(name));
        let likeliest = |name| added.iter().min_by_key(|added| strsim::osa_distance(name, added));
        gone.into_iter().filter_map(|name| Some((name, Arc::clone(likeliest(name)?)))).collect()
    }

    fn decided_names(&self) -> HashSet<&str> {
        let slots = self.entries.values().flat_map(EntryDecision::slots);
        let of_changes = slots.filter_map(|slot| match slot {
            TargetSlot::Form(name) => Some(&**name),
            TargetSlot::Own => None,
        });
        of_changes.chain(self.scopes.iter().map(|(scope, _)| &*scope.name)).collect()
    }

    /// Applies to the name `to` what was decided about the name `from`.
    fn pass_on(&mut self, from: &str, to: Arc<str>, carry: Carry) {
        let (old_slot, new_slot) = (TargetSlot::Form(from.into()), TargetSlot::Form(to.clone()));
        for decided in self.entries.values_mut() {
            match (decided.change(&old_slot).cloned(), carry) {
                (Some(change), Carry::Everything) => *decided.change_mut(&new_slot) = change,
                (Some(change), Carry::Restrictions) => {
                    decided.change_mut(&new_slot).restrict(&change)
                }
                (None, _) => {}
            }
        }
        for (old, level) in self.scopes.clone().into_iter().filter(|(old, _)| *old.name == *from) {
            let scope = PermissionScope { name: to.clone(), listed: old.listed };
            match carry {
                Carry::Everything => self.set_level(scope, level),
                Carry::Restrictions => {
                    self.set_level(scope.clone(), level.lowest(self.level(&scope)))
                }
            }
        }
    }
}

/// The form's names, then those in the lists' repository cells.
fn target_names(lists: &Lists, form_names: &[Arc<str>]) -> Vec<Arc<str>> {
    let cells: IndexSet<_> =
        lists.entries().map(|(_, entry)| entry.written.repository.as_str()).collect();
    let listed = cells.into_iter().filter_map(|cell| cell.parse::<Target>().ok());
    form_names.iter().cloned().chain(listed.map(|target| target.to_string().into())).collect()
}

fn name_set(names: &[Arc<str>]) -> HashSet<&str> {
    names.iter().map(|name| &**name).collect()
}
