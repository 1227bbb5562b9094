//! Makes a plan, in time linear in its entries times their targets.

use std::collections::HashMap;
use std::sync::Arc;

use super::form::{Form, FormTarget};
use super::model::{Held, Merged, Person, Plan, Row, ScopeLine};
use super::targets::{Targets, Wanted};
use crate::domain::BATCH_LIMIT;
use crate::domain::invite::decisions::{
    Decisions, EntryId, Lists, RowDecision, RowId, Scope, Slot,
};
use crate::domain::list::entry::{Entry, Hold, List};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::target::Target;

const DUPLICATE_LIMIT: usize = 500_000;
/// Enough of a person's names and notes to notice that they differ.
const TEXT_LIMIT: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooMany {
    #[error(
        "That makes more than 10,000 invitations, the most that one batch takes. Split the list."
    )]
    Invitations,
    #[error("That makes more than 500,000 duplicate invitations. Remove the list's duplicates.")]
    Duplicates,
}

/// `decisions` must be following `lists` and `form`.
pub fn build(lists: &Lists, form: &Form, decisions: &Decisions) -> Result<Plan, TooMany> {
    let plan = Plan {
        form_names: form.names(),
        adds_form_targets: decisions.adds_form_targets,
        ..Plan::default()
    };
    let mut builder = Builder {
        form,
        targets: Targets::new(form, decisions.adds_form_targets),
        decisions,
        plan,
        person_of: HashMap::with_capacity(lists.entry_count().min(BATCH_LIMIT)),
        row_of: HashMap::with_capacity(lists.entry_count().min(BATCH_LIMIT)),
        scope_of: HashMap::new(),
        removed_and_held: Vec::new(),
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
    person_of: HashMap<Address, usize>,
    /// For a person and a target: the index among that person's rows, and the line it came from.
    row_of: HashMap<(usize, Target), (usize, u32)>,
    scope_of: HashMap<(Scope, Option<Target>), usize>,
    /// A removal holds for the address even while the entry that it hangs on is held back.
    removed_and_held: Vec<(Address, EntryId)>,
    duplicates: usize,
}

impl Builder<'_> {
    fn add(&mut self, id: EntryId, entry: &Entry, list: &List) -> Result<(), TooMany> {
        let decided = self.decisions.about(id);
        let reading =
            decided.map_or_else(|| entry.reading.clone(), |decided| decided.reading(entry));
        let invitee = match reading {
            Ok(invitee) => invitee,
            Err(hold) => {
                self.hold(id, entry, hold, None);
                return Ok(());
            }
        };
        let wanted = match self.targets.of(&invitee, entry, list, decided) {
            Ok(wanted) => wanted,
            Err((hold, pattern)) => {
                self.hold(id, entry, hold, pattern);
                return Ok(());
            }
        };

        let person = self.person(&invitee.address, id, entry);
        self.plan.people[person].is_removed |= decided.is_some_and(|decided| decided.is_removed);
        let rows_before = self.row_of.len();
        let mut into_line = entry.line;
        for wanted in wanted {
            let row = decided.and_then(|decided| decided.row(&wanted.slot));
            let row = self.row(id, wanted, row.cloned().unwrap_or_default());
            into_line = self.merge(person, row, entry.line)?;
        }
        if self.row_of.len() == rows_before {
            self.plan.merged.push(Merged { line: entry.line, address: invitee.address, into_line });
        }
        Ok(())
    }

    fn hold(&mut self, id: EntryId, entry: &Entry, hold: Hold, pattern: Option<Slot>) {
        let decided = self.decisions.about(id);
        let written = decided
            .map_or_else(|| entry.written.clone(), |decided| Arc::new(decided.written().clone()));
        if decided.is_some_and(|decided| decided.is_removed) {
            self.removed_and_held.extend(written.address.parse().map(|address| (address, id)));
        }
        let name = entry.name.clone();
        self.plan.held.push(Held { id, line: entry.line, name, written, hold, pattern });
    }

    /// Adds an entry to the person with `address`, and returns that person's index.
    fn person(&mut self, address: &Address, id: EntryId, entry: &Entry) -> usize {
        let next = self.plan.people.len();
        let index = *self.person_of.entry(address.clone()).or_insert(next);
        if index == next {
            self.plan.people.push(Person {
                address: address.clone(),
                names: Vec::new(),
                notes: Vec::new(),
                entries: Vec::with_capacity(1),
                is_removed: false,
                overrides_form: false,
                rows: Vec::with_capacity(self.form.targets.len().clamp(1, 4)),
            });
        }
        let person = &mut self.plan.people[index];
        person.entries.push(id);
        add_text(&mut person.names, &entry.name);
        add_text(&mut person.notes, entry.note.as_deref().unwrap_or_default());
        index
    }

    fn row(&mut self, entry: EntryId, wanted: Wanted, decided: RowDecision) -> Row {
        let Wanted { slot, scope, mut target, is_pattern } = wanted;
        // A repository of the form is renamed in the form itself.
        if is_pattern || slot == Slot::Own {
            target = self.renamed(target);
        }
        let scope = self.scope(scope, (!is_pattern).then(|| target.clone()));
        let inherited = self.plan.scopes[scope].permission;
        Row {
            ids: vec![RowId { entry, slot }],
            target,
            scope,
            permission: decided.level.map_or(inherited, |level| level.applied_to(inherited)),
            inherited,
            conflict: Vec::new(),
            is_removed: decided.is_removed,
            is_insisted: decided.is_insisted,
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

    fn scope(&mut self, scope: Scope, target: Option<Target>) -> usize {
        // Most plans have only a few, and comparing is far quicker than hashing.
        let is_same = |line: &ScopeLine| line.scope == scope && line.target == target;
        if let Some(index) = self.plan.scopes.iter().take(4).position(is_same) {
            return index;
        }
        let next = self.plan.scopes.len();
        let index = *self.scope_of.entry((scope.clone(), target.clone())).or_insert(next);
        if index == next {
            let inherited = scope.listed.unwrap_or(self.form.permission);
            let level = self.decisions.level(&scope);
            let permission = level.map_or(inherited, |level| level.applied_to(inherited));
            self.plan.scopes.push(ScopeLine { scope, target, permission, inherited });
        }
        index
    }

    /// Adds `row`, or joins it to the person's row for the same target. Returns that row's line.
    fn merge(&mut self, person: usize, row: Row, line: u32) -> Result<u32, TooMany> {
        let rows = &mut self.plan.people[person].rows;
        let key = (person, row.target.clone());
        let (index, first_line) = *self.row_of.entry(key).or_insert((rows.len(), line));
        match rows.get_mut(index) {
            Some(first) => {
                join(first, row);
                self.duplicates += 1;
            }
            None => rows.push(row),
        }
        if self.row_of.len() > BATCH_LIMIT {
            return Err(TooMany::Invitations);
        }
        if self.duplicates > DUPLICATE_LIMIT {
            return Err(TooMany::Duplicates);
        }
        Ok(first_line)
    }

    fn finish(mut self) -> Plan {
        for (address, id) in self.removed_and_held {
            if let Some(&index) = self.person_of.get(&address) {
                self.plan.people[index].is_removed = true;
                self.plan.people[index].entries.push(id);
            }
        }
        if !self.decisions.adds_form_targets {
            for person in &mut self.plan.people {
                person.overrides_form = misses_form_targets(person, self.form);
            }
        }
        self.plan
    }
}

/// The more careful of the two wins, and a difference in permission is for the admin to settle.
fn join(first: &mut Row, other: Row) {
    let mut asked = vec![first.permission, other.permission];
    asked.append(&mut first.conflict);
    first.conflict = Permission::ALL.into_iter().filter(|level| asked.contains(level)).collect();
    if first.conflict.len() == 1 || first.target.repository().is_none() {
        first.conflict.clear();
    }
    first.ids.extend(other.ids);
    first.permission = first.permission.min(other.permission);
    first.inherited = first.inherited.min(other.inherited);
    first.is_removed |= other.is_removed;
    first.is_insisted &= other.is_insisted;
}

fn misses_form_targets(person: &Person, form: &Form) -> bool {
    let is_missed = |form_target: &FormTarget| match form_target {
        FormTarget::Fixed(target) => person.rows.iter().all(|row| row.target != *target),
        FormTarget::WithColumns(_) => true,
    };
    let mut ids = person.rows.iter().flat_map(|row| &row.ids);
    ids.all(|id| id.slot == Slot::Own) && form.targets.iter().any(is_missed)
}

fn add_text(texts: &mut Vec<String>, text: &str) {
    if !text.is_empty() && texts.len() < TEXT_LIMIT && !texts.iter().any(|known| known == text) {
        texts.push(text.to_owned());
    }
}
