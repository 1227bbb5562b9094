//! People × targets: expands a list by the form's choices, merges duplicates and applies the
//! admin's corrections. Every entry ends up in a row, merged or held.

use std::collections::{HashMap, HashSet, hash_map};
use std::sync::Arc;

use super::BATCH_LIMIT;
use super::address::Address;
use super::entry::{Entry, Hold, Invitee, Written};
use super::permission::Permission;
use super::target::{Pair, Target};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    pub rows: Vec<Row>,
    pub merged: Vec<Merged>,
    pub held: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub line: u32,
    pub written: Arc<Written>,
    pub note: Option<String>,
    pub address: Address,
    pub target: Target,
    /// Without meaning for a group, which carries its own access.
    pub permission: Permission,
    /// Every permission that the list asks for, if it asks for several and nobody has chosen.
    pub conflict: Vec<Permission>,
    pub removed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Merged {
    pub line: u32,
    pub address: Address,
    pub into_line: u32,
}

/// What the admin changed in the review. Keyed by content, not by position, so that it still
/// applies to the right people after the list is edited.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Amendments {
    corrections: HashMap<Arc<Written>, Written>,
    permissions: HashMap<Pair, Permission>,
    removed: HashSet<Pair>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("That makes more than 10,000 invitations, the most that one batch takes. Split the list.")]
pub struct TooMany;

impl Amendments {
    /// Replaces an entry, and lifts any hold that was only a doubt.
    pub fn correct(&mut self, original: Arc<Written>, corrected: Written) {
        self.corrections.insert(original, corrected);
    }

    /// The text that now stands for `original`.
    pub fn current<'a>(&'a self, original: &'a Written) -> &'a Written {
        self.corrections.get(original).unwrap_or(original)
    }

    pub fn set_permission(&mut self, pair: Pair, permission: Permission) {
        self.permissions.insert(pair, permission);
    }

    pub fn set_removed(&mut self, pair: Pair, removed: bool) {
        if removed {
            self.removed.insert(pair);
        } else {
            self.removed.remove(&pair);
        }
    }

    fn reading(&self, entry: &Entry) -> Result<Invitee, Hold> {
        self.corrections.get(&entry.written).map_or_else(|| entry.reading.clone(), Written::read)
    }
}

impl Row {
    pub fn pair(&self) -> Pair {
        (self.address.clone(), self.target.clone())
    }

    fn also_wants(&mut self, permission: Permission) {
        if permission != self.permission && self.target.repository().is_some() {
            self.conflict.extend([self.permission, permission]);
            self.conflict.sort();
            self.conflict.dedup();
        }
    }
}

impl Plan {
    /// `targets` and `permission` come from the form, and apply where an entry has none of its own.
    pub fn build<'a>(
        entries: impl IntoIterator<Item = &'a Entry>,
        targets: &[Target],
        permission: Permission,
        amendments: &Amendments,
    ) -> Result<Self, TooMany> {
        let mut plan = Self::default();
        let mut row_of = HashMap::new();
        // Catching repeated entries before expanding them keeps the work linear in the list.
        let mut first_line = HashMap::new();
        for entry in entries {
            let reading = amendments.reading(entry).and_then(|invitee| {
                let has_target = invitee.target.is_some() || !targets.is_empty();
                if has_target { Ok(invitee) } else { Err(Hold::NoTarget) }
            });
            let invitee = match reading {
                Ok(invitee) => invitee,
                Err(hold) => {
                    plan.held.push(Entry { reading: Err(hold), ..entry.clone() });
                    continue;
                }
            };
            let into_line = match first_line.entry(invitee.clone()) {
                hash_map::Entry::Occupied(first) => Some(*first.get()),
                hash_map::Entry::Vacant(first) => {
                    first.insert(entry.line);
                    plan.expand(entry, &invitee, targets, permission, &mut row_of)?
                }
            };
            if let Some(into_line) = into_line {
                plan.merged.push(Merged { line: entry.line, address: invitee.address, into_line });
            }
        }
        plan.amend(&row_of, amendments);
        Ok(plan)
    }

    /// Adds an entry's rows. If it added none, returns the line that had covered it already.
    fn expand(
        &mut self,
        entry: &Entry,
        invitee: &Invitee,
        targets: &[Target],
        permission: Permission,
        row_of: &mut HashMap<Pair, usize>,
    ) -> Result<Option<u32>, TooMany> {
        let permission = invitee.permission.unwrap_or(permission);
        let targets = invitee.target.as_ref().map_or(targets, std::slice::from_ref);
        let (rows_before, mut covered_by) = (self.rows.len(), None);
        for target in targets {
            let next = self.rows.len();
            let index = *row_of.entry((invitee.address.clone(), target.clone())).or_insert(next);
            if let Some(row) = self.rows.get_mut(index) {
                row.also_wants(permission);
                covered_by = Some(row.line);
            } else if next == BATCH_LIMIT {
                return Err(TooMany);
            } else {
                self.rows.push(Row {
                    line: entry.line,
                    written: entry.written.clone(),
                    note: entry.note.clone(),
                    address: invitee.address.clone(),
                    target: target.clone(),
                    permission,
                    conflict: Vec::new(),
                    removed: false,
                });
            }
        }
        Ok(covered_by.filter(|_| self.rows.len() == rows_before))
    }

    fn amend(&mut self, row_of: &HashMap<Pair, usize>, amendments: &Amendments) {
        for (pair, &permission) in &amendments.permissions {
            if let Some(&index) = row_of.get(pair) {
                self.rows[index].permission = permission;
                self.rows[index].conflict.clear();
            }
        }
        for &index in amendments.removed.iter().filter_map(|pair| row_of.get(pair)) {
            self.rows[index].removed = true;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{entries, targets};

    fn build(list: &[&str], form: &str, amendments: &Amendments) -> Plan {
        Plan::build(&entries(list), &targets(form), Permission::Read, amendments).unwrap()
    }

    fn rows(plan: &Plan) -> Vec<String> {
        let kept = plan.rows.iter().filter(|row| !row.removed);
        kept.map(|row| format!("{} {} {}", row.address, row.target, row.permission)).collect()
    }

    #[test]
    fn a_row_overrides_the_form() {
        let list = ["ana@example.com", "ben@example.com,acme/ops", "cy@example.com,,write"];
        let plan = build(&list, "acme/api acme/web", &Amendments::default());
        assert_eq!(
            rows(&plan),
            [
                "ana@example.com acme/api read",
                "ana@example.com acme/web read",
                "ben@example.com acme/ops read",
                "cy@example.com acme/api write",
                "cy@example.com acme/web write",
            ]
        );
    }

    #[test]
    fn duplicates_merge_and_conflicts_wait_for_an_answer() {
        let list = ["Ana@example.com", "ana@EXAMPLE.com", "ana@example.com,acme/api,admin"];
        let mut amendments = Amendments::default();
        let plan = build(&list, "acme/api", &amendments);
        assert_eq!(
            plan.merged.iter().map(|m| (m.line, m.into_line)).collect::<Vec<_>>(),
            [(2, 1), (3, 1)]
        );
        assert_eq!(plan.rows[0].conflict, [Permission::Read, Permission::Admin]);

        amendments.set_permission(plan.rows[0].pair(), Permission::Write);
        let plan = build(&list, "acme/api", &amendments);
        assert_eq!(rows(&plan), ["Ana@example.com acme/api write"]);
        assert_eq!(plan.rows[0].conflict, []);
    }

    #[test]
    fn amendments_follow_the_person_when_the_list_changes() {
        let mut amendments = Amendments::default();
        let plan = build(&["ana@example.com", "ben@example"], "acme/api", &amendments);
        amendments.set_removed(plan.rows[0].pair(), true);
        amendments.correct(plan.held[0].written.clone(), Written::address("ben@example.com"));

        let plan =
            build(&["cy@example.com", "ben@example", "ANA@example.com"], "acme/api", &amendments);
        assert_eq!(rows(&plan), ["cy@example.com acme/api read", "ben@example.com acme/api read"]);
    }

    #[test]
    fn an_entry_with_nowhere_to_go_is_held() {
        let plan = build(&["ana@example.com"], "", &Amendments::default());
        assert_eq!(plan.held[0].reading, Err(Hold::NoTarget));
    }

    #[test]
    fn the_limit_counts_people_times_targets() {
        let list: Vec<_> = (0..5_001).map(|n| format!("p{n}@example.com")).collect();
        let list = entries(&list.iter().map(String::as_str).collect::<Vec<_>>());
        let size = |list: &[Entry]| {
            Plan::build(
                list,
                &targets("acme/api acme/web"),
                Permission::Read,
                &Amendments::default(),
            )
            .map(|plan| plan.rows.len())
        };
        assert_eq!(size(&list[1..]), Ok(10_000));
        assert_eq!(size(&list), Err(TooMany));
    }
}
