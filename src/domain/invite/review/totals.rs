//! What the ticked lines add up to.

use indexmap::{IndexMap, IndexSet};

use super::action::Action;
use super::left_out::LeftOutReason;
use super::line::Line;
use super::section::Section;
use crate::domain::history::step::StepKind;
use crate::domain::values::repository::Workspace;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    /// These five count people. Someone who is mailed and also loses something counts twice.
    pub invited: usize,
    pub given: usize,
    pub moved: usize,
    pub lowered: usize,
    pub removed: usize,
    /// People to invite to the organisation before they are given access, by workspace.
    pub newcomers: IndexMap<Workspace, usize>,
    /// The repositories and groups on which access is given at once.
    pub targets: usize,
    /// The remaining fields count changes.
    pub invitations: usize,
    pub grants: usize,
    pub removals: usize,
    pub admins: usize,
    /// The changes that only history keeps from being sent.
    pub already_sent: usize,
    pub conflicts: usize,
    pub needing_token: usize,
}

impl Totals {
    pub(super) fn of(lines: &[Line]) -> Self {
        let (mut totals, mut targets) = (Self::default(), IndexSet::new());
        for line in lines {
            if line.listed.as_ref().is_some_and(|person| person.is_left_out) {
                continue;
            }
            let mut workspaces = IndexSet::new();
            for (change, assessment) in line.changes() {
                match &assessment.action {
                    Action::LeaveOut(reason) => totals.add_reason(reason),
                    _ if !line.is_ticked => {}
                    Action::Grant { .. } | Action::InviteToOrganisation { .. } => {
                        totals.grants += 1;
                        targets.insert(&change.target);
                        workspaces.extend(
                            assessment.is_for_newcomer().then(|| change.target.workspace()),
                        );
                    }
                    _ => totals.invitations += 1,
                }
            }
            for workspace in workspaces {
                *totals.newcomers.entry(workspace.clone()).or_default() += 1;
            }
            if line.is_ticked {
                totals.add_person(line);
            }
        }
        Self { targets: targets.len(), ..totals }
    }

    pub fn newcomer_count(&self) -> usize {
        self.newcomers.values().sum()
    }

    fn add_person(&mut self, line: &Line) {
        let removals = &line.extra.removals;
        self.removals += removals.len();
        self.admins += line.gains().filter(|(change, _)| change.gives_admin()).count();
        if line.section == Section::Move {
            return self.moved += 1;
        }
        if line.is_mailed() {
            self.invited += 1;
        } else if line.has_gains() {
            self.given += 1;
        }
        if removals.iter().any(|removal| removal.kind() != StepKind::PermissionChange) {
            self.removed += 1;
        } else if !removals.is_empty() {
            self.lowered += 1;
        }
    }

    fn add_reason(&mut self, reason: &LeftOutReason) {
        match reason {
            LeftOutReason::Conflict => self.conflicts += 1,
            LeftOutReason::NeedsApiToken => self.needing_token += 1,
            LeftOutReason::Claimed(sent_record) if !sent_record.status().is_open() => {
                self.already_sent += 1
            }
            _ => {}
        }
    }
}
