//! Why a change will not be sent.

use std::sync::Arc;

use crate::domain::Millis;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::invite::plan::Change;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::isolated;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LeftOutReason {
    ByAdmin,
    Claimed(Arc<Record>),
    HasAccess(Permission),
    /// The person is the connected admin.
    OwnAccount,
    InGroup,
    /// Bitbucket lists an open invitation to the group.
    InvitedToGroup,
    WouldFail,
    Conflict,
    /// The organisation route always ends in giving access, which needs an API token.
    NeedsApiToken,
    PermissionUnreadable,
    GroupsReadOnly,
}

impl LeftOutReason {
    pub(super) fn leaves_nothing_to_do(&self, change: &Change) -> bool {
        match self {
            Self::HasAccess(_) | Self::OwnAccount | Self::InGroup | Self::InvitedToGroup => true,
            Self::Claimed(sent_record) => {
                let is_done =
                    !sent_record.status().is_open() && sent_record.status() != Status::Unknown;
                is_done && !self.has_other_permission(change)
            }
            _ => false,
        }
    }

    /// Whether what we sent before gives another permission than `change` does.
    pub fn has_other_permission(&self, change: &Change) -> bool {
        let Self::Claimed(sent_record) = self else { return false };
        sent_record.step.permission().is_some_and(|offered| offered != change.permission)
    }

    /// The reason in a sentence. It is empty where a warning of the review says it.
    pub fn explain(&self, change: &Change, local_time: fn(Millis) -> String) -> String {
        match self {
        Self::Conflict => format!("Listed with {}.", Permission::joined(&change.conflict)),
        Self::Claimed(sent_record) if sent_record.status().is_open() => {
            "Already in an unfinished batch.".into()
        }
        Self::Claimed(sent_record) => {
            let level = sent_record.step.permission().map(|level| format!(", with {level}"));
            let (status, time) = (sent_record.status().label(), local_time(sent_record.updated_at));
            format!("In history as “{status}”{}, {time}.", level.unwrap_or_default())
        }
        Self::OwnAccount => "This is you, and you administer it already.".into(),
        Self::InGroup => "Already in this group.".into(),
        Self::InvitedToGroup => "Already invited to this group.".into(),
        Self::HasAccess(current) => format!("Already has {}.", current.label()),
        Self::NeedsApiToken => "This needs an API token.".into(),
        Self::PermissionUnreadable => {
            "A member, but their permission could not be read, and giving access might lower it."
                .into()
        }
        Self::GroupsReadOnly => "This group is managed at admin.atlassian.com.".into(),
        Self::ByAdmin => "You left it out.".into(),
        Self::WouldFail => String::new(),
    }
    }
}

/// Says how `record` shows that the access which `change` gives was taken away.
pub fn taken_away(record: &Record, change: &Change, local_time: fn(Millis) -> String) -> String {
    if !record.step.reduces_access() {
        return "They had this access and no longer do, so a colleague may have removed it.".into();
    }
    let done = match record.step {
        Step::PermissionChange { to, .. } => format!("lowered this access to {}", to.label()),
        Step::Revocation { .. } => "revoked this invitation".into(),
        Step::Stop(_) => "stopped this change".into(),
        Step::AccessRemoval { ref repository, .. }
            if Some(repository) != change.target.repository() =>
        {
            format!("removed their access to {repository}")
        }
        _ => "removed this access".into(),
    };
    format!("{} {done} on {}.", isolated(&record.sender.name), local_time(record.updated_at))
}
