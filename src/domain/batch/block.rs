//! Refusals that will repeat: which changes each one blocks, and what the admin can do about it.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use crate::domain::history::outcome::{ErrorCause, Outcome};
use crate::domain::history::record::Record;
use crate::domain::history::step::{Organisation, Step, StepKind};
use crate::domain::values::target::Target;

/// Which other changes would be refused for the same reason as a refused one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockScope {
    /// Steps of the same kind for the same target.
    Target,
    /// Steps of the same kind in the same workspace.
    Queue,
    /// Steps of the same kind in any workspace.
    Kind,
    /// Invitations to the workspace's repositories and groups, and revocations there.
    WorkspaceInvitations,
}

impl BlockScope {
    /// Returns `None` for a cause that says nothing certain about other changes.
    pub fn of(cause: ErrorCause) -> Option<Self> {
        match cause {
            ErrorCause::MissingScope
            | ErrorCause::WrongCredentialKind
            | ErrorCause::NoApiToken
            | ErrorCause::RouteRetired
            | ErrorCause::OrganisationRouteOff => Some(Self::Kind),
            ErrorCause::PlanLimit
            | ErrorCause::NoSubscription
            | ErrorCause::NoSeats
            | ErrorCause::OrganisationKey
            | ErrorCause::OrganisationKeyScoped
            | ErrorCause::OrganisationNotFound => Some(Self::Queue),
            ErrorCause::ManagedWorkspace | ErrorCause::NoWorkspaceAccess => {
                Some(Self::WorkspaceInvitations)
            }
            _ => None,
        }
    }

    pub fn covers(self, refused: &Step, other: &Step) -> bool {
        let is_same_kind = refused.kind() == other.kind();
        let is_same_workspace = refused.target().workspace() == other.target().workspace();
        match self {
            Self::Target => is_same_kind && refused.target() == other.target(),
            Self::Queue => is_same_kind && is_same_workspace,
            Self::Kind => is_same_kind,
            Self::WorkspaceInvitations => is_same_workspace && other.uses_legacy_api(),
        }
    }
}

/// Whether a refusal might apply to other changes too. Only a repeat shows that it does.
pub fn may_repeat(cause: ErrorCause) -> bool {
    cause.is_about_credentials()
        || matches!(
            cause,
            ErrorCause::PermissionUnreadable | ErrorCause::ProxyRefusal | ErrorCause::OtherRefusal
        )
}

/// The changes of a batch that one cause blocks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub cause: ErrorCause,
    /// The first blocked change's outcome, which quotes the refusal.
    pub outcome: Outcome,
    pub changes: usize,
    pub kinds: IndexSet<StepKind>,
    pub targets: IndexSet<Target>,
    organisation: Option<Organisation>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Add or replace a credential.
    Connect,
    /// Invite the same people through the organisation.
    UseOrganisation,
    /// Correct the organisation's ID or API key.
    CorrectOrganisation(Organisation),
    /// Act outside the panel, for example by adding seats.
    Elsewhere,
}

impl Block {
    pub fn all(records: &[Arc<Record>]) -> Vec<Self> {
        let mut by_cause = IndexMap::<ErrorCause, Vec<&Record>>::new();
        for record in records {
            if let Some(cause) = record.blocked_by() {
                by_cause.entry(cause).or_default().push(record);
            }
        }
        by_cause.into_iter().map(|(cause, records)| Self::new(cause, &records)).collect()
    }

    fn new(cause: ErrorCause, records: &[&Record]) -> Self {
        let steps = || records.iter().map(|record| &record.step);
        Self {
            cause,
            outcome: records[0].outcome.clone(),
            changes: records.len(),
            kinds: steps().map(Step::kind).collect(),
            targets: steps().map(Step::target).collect(),
            organisation: steps().find_map(|step| match step {
                Step::OrganisationInvitation(organisation) => Some(organisation.clone()),
                _ => None,
            }),
        }
    }

    /// False for a bare refusal, which may be about the admin's rights or their credentials.
    pub fn names_its_cause(&self) -> bool {
        BlockScope::of(self.cause).is_some()
    }

    pub fn remedy(&self) -> Remedy {
        match (self.cause, &self.organisation) {
            (ErrorCause::ManagedWorkspace, _) => Remedy::UseOrganisation,
            (
                ErrorCause::OrganisationNotFound
                | ErrorCause::OrganisationKey
                | ErrorCause::OrganisationKeyScoped,
                Some(organisation),
            ) => Remedy::CorrectOrganisation(organisation.clone()),
            (cause, _) if cause.is_about_credentials() => Remedy::Connect,
            _ => Remedy::Elsewhere,
        }
    }
}
