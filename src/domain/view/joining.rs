//! Where a record stands by its last check, in words.

use crate::domain::Millis;
use crate::domain::access::joining::CheckReport;
use crate::domain::history::check::{CannotTellReason, Finding};
use crate::domain::history::ledger::Removals;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::{count, duration};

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
                (joining.label(), format!("{has} That may have been so without this change."))
            }
            Some(Finding::NotYet) => (joining.label(), age),
            Some(Finding::CannotTell(reason @ CannotTellReason::OtherAddress)) => {
                ("Not with this address", format!("{age} {}", doubt_explanation(reason)))
            }
            Some(Finding::CannotTell(reason)) => {
                (joining.label(), doubt_explanation(reason).into())
            }
        };
        Some(Self { joining, label, detail })
    }
}

/// Of some of a batch's rows.
pub fn doubt_summary(reason: CannotTellReason) -> &'static str {
    match reason {
        CannotTellReason::NotWorkspaceAdmin => {
            "For some it cannot be told, because that takes a workspace admin."
        }
        CannotTellReason::OtherAddress => "Some of the rest may have joined under another address.",
        CannotTellReason::LookupFailed => "For some the look-up failed.",
    }
}

/// Of one row.
pub fn doubt_explanation(reason: CannotTellReason) -> &'static str {
    match reason {
        CannotTellReason::NotWorkspaceAdmin => {
            "Only a workspace admin can look people up by address."
        }
        CannotTellReason::OtherAddress => {
            "Someone whom history does not know has this access, so they may have joined under another address."
        }
        CannotTellReason::LookupFailed => "The look-up failed.",
    }
}

/// What the rows themselves do not show.
pub fn check_remarks(report: &CheckReport) -> Vec<String> {
    let mut remarks = Vec::new();
    if report.settled > 0 {
        remarks.push(format!("{} did arrive after all.", count(report.settled, "unknown change")));
    }
    remarks.extend_from_slice(&report.problems);
    if report.unreached > 0 {
        let rows = count(report.unreached, "change");
        remarks
            .push(format!("The check stopped with {rows} to go. The next one begins with those."));
    }
    remarks
}
