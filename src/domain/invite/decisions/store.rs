//! All of a draft's decisions, and what each new one changes.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::decision::{Correction, Decision};
use super::entry::{EntryDecision, RowDecision};
use super::ids::{EntryId, Lists, RowId, Scope, Slot, Source};
use super::level::Level;
use super::matching::Fingerprint;
use crate::domain::list::entry::Entry;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;

/// Kept as of the last decision, and carried over to the present form by [`Self::following`]. So
/// the states that a text passes through while it is being edited cannot lose a decision.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Decisions {
    #[serde(with = "as_pairs")]
    pub(super) entries: HashMap<EntryId, EntryDecision>,
    pub(super) scopes: Vec<(Scope, Level)>,
    pub(super) renames: Vec<(Repository, Repository)>,
    pub adds_form_targets: bool,
    /// The typed list, and every name of a target, as they were at the last decision.
    pub(super) typed: Vec<Fingerprint>,
    pub(super) names: Vec<Arc<str>>,
}

impl Decisions {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
            && self.scopes.is_empty()
            && self.renames.is_empty()
            && !self.adds_form_targets
    }

    pub fn about(&self, entry: EntryId) -> Option<&EntryDecision> {
        self.entries.get(&entry)
    }

    pub fn level(&self, scope: &Scope) -> Option<Level> {
        self.scopes.iter().find(|(known, _)| known == scope).map(|(_, level)| *level)
    }

    pub fn new_name(&self, listed: &Repository) -> Option<&Repository> {
        self.renames.iter().find(|(from, _)| from == listed).map(|(_, to)| to)
    }

    /// `self` must be following `lists`.
    pub fn apply(&mut self, decision: Decision, lists: &Lists) {
        match decision {
            Decision::Correct(correction) => self.correct(&correction, lists),
            Decision::CorrectDomain { entries, domain } => {
                self.change(&entries, lists, &|decided, _| decided.correct_domain(&domain));
            }
            Decision::Include(entries) => self.change(&entries, lists, &EntryDecision::include),
            Decision::Remove { people, rows } => {
                self.change(&people, lists, &|decided, _| decided.is_removed = true);
                self.change_rows(&rows, lists, &|row, _| row.is_removed = true);
            }
            Decision::RestorePerson(entries) => {
                self.change(&entries, lists, &|decided, _| decided.is_removed = false);
            }
            Decision::RestoreRows(rows) => {
                self.change_rows(&rows, lists, &|row, _| row.is_removed = false);
            }
            Decision::SetRowLevels(levels) => {
                let (rows, levels): (Vec<_>, Vec<_>) = levels.into_iter().unzip();
                self.change_rows(&rows, lists, &|row, index| row.level = Some(levels[index]));
            }
            Decision::SetScopeLevel(scope, level) => self.set_level(scope, level),
            Decision::Insist(rows) => {
                self.change_rows(&rows, lists, &|row, _| row.is_insisted = true);
            }
            Decision::Rename { from, to } => self.rename(from, to),
            Decision::UndoRename(listed) => self.renames.retain(|(from, _)| *from != listed),
            Decision::AddFormTargets(adds) => self.adds_form_targets = adds,
        }
    }

    /// Nothing that was decided about one file applies to the next.
    pub fn forget_file(&mut self, form_names: &[Arc<str>]) {
        self.entries.retain(|entry, _| entry.source != Source::File);
        self.forget_list_choices(form_names);
    }

    /// For when the form's permission is lowered: the later word counts.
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

    pub(super) fn set_level(&mut self, scope: Scope, level: Level) {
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
        self.change(&correction.entries, lists, &|decided, entry| {
            let before = own_scope(decided);
            decided.correct(entry, correction);
            // With another repository the row leaves its scope, but not that scope's ceiling.
            let left = scopes.iter().find(|(scope, _)| Some(scope) == before.as_ref());
            if let Some((_, level)) = left.filter(|_| own_scope(decided) != before) {
                decided.row_mut(&Slot::Own).level.get_or_insert(level.ceiling());
            }
        });
    }

    fn change(
        &mut self,
        ids: &[EntryId],
        lists: &Lists,
        change: &dyn Fn(&mut EntryDecision, &Entry),
    ) {
        let ids: HashSet<_> = ids.iter().collect();
        for (id, entry) in lists.entries().filter(|(id, _)| ids.contains(id)) {
            change(self.entries.entry(id).or_insert_with(|| EntryDecision::about(entry)), entry);
        }
    }

    /// `change` is also told the index of the row in `rows`.
    fn change_rows(
        &mut self,
        rows: &[RowId],
        lists: &Lists,
        change: &dyn Fn(&mut RowDecision, usize),
    ) {
        let entries: Vec<_> = rows.iter().map(|row| row.entry).collect();
        self.change(&entries, lists, &|_, _| {});
        for (index, row) in rows.iter().enumerate() {
            if let Some(decided) = self.entries.get_mut(&row.entry) {
                change(decided.row_mut(&row.slot), index);
            }
        }
    }
}

fn own_scope(decided: &EntryDecision) -> Option<Scope> {
    let written = decided.written();
    let name = written.repository.parse::<Target>().ok()?.to_string().into();
    Some(Scope { name, listed: Permission::named(&written.permission) })
}

/// JSON has only strings for keys.
mod as_pairs {
    use std::collections::HashMap;

    use serde::{Deserialize, Deserializer, Serializer};

    use super::{EntryDecision, EntryId};

    type Map = HashMap<EntryId, EntryDecision>;

    pub fn serialize<S: Serializer>(map: &Map, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(map)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Map, D::Error> {
        Ok(Vec::<(EntryId, EntryDecision)>::deserialize(deserializer)?.into_iter().collect())
    }
}
