//! What a record knows of its person's access, before its batch and since. Part of the stored format.

use serde::{Deserialize, Serialize};

use crate::domain::Millis;
use crate::domain::values::permission::Permission;

/// What a look-up showed before the row took effect. Without it, access found later proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PriorAccess {
    NotMember,
    /// A member with no explicit grant on the repository.
    NoGrant,
    Grant(Permission),
}

/// What "Check who has joined" last found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Check {
    pub at: Millis,
    pub finding: Finding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Finding {
    Joined {
        /// Their access to the repository at the time of the check, where there is one to name.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        access: Option<Permission>,
    },
    /// They are in, and nothing shows that this row let them in.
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
    /// They may have joined under another address.
    OtherAddress,
    LookupFailed,
}

impl Finding {
    /// Nothing under their address has accepted.
    pub fn is_outstanding(self) -> bool {
        matches!(self, Self::NotYet | Self::CannotTell(CannotTellReason::OtherAddress))
    }

    /// Says nothing of the person, only of the look-up.
    pub fn is_failure(self) -> bool {
        matches!(self, Self::CannotTell(reason) if reason != CannotTellReason::OtherAddress)
    }
}
