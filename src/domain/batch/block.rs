//! Refusals that will repeat: which rows each one blocks, and what the admin can do about it.

use std::sync::Arc;

use crate::domain::outcome::{Cause, Outcome};
use crate::domain::record::Record;
use crate::domain::step::{Organisation, Step, StepKind};
use crate::domain::target::Target;
use crate::domain::wording::count;

/// The rows that would meet the same refusal as the one that was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Of the same kind, for the same target.
    Target,
    /// Of the same kind, in the same workspace.
    Lane,
    /// Of the same kind, in any workspace.
    Kind,
    /// Invitations to the workspace's repositories and groups.
    WorkspaceInvitations,
}

impl Scope {
    /// `None` for a cause that says nothing certain about other rows.
    pub fn of(cause: Cause) -> Option<Self> {
        match cause {
            Cause::MissingScope
            | Cause::WrongCredentialKind
            | Cause::NoApiToken
            | Cause::OrganisationRouteOff => Some(Self::Kind),
            Cause::PlanLimit
            | Cause::NoSubscription
            | Cause::NoSeats
            | Cause::OrganisationKey
            | Cause::OrganisationKeyScoped
            | Cause::OrganisationNotFound => Some(Self::Lane),
            Cause::ManagedWorkspace => Some(Self::WorkspaceInvitations),
            _ => None,
        }
    }

    pub fn covers(self, refused: &Step, other: &Step) -> bool {
        let is_same_kind = refused.kind() == other.kind();
        let is_same_workspace = refused.target().workspace() == other.target().workspace();
        match self {
            Self::Target => is_same_kind && refused.target() == other.target(),
            Self::Lane => is_same_kind && is_same_workspace,
            Self::Kind => is_same_kind,
            Self::WorkspaceInvitations => is_same_workspace && other.uses_version_one(),
        }
    }
}

/// Whether a refusal could be about more than its own row, which shows only if it repeats.
pub fn may_repeat(cause: Cause) -> bool {
    cause.is_about_credentials()
        || matches!(cause, Cause::PermissionUnreadable | Cause::ProxyRefusal | Cause::OtherRefusal)
}

/// The rows of a batch that one cause blocks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub cause: Cause,
    /// With the words of the refusal.
    pub outcome: Outcome,
    pub rows: usize,
    kinds: Vec<StepKind>,
    /// The first few, in the order of the batch.
    targets: Vec<Target>,
    has_more_targets: bool,
    organisation: Option<Organisation>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Add or replace a credential.
    Connect,
    /// Invite the same people through the organisation.
    UseOrganisation,
    /// Its ID or its key.
    CorrectOrganisation(Organisation),
    /// Something to be done outside the panel, such as adding seats.
    Elsewhere,
}

impl Block {
    const TARGETS_NAMED: usize = 3;

    pub fn all(rows: &[Arc<Record>]) -> Vec<Self> {
        let mut blocks = Vec::<Self>::new();
        for row in rows {
            let Some(cause) = row.blocked_by() else { continue };
            let known = blocks.iter().position(|block| block.cause == cause);
            let position = known.unwrap_or_else(|| {
                blocks.push(Self::new(cause, row.outcome.clone()));
                blocks.len() - 1
            });
            blocks[position].add(&row.step);
        }
        blocks
    }

    pub fn remedy(&self) -> Remedy {
        match (self.cause, &self.organisation) {
            (Cause::ManagedWorkspace, _) => Remedy::UseOrganisation,
            (
                Cause::OrganisationNotFound | Cause::OrganisationKey | Cause::OrganisationKeyScoped,
                Some(organisation),
            ) => Remedy::CorrectOrganisation(organisation.clone()),
            (cause, _) if cause.is_about_credentials() => Remedy::Connect,
            _ => Remedy::Elsewhere,
        }
    }

    pub fn title(&self) -> String {
        let noun = match self.kinds[..] {
            [StepKind::DirectGrant] => "grant",
            [StepKind::AccessRemoval] => "removal",
            _ if self.kinds.contains(&StepKind::DirectGrant) => "row",
            _ => "invitation",
        };
        let targets: Vec<_> = self.targets.iter().map(Target::label).collect();
        let more = if self.has_more_targets { " and others" } else { "" };
        format!("{} blocked: {}{more}", count(self.rows, noun), targets.join(", "))
    }

    pub fn explanation(&self) -> String {
        let happened = self.cause.happened_and_next().0;
        format!("{happened} These rows would all be refused, so they stay in the queue.")
    }

    /// Unlike a cause alone, a block knows its kind of step, and so which credential it needs.
    pub fn advice(&self) -> String {
        if self.remedy() != Remedy::Connect {
            return self.cause.happened_and_next().1.to_owned();
        }
        let names_its_cause = Scope::of(self.cause).is_some();
        let rights = (!names_its_cause).then_some("Check that you are an admin there.");
        // These wait only because the grants that follow them could not be made.
        let kinds = self.kinds.iter().filter(|kind| **kind != StepKind::OrganisationInvitation);
        let credentials = kinds.map(|kind| kind.credential_advice());
        rights.into_iter().chain(credentials).collect::<Vec<_>>().join(" ")
    }

    fn new(cause: Cause, outcome: Outcome) -> Self {
        let (kinds, targets) = (Vec::new(), Vec::new());
        Self {
            cause,
            outcome,
            rows: 0,
            kinds,
            targets,
            has_more_targets: false,
            organisation: None,
        }
    }

    fn add(&mut self, step: &Step) {
        self.rows += 1;
        if !self.kinds.contains(&step.kind()) {
            self.kinds.push(step.kind());
        }
        if let (Step::OrganisationInvitation(organisation), None) = (step, &self.organisation) {
            self.organisation = Some(organisation.clone());
        }
        let target = step.target();
        if self.targets.contains(&target) {
            return;
        }
        if self.targets.len() < Self::TARGETS_NAMED {
            self.targets.push(target);
        } else {
            self.has_more_targets = true;
        }
    }
}
