//! Everything beside the plan that a review depends on.

use indexmap::IndexSet;

use super::past::PastChanges;
use super::routes::Routes;
use super::section::Consent;
use crate::domain::Millis;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::record::Task;
use crate::domain::history::step::StepKind;

/// The facts from outside the draft that a review uses.
#[derive(Clone, Copy)]
pub struct ReviewContext<'a> {
    pub past: &'a PastChanges,
    pub snapshot: &'a Snapshot,
    pub abilities: Abilities,
    /// An empty list allows every domain.
    pub allowed_domains: &'a [String],
}

/// What the credentials at hand can do, as far as is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Abilities {
    pub can_grant: bool,
    pub can_remove: bool,
    pub can_change_projects: bool,
    pub can_invite_to_groups: bool,
}

impl Default for Abilities {
    fn default() -> Self {
        Self {
            can_grant: true,
            can_remove: true,
            can_change_projects: true,
            can_invite_to_groups: true,
        }
    }
}

/// The admin's choices that apply to many changes at once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choices {
    pub routes: Routes,
    /// Whether members get an invitation too, in place of being given access.
    pub mail_members: bool,
    /// Send again what history showed as sent by this time, but nothing that was sent later.
    pub repeat_until: Option<Millis>,
    /// Whether "Match this list" is on.
    pub is_matching: bool,
    /// The lines that the admin has ticked, of those that wait for a tick.
    pub consents: IndexSet<Consent>,
}

impl Abilities {
    /// The kind of the first of `tasks` that the credentials are known to be unable to make.
    pub fn first_refused(self, tasks: &[Task]) -> Option<StepKind> {
        tasks.iter().map(|task| task.step.kind()).find(|kind| !self.allow(*kind))
    }

    /// False only if the credentials are known to be unable to make a step of this kind.
    pub fn allow(self, kind: StepKind) -> bool {
        match kind {
            StepKind::DirectGrant | StepKind::PermissionChange => self.can_grant,
            StepKind::AccessRemoval => self.can_remove,
            StepKind::ProjectGrant => self.can_grant && self.can_change_projects,
            StepKind::ProjectRemoval => self.can_remove && self.can_change_projects,
            StepKind::GroupInvitation
            | StepKind::GroupAddition
            | StepKind::GroupRemoval
            | StepKind::Revocation => self.can_invite_to_groups,
            StepKind::RepositoryInvitation | StepKind::OrganisationInvitation | StepKind::Stop => {
                true
            }
        }
    }
}
