//! Where a change stands, and why. Part of the stored format.

use serde::de::IntoDeserializer;
use serde::{Deserialize, Deserializer, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "StoredOutcome", into = "StoredOutcome")]
pub struct Outcome {
    pub status: Status,
    pub cause: Option<ErrorCause>,
    pub http_status: Option<u16>,
    /// What Bitbucket, Atlassian or the proxy said, as plain text.
    pub words: String,
}

/// A reader of version 1 drops a record whose `cause` it does not know, and would then send to that
/// person again. So a later cause is stored beside the nearest one that such a reader knows.
#[derive(Serialize, Deserialize)]
struct StoredOutcome {
    status: Status,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cause: Option<ErrorCause>,
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "cause_if_known")]
    exact_cause: Option<ErrorCause>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    http_status: Option<u16>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    words: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Sent,
    Granted,
    /// A removal took the person's direct access away.
    Removed,
    AlreadyInvited,
    AlreadyHasAccess,
    /// A removal found no direct access to take away.
    NothingToRemove,
    /// Access cannot be given until the person joins the workspace.
    Waiting,
    /// The request left and no trustworthy answer came back.
    Unknown,
    Failed,
    Cancelled,
    Revoked,
    /// Direct access was raised or lowered.
    Changed,
    /// The one status of a stop.
    Stopped,
    Sending,
    Queued,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ErrorCause {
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
    // Version 1 has none of the following: see `in_version_one`.
    /// An OAuth token where only an API token will do, or the reverse.
    WrongCredentialKind,
    NoApiToken,
    /// The refresh token no longer works.
    SignInEnded,
    Disconnected,
    NoSubscription,
    NoSeats,
    OrganisationKeyScoped,
    OrganisationNotFound,
    /// A reply that did not provably come through the proxy.
    NotFromProxy,
    /// The direct access to remove differs from what the admin confirmed.
    GrantChanged,
    OwnAccess,
    /// The last attempt sent nothing, but one before it may have.
    EarlierAttemptUnknown,
    /// Another batch made the same change while this one was queued.
    #[serde(rename = "overtaken")]
    Superseded,
    NotWorkspaceAdmin,
    /// The invitation to revoke is not among the open ones.
    NotOpen,
    /// A new invitation was to follow a revocation that did not succeed.
    NotRevoked,
    /// The admin removed or changed the person's access before this change was made.
    #[serde(rename = "access_altered")]
    AccessChanged,
    /// A removal was to follow new access, which was not given.
    NotMoved,
    /// Atlassian has switched the route off, for everyone.
    RouteRetired,
    /// Bitbucket denies access to the workspace, and the caller is not known to belong to it.
    NoWorkspaceAccess,
    WorkspaceOwner,
    /// The list changed between its pages, each time that it was read.
    ListChanged,
    /// Something answers at the proxy's address, and the browser may not read what it says.
    ProxyDownOrRefusing,
}

impl Status {
    pub const ALL: [Self; 15] = [
        Self::Sent,
        Self::Granted,
        Self::Changed,
        Self::Removed,
        Self::AlreadyInvited,
        Self::AlreadyHasAccess,
        Self::NothingToRemove,
        Self::Waiting,
        Self::Unknown,
        Self::Failed,
        Self::Cancelled,
        Self::Revoked,
        Self::Stopped,
        Self::Sending,
        Self::Queued,
    ];

    /// Whether the batch has yet to finish this change.
    pub fn is_open(self) -> bool {
        matches!(self, Self::Queued | Self::Sending)
    }

    /// Whether doing the same again could reach the person twice.
    pub fn counts_as_sent(self) -> bool {
        self.is_open()
            || matches!(
                self,
                Self::Sent | Self::Granted | Self::AlreadyInvited | Self::Waiting | Self::Unknown
            )
    }

    /// Whether the admin may ask for another attempt.
    pub fn can_repeat(self) -> bool {
        matches!(self, Self::Failed | Self::Cancelled | Self::Unknown | Self::Waiting)
    }
}

impl ErrorCause {
    fn in_version_one(self) -> Self {
        match self {
            Self::WrongCredentialKind | Self::NoApiToken | Self::NoWorkspaceAccess => {
                Self::Forbidden
            }
            Self::NoSubscription | Self::NoSeats | Self::OrganisationNotFound => {
                Self::OrganisationRefusal
            }
            Self::OrganisationKeyScoped => Self::OrganisationKey,
            Self::NotFromProxy | Self::EarlierAttemptUnknown => Self::ReplyLost,
            Self::SignInEnded => Self::CredentialsRefused,
            Self::ProxyDownOrRefusing => Self::ProxyDown,
            Self::NotWorkspaceAdmin => Self::PermissionUnreadable,
            Self::AccessChanged
            | Self::NotMoved
            | Self::NotOpen
            | Self::NotRevoked
            | Self::GrantChanged
            | Self::OwnAccess
            | Self::Disconnected
            | Self::RouteRetired
            | Self::WorkspaceOwner
            | Self::ListChanged
            | Self::Superseded => Self::OtherRefusal,
            original => original,
        }
    }
}

impl Outcome {
    pub fn failed(cause: ErrorCause) -> Self {
        Self { cause: Some(cause), ..Status::Failed.into() }
    }

    pub fn unknown(cause: ErrorCause) -> Self {
        Self { cause: Some(cause), ..Status::Unknown.into() }
    }

    /// Where Atlassian announced that it retires the route, if the reply named such a page.
    pub fn announcement_url(&self) -> Option<&str> {
        let url = self.words.split(' ').rfind(|word| word.starts_with("https://"));
        url.filter(|url| self.cause == Some(ErrorCause::RouteRetired) && !url.ends_with('…'))
    }

    pub fn because(self, cause: ErrorCause) -> Self {
        Self { cause: Some(cause), ..self }
    }
}

impl From<Status> for Outcome {
    fn from(status: Status) -> Self {
        Self { status, cause: None, http_status: None, words: String::new() }
    }
}

impl From<Outcome> for StoredOutcome {
    fn from(Outcome { status, cause, http_status, words }: Outcome) -> Self {
        let exact_cause = cause.filter(|cause| *cause != cause.in_version_one());
        Self {
            status,
            cause: cause.map(ErrorCause::in_version_one),
            exact_cause,
            http_status,
            words,
        }
    }
}

impl From<StoredOutcome> for Outcome {
    fn from(stored: StoredOutcome) -> Self {
        let StoredOutcome { status, cause, exact_cause, http_status, words } = stored;
        Self { status, cause: exact_cause.or(cause), http_status, words }
    }
}

/// A later release may store exact causes that this one does not know.
fn cause_if_known<'de, D: Deserializer<'de>>(stored: D) -> Result<Option<ErrorCause>, D::Error> {
    let name = String::deserialize(stored)?;
    let cause: Result<ErrorCause, D::Error> = ErrorCause::deserialize(name.into_deserializer());
    Ok(cause.ok())
}

impl Status {
    pub fn label(self) -> &'static str {
        match self {
            Self::Sent => "Sent",
            Self::Granted => "Given access",
            Self::Removed => "Removed",
            Self::AlreadyInvited => "Already invited",
            Self::AlreadyHasAccess => "Already has access",
            Self::NothingToRemove => "Nothing to remove",
            Self::Waiting => "Waiting",
            Self::Unknown => "Unknown",
            Self::Failed => "Failed",
            Self::Cancelled => "Cancelled",
            Self::Revoked => "Revoked",
            Self::Changed => "Changed",
            Self::Stopped => "Stopped",
            Self::Sending => "Sending",
            Self::Queued => "Queued",
        }
    }
}

impl ErrorCause {
    /// Whether connecting with other credentials could help.
    pub fn is_about_credentials(self) -> bool {
        matches!(
            self,
            Self::Unauthorised
                | Self::CredentialsRefused
                | Self::AppPassword
                | Self::NotAdmin
                | Self::MissingScope
                | Self::Forbidden
                | Self::WrongCredentialKind
                | Self::NoApiToken
                | Self::SignInEnded
                | Self::Disconnected
        )
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_later_cause_is_stored_beside_one_that_version_1_knows() {
        for (cause, nearest) in [
            (ErrorCause::WrongCredentialKind, "forbidden"),
            (ErrorCause::NoApiToken, "forbidden"),
            (ErrorCause::SignInEnded, "credentials_refused"),
            (ErrorCause::Disconnected, "other_refusal"),
            (ErrorCause::OwnAccess, "other_refusal"),
            (ErrorCause::NoSubscription, "organisation_refusal"),
            (ErrorCause::NoSeats, "organisation_refusal"),
            (ErrorCause::OrganisationKeyScoped, "organisation_key"),
            (ErrorCause::OrganisationNotFound, "organisation_refusal"),
            (ErrorCause::NotFromProxy, "reply_lost"),
            (ErrorCause::GrantChanged, "other_refusal"),
            (ErrorCause::EarlierAttemptUnknown, "reply_lost"),
            (ErrorCause::Superseded, "other_refusal"),
        ] {
            let stored = serde_json::to_value(Outcome::failed(cause)).unwrap();
            assert_eq!(stored["cause"], nearest);
            assert_eq!(serde_json::from_value::<Outcome>(stored).unwrap(), Outcome::failed(cause));
        }
    }

    #[test]
    fn every_released_status_and_cause_keeps_its_stored_name() {
        #[derive(Serialize, Deserialize)]
        struct Names {
            statuses: Vec<Status>,
            causes: Vec<ErrorCause>,
        }
        let stored = include_str!("../../../tests/fixtures/outcome-names-v3.json");
        let written = serde_json::to_value(serde_json::from_str::<Names>(stored).unwrap()).unwrap();
        assert_eq!(written, serde_json::from_str::<serde_json::Value>(stored).unwrap());
    }

    #[test]
    fn an_exact_cause_from_a_later_release_gives_way_to_the_nearest() {
        let stored =
            json!({"status": "failed", "cause": "forbidden", "exact_cause": "new_in_2030"});
        let outcome: Outcome = serde_json::from_value(stored).unwrap();
        assert_eq!(outcome, Outcome::failed(ErrorCause::Forbidden));
    }
}
