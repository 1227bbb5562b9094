//! Makes a plan, in time linear in its entries times their targets.

use std::sync::Arc;

use indexmap::IndexMap;

use super::form::{Form, FormTarget};
use super::model::{Change, LeftOutRow, Merged, Plan, PlannedPerson, ScopeLine};
use super::targets::{Targets, WantedTarget};
use crate::domain::BATCH_LIMIT;
use crate::domain::invite::decisions::{
    ChangeDecision, ChangeId, Decisions, EntryId, Lists, PermissionScope, TargetSlot,
};
use crate::domain::list::entry::{Entry, List, RowError, Written};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;

const DUPLICATE_LIMIT: usize = 500_000;
/// How many names and notes are kept for a person: enough to show that they differ.
const TEXT_LIMIT: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooMany {
    #[error(
        "That makes more than 10,000 invitations, the most that one batch takes. Split the list."
    )]
    Invitations,
    #[error("That makes more than 500,000 duplicate invitations. Delete the list's duplicates.")]
    Duplicates,
}

/// `decisions` must have come from [`Decisions::following`] with the same `lists` and `form`.
pub fn build(lists: &Lists, form: &Form, decisions: &Decisions) -> Result<Plan, TooMany> {
    let unused = lists.all().into_iter().flat_map(|list| &list.unused);
    let plan = Plan {
        lost: decisions.lost(lists),
        unused: unused.filter_map(|unused| unused.address.parse().ok()).collect(),
        form_names: form.names(),
        adds_form_targets: decisions.adds_form_targets,
        ..Plan::default()
    };
    let mut builder = Builder {
        form,
        targets: Targets::new(form, decisions.adds_form_targets),
        decisions,
        plan,
        people: IndexMap::with_capacity(lists.entry_count().min(BATCH_LIMIT)),
        change_of: IndexMap::with_capacity(lists.entry_count().min(BATCH_LIMIT)),
        scopes: IndexMap::new(),
        unwanted_with_error: Vec::new(),
        duplicates: 0,
    };
    for (id, entry) in lists.entries() {
        builder.add(id, entry, lists.get(id.source))?;
    }
    Ok(builder.finish())
}

struct Builder<'a> {
    form: &'a Form,
    targets: Targets<'a>,
    decisions: &'a Decisions,
    plan: Plan,
    people: IndexMap<Address, PlannedPerson>,
    /// Maps a person and a target to the change's index for that person, and its line in the list.
    change_of: IndexMap<(usize, Target), (usize, u32)>,
    scopes: IndexMap<(PermissionScope, Option<Target>), ScopeLine>,
    /// Entries left out both for an error and by the admin, whose choice covers the whole address.
    unwanted_with_error: Vec<(Address, EntryId)>,
    duplicates: usize,
}

impl Builder<'_> {
    fn add(&mut self, id: EntryId, entry: &Entry, list: &List) -> Result<(), TooMany> {
        let decided = self.decisions.about(id);
        let reading =
            decided.map_or_else(|| entry.reading.clone(), |decided| decided.reading(entry));
        let invitee = match reading {
            Ok(invitee) => invitee,
            Err(error) => {
                self.leave_out(id, entry, list, error, None);
                return Ok(());
            }
        };
        let wanted = match self.targets.of(invitee.target, invitee.permission, entry, list, decided)
        {
            Ok(wanted) => wanted,
            Err((error, pattern)) => {
                self.leave_out(id, entry, list, error, pattern);
                return Ok(());
            }
        };

        let person = self.person(&invitee.address, id, entry);
        self.people[person].is_left_out |= decided.is_some_and(|decided| decided.is_left_out);
        let changes_before = self.change_of.len();
        let mut into_line = entry.line;
        for wanted in wanted {
            let change = decided.and_then(|decided| decided.change(&wanted.slot));
            let change = self.change(id, wanted, change.cloned().unwrap_or_default());
            into_line = self.merge(person, change, entry.line)?;
        }
        if self.change_of.len() == changes_before {
            self.plan.merged.push(Merged { line: entry.line, address: invitee.address, into_line });
        }
        Ok(())
    }

    fn leave_out(
        &mut self,
        id: EntryId,
        entry: &Entry,
        list: &List,
        error: RowError,
        pattern: Option<TargetSlot>,
    ) {
        let decided = self.decisions.about(id);
        let written = decided
            .map_or_else(|| entry.written.clone(), |decided| Arc::new(decided.written().clone()));
        let address = written.address.parse::<Address>().ok();
        if decided.is_some_and(|decided| decided.is_left_out) {
            self.unwanted_with_error.extend(address.clone().map(|address| (address, id)));
        }
        let repositories = self.repositories_of(&written, entry, list);
        let name = entry.name.clone();
        self.plan.left_out.push(Arc::new(LeftOutRow {
            id,
            line: entry.line,
            name,
            written,
            address,
            repositories,
            error,
            pattern,
        }));
    }

    fn repositories_of(&self, written: &Written, entry: &Entry, list: &List) -> Vec<Repository> {
        let own = written.repository.parse().ok();
        if own.is_none() && !written.repository.is_empty() {
            return Vec::new();
        }
        let wanted = self.targets.of(own, None, entry, list, None).unwrap_or_default();
        let named = wanted.iter().filter_map(|wanted| wanted.target.repository());
        named.map(|named| self.decisions.new_name(named).unwrap_or(named).clone()).collect()
    }

    /// Adds an entry to the person with `address`, and returns that person's index.
    fn person(&mut self, address: &Address, id: EntryId, entry: &Entry) -> usize {
        let place = self.people.entry(address.clone());
        let index = place.index();
        let person = place.or_insert_with(|| PlannedPerson {
            address: address.clone(),
            names: Vec::new(),
            notes: Vec::new(),
            entries: Vec::with_capacity(1),
            is_left_out: false,
            overrides_form: false,
            changes: Vec::with_capacity(self.form.targets.len().clamp(1, 4)),
        });
        person.entries.push(id);
        add_text(&mut person.names, &entry.name);
        add_text(&mut person.notes, entry.note.as_deref().unwrap_or_default());
        index
    }

    fn change(&mut self, entry: EntryId, wanted: WantedTarget, decided: ChangeDecision) -> Change {
        let WantedTarget { slot, scope, mut target, is_pattern } = wanted;
        // A repository of the form is renamed in the form itself.
        if is_pattern || slot == TargetSlot::Own {
            target = self.renamed(target);
        }
        let scope = self.scope(scope, (!is_pattern).then(|| target.clone()));
        let inherited = self.scopes[scope].permission;
        Change {
            ids: vec![ChangeId { entry, slot }],
            target,
            scope,
            permission: decided.level.map_or(inherited, |level| level.applied_to(inherited)),
            inherited,
            conflict: Vec::new(),
            is_left_out: decided.is_left_out,
            is_forced: decided.is_forced,
            undoes: decided.undoes,
        }
    }

    fn renamed(&mut self, target: Target) -> Target {
        let Some(from) = target.repository() else { return target };
        let Some(to) = self.decisions.new_name(from) else { return target };
        if !self.plan.renamed.iter().any(|(known, _)| known == from) {
            self.plan.renamed.push((from.clone(), to.clone()));
        }
        Target::Repository(to.clone())
    }

    fn scope(&mut self, scope: PermissionScope, target: Option<Target>) -> usize {
        // Most plans have only a few scopes, and comparing is far quicker than hashing.
        let is_same = |line: &ScopeLine| line.scope == scope && line.target == target;
        if let Some(index) = self.scopes.values().take(4).position(is_same) {
            return index;
        }
        let place = self.scopes.entry((scope.clone(), target.clone()));
        let index = place.index();
        place.or_insert_with(|| {
            let inherited = scope.listed.unwrap_or(self.form.permission);
            let level = self.decisions.level(&scope);
            let permission = level.map_or(inherited, |level| level.applied_to(inherited));
            ScopeLine { scope, target, permission, inherited }
        });
        index
    }

    /// Adds `change`, or merges it into the person's one for that target, and returns its line.
    fn merge(&mut self, person: usize, change: Change, line: u32) -> Result<u32, TooMany> {
        let changes = &mut self.people[person].changes;
        let key = (person, change.target.clone());
        let (index, first_line) = *self.change_of.entry(key).or_insert((changes.len(), line));
        match changes.get_mut(index) {
            Some(first) => {
                join(first, change);
                self.duplicates += 1;
            }
            None => changes.push(change),
        }
        if self.change_of.len() > BATCH_LIMIT {
            return Err(TooMany::Invitations);
        }
        if self.duplicates > DUPLICATE_LIMIT {
            return Err(TooMany::Duplicates);
        }
        Ok(first_line)
    }

    fn finish(mut self) -> Plan {
        for (address, id) in self.unwanted_with_error {
            if let Some(person) = self.people.get_mut(&address) {
                person.is_left_out = true;
                person.entries.push(id);
            }
        }
        if !self.decisions.adds_form_targets {
            for person in self.people.values_mut() {
                person.overrides_form = misses_form_targets(person, self.form);
            }
        }
        let (people, scopes) = (self.people.into_values(), self.scopes.into_values());
        Plan { people: people.map(Arc::new).collect(), scopes: scopes.collect(), ..self.plan }
    }
}

/// Merges a duplicate. The more restrictive wins, and differing permissions become a conflict.
fn join(first: &mut Change, other: Change) {
    let mut asked = vec![first.permission, other.permission];
    asked.append(&mut first.conflict);
    first.conflict = Permission::ALL.into_iter().filter(|level| asked.contains(level)).collect();
    if first.conflict.len() == 1 || first.target.repository().is_none() {
        first.conflict.clear();
    }
    first.ids.extend(other.ids);
    first.permission = first.permission.min(other.permission);
    first.inherited = first.inherited.min(other.inherited);
    first.is_left_out |= other.is_left_out;
    first.is_forced &= other.is_forced;
}

fn misses_form_targets(person: &PlannedPerson, form: &Form) -> bool {
    let is_missed = |form_target: &FormTarget| match form_target {
        FormTarget::Fixed(target) => person.changes.iter().all(|change| change.target != *target),
        FormTarget::WithColumns(_) => true,
    };
    let mut ids = person.changes.iter().flat_map(|change| &change.ids);
    ids.all(|id| id.slot == TargetSlot::Own) && form.targets.iter().any(is_missed)
}

fn add_text(texts: &mut Vec<String>, text: &str) {
    if !text.is_empty() && texts.len() < TEXT_LIMIT && !texts.iter().any(|known| known == text) {
        texts.push(text.to_owned());
    }
}
