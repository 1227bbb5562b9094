//! What a record knows of a person's access, before its batch and since. Part of the stored format.

use serde::{Deserialize, Serialize};

use crate::domain::Millis;
use crate::domain::values::permission::Permission;

/// The person's access before the change was sent. Without it, access found later proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PriorAccess {
    NotMember,
    /// A member with no direct access to the repository.
    NoGrant,
    Grant(Permission),
}

/// What "Check who has joined" last found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Check {
    pub at: Millis,
    #[serde(rename = "finding")]
    pub result: CheckResult,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CheckResult {
    Joined {
        /// Their direct access when checked. It tells whether an invitation was used.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        access: Option<Permission>,
    },
    /// The person is in, but nothing shows that this change let them in.
    Unproven {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        access: Option<Permission>,
    },
    NotYet,
    CannotTell(CannotTellReason),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CannotTellReason {
    /// Only a workspace's admins may look members up by address.
    NotWorkspaceAdmin,
    /// Only earlier releases conclude this, which is read as "not yet".
    OtherAddress,
    LookupFailed,
}

impl CheckResult {
    /// Whether the invitation is still not accepted, at least under the invited address.
    pub fn is_outstanding(self) -> bool {
        matches!(self, Self::NotYet | Self::CannotTell(CannotTellReason::OtherAddress))
    }

    /// Whether the look-up itself failed, so that the result says nothing about the person.
    pub fn is_failure(self) -> bool {
        matches!(self, Self::CannotTell(reason) if reason != CannotTellReason::OtherAddress)
    }
}
