//! The review's counts. Each change counts once: as an invitation, as direct access, as unchanged or as
//! left out.

use std::collections::{BTreeMap, HashSet};

use indexmap::IndexSet;

use super::action::{Action, Assessment};
use super::left_out::LeftOutReason;
use crate::domain::invite::plan::{Change, Plan, PlannedPerson};
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Workspace;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    /// The people with at least one change that will be sent.
    pub people: usize,
    pub people_listed: usize,
    pub targets: usize,
    pub has_groups: bool,
    pub invitations: usize,
    pub grants: usize,
    /// People to invite to the organisation before they are given access, by workspace.
    pub newcomers: BTreeMap<Workspace, usize>,
    pub admins: usize,
    /// The changes that only history keeps from being sent. Most of them are unchanged.
    pub already_sent: usize,
    pub changes_left_out: usize,
    /// This count and the next two are parts of `changes_left_out`.
    pub in_unfinished_batches: usize,
    pub conflicts: usize,
    pub needing_token: usize,
    pub rows_left_out: usize,
}

/// The counts for one of the plan's scopes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ScopeTotals {
    pub sent: usize,
    pub unchanged: usize,
    pub changes_left_out: usize,
    /// For each of [`Permission::ALL`], how many changes are sent with it in place of the scope's.
    pub exceptions: [usize; 3],
    pub targets: usize,
}

pub(super) fn add_up<'a>(
    plan: &'a Plan,
    assessments: impl Iterator<Item = &'a [Assessment]>,
) -> (Totals, Vec<ScopeTotals>) {
    let mut totals = Totals {
        people_listed: plan.people.len(),
        rows_left_out: plan.left_out.len(),
        ..Totals::default()
    };
    let mut scopes = vec![ScopeTotals::default(); plan.scopes.len()];
    let (mut targets, mut scope_targets) = (HashSet::new(), HashSet::new());
    for (person, assessments) in plan.people.iter().zip(assessments) {
        totals.people += usize::from(assessments.iter().any(Assessment::is_sent));
        for workspace in newcomers(person, assessments) {
            *totals.newcomers.entry(workspace.clone()).or_default() += 1;
        }
        for (change, assessment) in person.changes.iter().zip(assessments) {
            totals.add(change, assessment);
            let (line, scope) = (&plan.scopes[change.scope], &mut scopes[change.scope]);
            scope.add(change, assessment, line.permission);
            let may_be_new = assessment.is_sent() && (scope.targets == 0 || line.target.is_none());
            if may_be_new && scope_targets.insert((change.scope, &change.target)) {
                scope.targets += 1;
                targets.insert(&change.target);
            }
        }
    }
    let has_groups = targets.iter().any(|target| target.repository().is_none());
    (Totals { targets: targets.len(), has_groups, ..totals }, scopes)
}

/// The workspaces whose organisation a person must be invited to, each once.
fn newcomers<'a>(person: &'a PlannedPerson, assessments: &[Assessment]) -> IndexSet<&'a Workspace> {
    let changes = person.changes.iter().zip(assessments);
    let of_newcomer = changes.filter(|(_, assessment)| assessment.is_for_newcomer());
    of_newcomer.map(|(change, _)| change.target.workspace()).collect()
}

impl Totals {
    pub fn newcomer_count(&self) -> usize {
        self.newcomers.values().sum()
    }

    /// Rows that make no change at all, and changes that will not be sent.
    pub fn left_out(&self) -> usize {
        self.rows_left_out + self.changes_left_out
    }

    pub fn is_nothing_sent(&self) -> bool {
        self.invitations + self.grants == 0
    }

    fn add(&mut self, change: &Change, assessment: &Assessment) {
        match &assessment.action {
            Action::LeaveOut(reason) => {
                self.changes_left_out += usize::from(!assessment.is_unchanged);
                return self.add_reason(reason);
            }
            Action::Grant { .. } | Action::InviteToOrganisation { .. } => self.grants += 1,
            _ => self.invitations += 1,
        }
        self.admins += usize::from(gives_admin(change));
    }

    fn add_reason(&mut self, reason: &LeftOutReason) {
        match reason {
            LeftOutReason::Conflict => self.conflicts += 1,
            LeftOutReason::NeedsApiToken => self.needing_token += 1,
            LeftOutReason::Claimed(claim) if claim.status().is_open() => {
                self.in_unfinished_batches += 1
            }
            LeftOutReason::Claimed(_) => self.already_sent += 1,
            _ => {}
        }
    }
}

impl ScopeTotals {
    fn add(&mut self, change: &Change, assessment: &Assessment, usual: Permission) {
        if !assessment.is_sent() {
            self.unchanged += usize::from(assessment.is_unchanged);
            self.changes_left_out += usize::from(!assessment.is_unchanged);
            return;
        }
        self.sent += 1;
        for (count, permission) in self.exceptions.iter_mut().zip(Permission::ALL) {
            *count += usize::from(change.permission == permission && permission != usual);
        }
    }
}

pub(super) fn gives_admin(change: &Change) -> bool {
    change.permission == Permission::Admin && change.target.repository().is_some()
}
