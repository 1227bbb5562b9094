//! The review's counts. Every row is counted once: as an invitation, as a grant, or as not sent.

use std::collections::{BTreeMap, HashSet};

use super::action::{Action, Assessment, Skip};
use crate::domain::invite::plan::{Person, Plan, Row};
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Workspace;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    /// Those who get something.
    pub people: usize,
    pub people_listed: usize,
    pub targets: usize,
    pub has_groups: bool,
    pub invitations: usize,
    pub grants: usize,
    /// People to invite to the organisation before their grants, by workspace.
    pub enrolments: BTreeMap<Workspace, usize>,
    pub admins: usize,
    pub not_sent: usize,
    /// Among those not sent.
    pub already_sent: usize,
    pub in_unfinished_batches: usize,
    pub conflicts: usize,
    pub needing_token: usize,
    pub held: usize,
}

/// The rows of one of the plan's scopes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ScopeTotals {
    pub sent: usize,
    pub not_sent: usize,
    /// Among those sent: how many have each of [`Permission::ALL`] in place of the scope's.
    pub exceptions: [usize; 3],
    pub targets: usize,
}

pub(super) fn add_up<'a>(
    plan: &'a Plan,
    assessments: impl Iterator<Item = &'a [Assessment]>,
) -> (Totals, Vec<ScopeTotals>) {
    let mut totals =
        Totals { people_listed: plan.people.len(), held: plan.held.len(), ..Totals::default() };
    let mut scopes = vec![ScopeTotals::default(); plan.scopes.len()];
    let (mut targets, mut scope_targets) = (HashSet::new(), HashSet::new());
    for (person, assessments) in plan.people.iter().zip(assessments) {
        totals.people += usize::from(assessments.iter().any(Assessment::is_sent));
        for workspace in enrolments(person, assessments) {
            *totals.enrolments.entry(workspace.clone()).or_default() += 1;
        }
        for (row, assessment) in person.rows.iter().zip(assessments) {
            totals.add(row, &assessment.action);
            let (line, scope) = (&plan.scopes[row.scope], &mut scopes[row.scope]);
            scope.add(row, assessment, line.permission);
            let may_be_new = assessment.is_sent() && (scope.targets == 0 || line.target.is_none());
            if may_be_new && scope_targets.insert((row.scope, &row.target)) {
                scope.targets += 1;
                targets.insert(&row.target);
            }
        }
    }
    let has_groups = targets.iter().any(|target| target.repository().is_none());
    (Totals { targets: targets.len(), has_groups, ..totals }, scopes)
}

/// The workspaces whose organisation a person must be invited to, each once.
fn enrolments<'a>(person: &'a Person, assessments: &[Assessment]) -> Vec<&'a Workspace> {
    let mut workspaces = Vec::new();
    for (row, assessment) in person.rows.iter().zip(assessments) {
        if assessment.needs_enrolment() && !workspaces.contains(&row.target.workspace()) {
            workspaces.push(row.target.workspace());
        }
    }
    workspaces
}

impl Totals {
    pub fn enrolled(&self) -> usize {
        self.enrolments.values().sum()
    }

    pub fn is_nothing_sent(&self) -> bool {
        self.invitations + self.grants == 0
    }

    fn add(&mut self, row: &Row, action: &Action) {
        match action {
            Action::Skip(skip) => return self.add_skipped(skip),
            Action::Grant { .. } | Action::Enrol { .. } => self.grants += 1,
            _ => self.invitations += 1,
        }
        self.admins += usize::from(gives_admin(row));
    }

    fn add_skipped(&mut self, skip: &Skip) {
        self.not_sent += 1;
        match skip {
            Skip::Conflict => self.conflicts += 1,
            Skip::NeedsApiToken => self.needing_token += 1,
            Skip::Claimed(claim) if claim.status().is_open() => self.in_unfinished_batches += 1,
            Skip::Claimed(_) => self.already_sent += 1,
            _ => {}
        }
    }
}

impl ScopeTotals {
    fn add(&mut self, row: &Row, assessment: &Assessment, usual: Permission) {
        if !assessment.is_sent() {
            self.not_sent += 1;
            return;
        }
        self.sent += 1;
        for (count, permission) in self.exceptions.iter_mut().zip(Permission::ALL) {
            *count += usize::from(row.permission == permission && permission != usual);
        }
    }
}

pub(super) fn gives_admin(row: &Row) -> bool {
    row.permission == Permission::Admin && row.target.repository().is_some()
}
