//! Where a row stands, and why. Part of the stored format.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outcome {
    pub status: Status,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<Cause>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub http_status: Option<u16>,
    /// What the other side said, as plain text.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub words: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Sent,
    Granted,
    AlreadyInvited,
    AlreadyHasAccess,
    /// A grant for someone who has not joined the workspace yet.
    Waiting,
    /// The request left and no trustworthy answer came back.
    Unknown,
    Failed,
    Cancelled,
    Revoked,
    Sending,
    Queued,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    BadAddress,
    BadPermission,
    PublicRepository,
    BadRequest,
    /// A 401 that could be the credentials or the rights on this target.
    Unauthorised,
    CredentialsRefused,
    AppPassword,
    NotAdmin,
    MissingScope,
    Forbidden,
    NotFound,
    PlanLimit,
    RateLimit,
    ManagedWorkspace,
    OtherRefusal,
    UnreadableReply,
    PermissionUnreadable,
    OrganisationKey,
    OrganisationRefusal,
    OrganisationRouteOff,
    NotInOrganisation,
    ProxyDown,
    ProxyMissing,
    ProxyRefusesPanel,
    ProxyRefusal,
    BitbucketUnreachable,
    ReplyLost,
    ProxyReplyLost,
    ServerError,
    NotMentioned,
    Interrupted,
    ExportedUnfinished,
}

impl Status {
    pub const ALL: [Self; 11] = [
        Self::Sent,
        Self::Granted,
        Self::AlreadyInvited,
        Self::AlreadyHasAccess,
        Self::Waiting,
        Self::Unknown,
        Self::Failed,
        Self::Cancelled,
        Self::Revoked,
        Self::Sending,
        Self::Queued,
    ];

    /// Still to be done by its batch.
    pub fn is_open(self) -> bool {
        matches!(self, Self::Queued | Self::Sending)
    }

    /// Whether doing the same again could reach the person twice.
    pub fn claims_pair(self) -> bool {
        !matches!(self, Self::Failed | Self::Cancelled | Self::Revoked | Self::AlreadyHasAccess)
    }

    /// Whether the admin may ask for another attempt.
    pub fn can_repeat(self) -> bool {
        matches!(self, Self::Failed | Self::Cancelled | Self::Unknown | Self::Waiting)
    }
}

impl Outcome {
    pub fn failed(cause: Cause) -> Self {
        Self { cause: Some(cause), ..Status::Failed.into() }
    }

    pub fn unknown(cause: Cause) -> Self {
        Self { cause: Some(cause), ..Status::Unknown.into() }
    }

    pub fn because(self, cause: Cause) -> Self {
        Self { cause: Some(cause), ..self }
    }
}

impl From<Status> for Outcome {
    fn from(status: Status) -> Self {
        Self { status, cause: None, http_status: None, words: String::new() }
    }
}
