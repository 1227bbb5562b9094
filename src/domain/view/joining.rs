//! Where a record stands by its last check, in words.

use crate::domain::Millis;
use crate::domain::access::joining::{CheckReport, is_followed};
use crate::domain::history::check::{CannotTellReason, Finding};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::values::phrase::{count, duration};

pub const IF_NO_MAIL_CAME: &str = "If the mail never came, have them look in spam for one from \
    id.atlassian.net, and turn on “Product Invitations” in their Atlassian email preferences. To send \
    it again, first cancel the invitation in the settings on Bitbucket.";

/// Whether [`IF_NO_MAIL_CAME`] applies.
pub fn awaits_bitbucket_mail(record: &Record) -> bool {
    record.step.uses_legacy_api()
        && record.step.kind().is_invitation()
        && Joining::of(record) == Some(Joining::NotYet)
}

/// A person with several records counts under the last of these that any of them is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Joining {
    NotChecked,
    Joined,
    CannotTell,
    NotYet,
}

/// What the last check found for one record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JoiningNote {
    pub joining: Joining,

    pub detail: String,
}

impl Joining {
    pub const SHOWN: [Self; 4] = [Self::Joined, Self::NotYet, Self::CannotTell, Self::NotChecked];

    /// `None` for a record that gave nothing to join.
    pub fn of(record: &Record) -> Option<Self> {
        is_followed(record).then(|| match record.check.map(|check| check.finding) {
            None => Self::NotChecked,
            Some(Finding::Joined { .. }) => Self::Joined,
            Some(finding) if finding.is_outstanding() => Self::NotYet,
            Some(_) => Self::CannotTell,
        })
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::NotChecked => "Not checked",
            Self::Joined => "Joined",
            Self::CannotTell => "Cannot tell",
            Self::NotYet => "Not yet",
        }
    }
}

impl JoiningNote {
    /// `None` before the first check.
    pub fn of(record: &Record, now: Millis) -> Option<Self> {
        let (joining, check) = (Joining::of(record)?, record.check?);
        let verb = if record.status() == Status::Unknown { "Tried" } else { "Invited" };
        let detail = match check.finding {
            Finding::Joined { .. } => String::new(),
            Finding::Unproven { .. } => {
                "They are in, but may have been so without this change.".into()
            }
            Finding::NotYet => {
                format!("{verb} {} ago.", duration(now.saturating_sub(record.updated_at)))
            }
            Finding::CannotTell(reason) => doubt_explanation(reason).into(),
        };
        Some(Self { joining, detail })
    }
}

/// Says why some of a batch's records have no plain answer.
pub fn doubt_summary(reason: CannotTellReason) -> &'static str {
    match reason {
        CannotTellReason::NotWorkspaceAdmin => {
            "For some it cannot be told, because that takes a workspace admin."
        }
        CannotTellReason::OtherAddress => "Some of the rest may have joined under another address.",
        CannotTellReason::LookupFailed => "For some, Bitbucket gave no answer.",
    }
}

/// Says why one record has no plain answer.
pub fn doubt_explanation(reason: CannotTellReason) -> &'static str {
    match reason {
        CannotTellReason::NotWorkspaceAdmin => {
            "Only a workspace admin can look people up by address."
        }
        CannotTellReason::OtherAddress => "They may have joined under another address.",
        CannotTellReason::LookupFailed => "Bitbucket gave no answer.",
    }
}

/// What the records themselves do not show.
pub fn check_remarks(report: &CheckReport) -> Vec<String> {
    let mut remarks = Vec::new();
    if report.settled > 0 {
        remarks.push(format!("{} did arrive after all.", count(report.settled, "unknown change")));
    }
    remarks.extend_from_slice(&report.problems);
    if report.unreached > 0 {
        let changes = count(report.unreached, "change");
        remarks.push(format!(
            "The check stopped with {changes} to go. The next one begins with those."
        ));
    }
    remarks
}
