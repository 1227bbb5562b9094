//! One change that the admin is asked to confirm.

use super::person::Person;
use super::source::Source;
use crate::domain::history::step::{Step, StepKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProposedChange {
    pub person: Person,
    pub step: Step,
    /// What the step is about, where the change follows from a reading.
    pub source: Option<Source>,
    /// Why the change is left out unless the admin includes it.
    pub warning: Option<ChangeWarning>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChangeWarning {
    /// The batch that is being taken back may not be where their access came from.
    MayPredateBatch,
    /// They have another permission than the batch gave, so someone has set it since.
    DiffersFromBatch,
    /// When many people are removed at once, the repository's admins are seldom meant to be among them.
    Admin,
    /// Revoking is by address, so it would also end invitations that were not asked about.
    OtherGroups,
    /// An earlier attempt may have worked, and they may have been given the access again since.
    MayBeGivenBack,
}

impl ProposedChange {
    /// What is lost or changed, and a few words more about it.
    pub fn label_and_detail(&self) -> (String, String) {
        match (&self.source, self.step.kind()) {
            (
                Some(source),
                StepKind::GroupRemoval | StepKind::ProjectRemoval | StepKind::Revocation,
            ) => (source.label(), source.summary()),
            (_, StepKind::AccessRemoval | StepKind::PermissionChange) => {
                (self.step.subject(), "Direct access".into())
            }
            _ => (self.step.subject(), String::new()),
        }
    }
}

impl ChangeWarning {
    pub fn sentence(self) -> &'static str {
        match self {
            Self::MayPredateBatch => "They may have had access without this batch.",
            Self::DiffersFromBatch => "This is not the permission that the batch gave.",
            Self::Admin => "They are an admin here.",
            Self::OtherGroups => "This also revokes their invitation to other groups.",
            Self::MayBeGivenBack => {
                "The first attempt may have worked, and they may have been given this again since."
            }
        }
    }
}
