//! Where a row stands by its last check, and which rows a check is for.

use std::sync::Arc;

use crate::domain::Millis;
use crate::domain::check::{CannotTellReason, Finding};
use crate::domain::ledger::{Ledger, Removals};
use crate::domain::outcome::Status;
use crate::domain::permission::Permission;
use crate::domain::record::Record;
use crate::domain::repository::Workspace;
use crate::domain::step::StepKind;
use crate::domain::wording::duration;

/// A person with several rows counts under the last of these that any of them is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Joining {
    Removed,
    NotChecked,
    Joined,
    CannotTell,
    NotYet,
}

/// For one row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JoiningNote {
    pub joining: Joining,
    pub label: &'static str,
    pub detail: String,
}

/// Those of `records` that a check has something to say about.
pub fn followed<'a>(
    records: impl IntoIterator<Item = &'a Arc<Record>>,
    removals: &Removals,
) -> Vec<Arc<Record>> {
    let is_followed =
        |record: &&Arc<Record>| record.may_give_access() && !removals.have_ended(record);
    records.into_iter().filter(is_followed).cloned().collect()
}

/// The followed rows of all history that may still change: not those known to have joined.
pub fn outstanding(ledger: &Ledger) -> Vec<Arc<Record>> {
    followed(ledger.all().filter(|record| !record.has_joined()), &ledger.removals())
}

/// The outstanding invitations to a workspace that Bitbucket has no list of, newest first.
pub fn outstanding_in(ledger: &Ledger, workspace: &Workspace) -> Vec<Arc<Record>> {
    let mut records = outstanding(ledger);
    records.retain(|record| {
        matches!(
            record.step.kind(),
            StepKind::RepositoryInvitation | StepKind::OrganisationInvitation
        ) && record.step.target().workspace() == workspace
    });
    records.reverse();
    records
}

impl Joining {
    pub const SHOWN: [Self; 5] =
        [Self::Joined, Self::NotYet, Self::CannotTell, Self::NotChecked, Self::Removed];

    /// `None` for a row that gave nothing to join.
    pub fn of(record: &Record, removals: &Removals) -> Option<Self> {
        record.may_give_access().then(|| match record.check.map(|check| check.finding) {
            _ if removals.have_ended(record) => Self::Removed,
            None => Self::NotChecked,
            Some(Finding::Joined { .. }) => Self::Joined,
            Some(finding) if finding.is_outstanding() => Self::NotYet,
            Some(_) => Self::CannotTell,
        })
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Removed => "Access removed",
            Self::NotChecked => "Not checked",
            Self::Joined => "Joined",
            Self::CannotTell => "Cannot tell",
            Self::NotYet => "Not yet",
        }
    }
}

impl JoiningNote {
    pub fn of(record: &Record, removals: &Removals, now: Millis) -> Option<Self> {
        let joining = Joining::of(record, removals)?;
        let verb = if record.status() == Status::Unknown { "Tried" } else { "Invited" };
        let age = format!("{verb} {} ago.", duration(now.saturating_sub(record.updated_at)));
        let has = |access: Permission| format!("{} access now.", access.label());
        let finding =
            record.check.map(|check| check.finding).filter(|_| joining != Joining::Removed);
        let (label, detail) = match finding {
            None => (joining.label(), String::new()),
            Some(Finding::Joined { access: Some(access) }) => (joining.label(), has(access)),
            Some(Finding::Joined { .. }) if record.step.repository().is_none() => {
                (joining.label(), String::new())
            }
            Some(Finding::Joined { .. }) => {
                (joining.label(), "No access to this repository was found.".into())
            }
            Some(Finding::Unproven { access }) => {
                let has = access.map_or("They are in.".into(), has);
                (joining.label(), format!("{has} That may have been so without this row."))
            }
            Some(Finding::NotYet) => (joining.label(), age),
            Some(Finding::CannotTell(reason @ CannotTellReason::OtherAddress)) => {
                ("Not with this address", format!("{age} {}", reason.explanation()))
            }
            Some(Finding::CannotTell(reason)) => (joining.label(), reason.explanation().into()),
        };
        Some(Self { joining, label, detail })
    }
}

impl CannotTellReason {
    /// Of some of a batch's rows.
    pub fn summary(self) -> &'static str {
        match self {
            Self::NotWorkspaceAdmin => {
                "For some it cannot be told, because that takes a workspace admin."
            }
            Self::OtherAddress => "Some of the rest may have joined under another address.",
            Self::LookupFailed => "For some the look-up failed.",
        }
    }

    /// Of one row.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::NotWorkspaceAdmin => "Only a workspace admin can look people up by address.",
            Self::OtherAddress => {
                "Someone whom history does not know has this access, so they may have joined under another address."
            }
            Self::LookupFailed => "The look-up failed.",
        }
    }
}
