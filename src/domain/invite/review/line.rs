//! One person's line in the review: its section, and whether it is ticked.

use std::sync::Arc;

use indexmap::IndexSet;

use super::action::{Action, Assessment};
use super::extra::ExtraAccess;
use super::left_out::LeftOutReason;
use super::section::{Consent, Section};
use crate::domain::history::record::{RecordId, Task};
use crate::domain::history::step::Step;
use crate::domain::invite::decisions::{ChangeId, TargetSlot};
use crate::domain::invite::plan::{Change, LeftOutRow, Plan, PlannedPerson};
use crate::domain::values::address_warning::AddressWarning;
use crate::domain::values::permission::Permission;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    pub section: Section,
    /// A line has a listed person, a row that is left out, or neither if the list does not have them.
    pub listed: Option<Arc<PlannedPerson>>,
    pub row: Option<Arc<LeftOutRow>>,
    pub warnings: Vec<AddressWarning>,
    pub extra: ExtraAccess,
    pub is_ticked: bool,
    /// The assessment of each of the listed person's changes, in the same order.
    pub(super) assessments: Vec<Assessment>,
}

impl Line {
    pub fn changes(&self) -> impl Iterator<Item = (&Change, &Assessment)> {
        self.listed.iter().flat_map(|person| &person.changes).zip(&self.assessments)
    }

    /// The changes that are sent if the line is ticked.
    pub fn gains(&self) -> impl Iterator<Item = (&Change, &Assessment)> {
        self.changes().filter(|(_, assessment)| assessment.is_sent())
    }

    pub fn has_gains(&self) -> bool {
        self.assessments.iter().any(Assessment::is_sent)
    }

    pub fn has_tick(&self) -> bool {
        self.has_gains() || !self.extra.removals.is_empty()
    }

    pub fn is_mailed(&self) -> bool {
        self.assessments.iter().any(|found| found.action.is_invitation() || found.is_for_newcomer())
    }

    pub fn loses_admin(&self) -> bool {
        self.extra.removals.iter().any(|removal| {
            matches!(
                removal,
                Step::AccessRemoval { permission: Permission::Admin, .. }
                    | Step::PermissionChange { from: Permission::Admin, .. }
            )
        })
    }

    /// The tasks that give this person access.
    pub fn tasks(&self) -> impl Iterator<Item = Task> {
        self.changes().filter_map(|(change, found)| found.task(self.listed.as_ref()?, change))
    }

    /// `None` if the line is ticked in advance.
    pub fn consent(&self) -> Option<Consent> {
        let has_removals = !self.extra.removals.is_empty() && self.section != Section::Move;
        if !has_removals && !self.assessments.iter().any(Assessment::mails_unchecked_member) {
            return None;
        }
        let removals =
            self.extra.removals.iter().map(|removal| self.extra.person.task(removal.clone()));
        Some(Consent(self.section.clone(), self.tasks().chain(removals).collect()))
    }

    /// The changes that the admin has yet to agree to give back, each with the record that shows why.
    pub fn to_give_back(&self) -> Vec<(ChangeId, RecordId)> {
        let mut waiting = Vec::new();
        for (change, assessment) in self.gains() {
            let record = assessment.taken_away.as_ref().map(|record| &record.id);
            if let Some(record) = record.filter(|id| change.undoes.as_ref() != Some(id)) {
                waiting.extend(change.ids.iter().map(|id| (id.clone(), record.clone())));
            }
        }
        waiting
    }

    pub(super) fn set_tick(&mut self, given: &IndexSet<Consent>) {
        self.is_ticked = self.has_tick()
            && !self.listed.as_ref().is_some_and(|person| person.is_left_out)
            && self.to_give_back().is_empty()
            && self.consent().is_none_or(|consent| given.contains(&consent));
    }

    /// Whether some change is neither sent nor there already.
    pub(super) fn is_partly_left_out(&self) -> bool {
        self.assessments.iter().any(|found| !found.is_sent() && !found.is_unchanged)
    }

    pub(super) fn section_of_listed(&self, plan: &Plan) -> Section {
        if self.gains().any(|(_, found)| found.taken_away.is_some()) {
            Section::GiveBack
        } else if self.assessments.iter().any(|found| found.is_unchecked) {
            Section::Unchecked
        } else if !self.extra.removals.is_empty() {
            if self.is_move(plan) { Section::Move } else { Section::Extra }
        } else if self.is_mailed() {
            Section::Invite
        } else if self.has_gains() {
            Section::Give
        } else if self.is_partly_left_out() {
            Section::LeftOut
        } else if !self.extra.invitations.is_empty() {
            Section::StillInvited
        } else {
            Section::Unchanged
        }
    }

    /// Whether they swap repositories, and have all that the list gives them as soon as the batch has
    /// run. A repository that the form gives to everyone is nobody's new place.
    fn is_move(&self, plan: &Plan) -> bool {
        let is_new_place = |(change, found): (&Change, &Assessment)| {
            let is_own =
                plan.scopes[change.scope].target.is_none() || change.ids[0].slot == TargetSlot::Own;
            is_own && change.target.repository().is_some() && found.current.is_none()
        };
        let is_at_once = |found: &Assessment| {
            matches!(
                found.action,
                Action::Grant { .. }
                    | Action::LeaveOut(LeftOutReason::HasAccess(_) | LeftOutReason::InGroup)
            )
        };
        self.gains().any(is_new_place)
            && self.assessments.iter().all(is_at_once)
            && self
                .extra
                .removals
                .iter()
                .all(|removal| matches!(removal, Step::AccessRemoval { .. }))
            && !self.loses_admin()
    }
}
