//! Carries decisions over to lists and a form that have been edited since they were made.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::entry::EntryDecision;
use super::ids::{EntryId, Lists, PermissionScope, TargetSlot};
use super::store::Decisions;
use super::version_one;
use crate::domain::list::entry::{Entry, Written};
use crate::domain::values::target::Target;

type Found<'a> = Vec<(EntryId, &'a Entry)>;

/// How many of the typed rows are remembered, to tell an edited list from another one.
const SAMPLE: usize = 200;

#[derive(Clone, Copy)]
enum Carry {
    Everything,
    Restrictions,
}

impl Decisions {
    /// These decisions as they apply to `lists` and to a form with the targets `form_names`.
    pub fn following(&self, lists: &Lists, form_names: &[Arc<str>]) -> Self {
        let rows = || lists.typed.entries.iter().map(|entry| entry.id.row);
        let mut next = Self {
            sample: rows().take(SAMPLE).collect(),
            names: target_names(lists, form_names),
            ..self.clone()
        };
        next.follow_entries(lists);
        let sample: IndexSet<_> = self.sample.iter().collect();
        let is_another_list = !sample.is_empty() && !rows().any(|row| sample.contains(&row));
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

    /// The entries that have a decision and are still in `lists`.
    pub(super) fn present_in(&self, lists: &Lists) -> IndexSet<EntryId> {
        lists.entries().map(|(id, _)| id).filter(|id| self.entries.contains_key(id)).collect()
    }

    /// Passes the decisions about each entry that is gone to those that have its row or its address. They
    /// also stay under their own id, in case it comes back.
    fn follow_entries(&mut self, lists: &Lists) {
        let present = self.present_in(lists);
        let mut gone = Vec::new();
        for (id, decided) in &mut self.entries {
            decided.is_carried &= !present.contains(id);
            gone.extend(
                (!present.contains(id) && !decided.is_carried).then(|| (*id, decided.clone())),
            );
        }
        if gone.is_empty() {
            return;
        }
        let (mut by_row, mut by_address) =
            (IndexMap::<_, Found>::new(), IndexMap::<_, Found>::new());
        for (id, entry) in lists.entries() {
            by_row.entry((id.source, id.id.row)).or_default().push((id, entry));
            let written = self.about(id).map_or(&*entry.written, EntryDecision::written);
            by_address.entry(written.address.to_lowercase()).or_default().push((id, entry));
        }
        // This maps each entry to the row that it replaces. An entry that only shares an address with
        // that row may be someone else.
        let mut places: IndexMap<_, _> = self.entries.keys().map(|id| (*id, id.id.row)).collect();
        for (id, decided) in gone {
            let with_address = |address: &String| by_address.get(&address.to_lowercase());
            if let Some(own) =
                version_one::entry_of(id, &decided, with_address(&decided.about.address))
            {
                self.entries.swap_remove(&id);
                self.entries.insert(own, EntryDecision { line: None, ..decided });
                continue;
            }
            // A placeholder such as "TBD" identifies nobody.
            let addresses = [&decided.written().address, &decided.about.address];
            let of_address = addresses
                .into_iter()
                .filter(|address| address.contains('@'))
                .find_map(with_address);
            let of_row = by_row.get(&(id.source, id.id.row));
            let Some(found) = of_row.or(of_address) else { continue };
            for (heir, entry) in closest(found, &decided.about) {
                self.entries
                    .entry(heir)
                    .or_insert_with(|| EntryDecision::about(entry))
                    .inherit(&decided, of_row.is_some());
            }
            let takes_its_place =
                |(heir, _): &(EntryId, _)| *places.entry(*heir).or_insert(id.id.row) == id.id.row;
            let is_carried = of_row.is_some() || found.iter().any(takes_its_place);
            self.entries.insert(id, EntryDecision { is_carried, ..decided });
        }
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

    fn decided_names(&self) -> IndexSet<&str> {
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

/// Those of `found` that have the address and the repository of `written`, as far as any has.
fn closest<'a>(found: &Found<'a>, written: &Written) -> Found<'a> {
    let likeness = |(_, entry): &(EntryId, &Entry)| {
        (entry.written.address == written.address, entry.written.repository == written.repository)
    };
    let best = found.iter().map(likeness).max();
    found.iter().copied().filter(|candidate| Some(likeness(candidate)) == best).collect()
}

/// The form's names, then those in the lists' repository cells.
fn target_names(lists: &Lists, form_names: &[Arc<str>]) -> Vec<Arc<str>> {
    let cells: IndexSet<_> =
        lists.entries().map(|(_, entry)| entry.written.repository.as_str()).collect();
    let listed = cells.into_iter().filter_map(|cell| cell.parse::<Target>().ok());
    form_names.iter().cloned().chain(listed.map(|target| target.to_string().into())).collect()
}

fn name_set(names: &[Arc<str>]) -> IndexSet<&str> {
    names.iter().map(|name| &**name).collect()
}
