//! Why a request has no useful reply.

use std::fmt;

use super::reply::Reply;
use super::verdict;
use crate::domain::Millis;
use crate::domain::batch::{CredentialStatus, Verdict};
use crate::domain::history::outcome::{Cause, Outcome, Status};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClientError {
    /// The proxy cannot be used, or the connection has been closed.
    NotSent(Outcome),
    /// Only an API token may make the request, and the connection has none.
    NoApiToken,
    SignInEnded(Outcome),
    /// The hourly limit is reached by our own count, so nothing was sent.
    HourlyLimit {
        wait: Millis,
    },
    NoReply,
    /// Something other than the proxy answered, and the request may or may not have got past it.
    NotFromProxy(Box<Reply>),
    Refused(Box<Reply>),
    /// Only a workspace's admins may look members up by address.
    NotWorkspaceAdmin,
    /// The reply is a 2xx, but its body is not what the route should give.
    Unreadable,
    ListChanged,
}

impl ClientError {
    /// The status that Bitbucket itself answered with.
    pub fn status(&self) -> Option<u16> {
        match self {
            Self::Refused(reply) if reply.proxy_error.is_none() => Some(reply.status),
            _ => None,
        }
    }

    /// Whether Bitbucket says that the thing does not exist. A retired route is a 404 too.
    pub fn is_not_found(&self) -> bool {
        self.status() == Some(404) && self.outcome().cause != Some(Cause::RouteRetired)
    }

    /// Whether the request is refused for a lasting reason, so that asking again would not help.
    pub fn is_refusal(&self) -> bool {
        match self {
            Self::Refused(reply) => matches!(reply.status, 400..=405 | 410),
            other => *other == Self::NotWorkspaceAdmin,
        }
    }

    pub fn is_rate_limit(&self) -> bool {
        matches!(self, Self::HourlyLimit { .. }) || self.status() == Some(429)
    }

    /// Whether every further request would meet this error too.
    pub fn will_repeat(&self) -> bool {
        self.is_rate_limit() || self.verdict_if_unsent().is_some()
    }

    pub fn outcome(&self) -> Outcome {
        match self {
            Self::NotSent(outcome) | Self::SignInEnded(outcome) => outcome.clone(),
            Self::NoApiToken => Outcome::failed(Cause::NoApiToken),
            Self::HourlyLimit { .. } => Outcome::failed(Cause::RateLimit),
            Self::NoReply => Outcome::unknown(Cause::ReplyLost),
            Self::NotFromProxy(reply) => reply.outcome(Status::Unknown, Some(Cause::NotFromProxy)),
            Self::Refused(reply) => verdict::failure(reply),
            Self::NotWorkspaceAdmin => Outcome::failed(Cause::NotWorkspaceAdmin),
            Self::ListChanged => Outcome::failed(Cause::ListChanged),
            Self::Unreadable => Outcome::failed(Cause::UnreadableReply),
        }
    }

    /// What this error means for the change whose write met it.
    pub fn verdict_on_write(&self) -> Verdict {
        match self {
            Self::NotFromProxy(reply) => verdict::unanswered(reply, Cause::NotFromProxy),
            _ => self.verdict_if_unsent().unwrap_or_else(|| self.outcome().into()),
        }
    }

    /// What this error means for a batch, or `None` if the request may have been sent.
    pub fn verdict_if_unsent(&self) -> Option<Verdict> {
        Some(match self {
            Self::NotSent(outcome) => Verdict::Unreached(outcome.clone()),
            Self::NoApiToken => self.outcome().into(),
            Self::SignInEnded(outcome) => {
                Verdict::Denied(outcome.clone(), CredentialStatus::Expired)
            }
            Self::HourlyLimit { wait } => Verdict::Throttled { wait: Some(*wait) },
            Self::NoReply
            | Self::NotFromProxy(_)
            | Self::Refused(_)
            | Self::NotWorkspaceAdmin
            | Self::ListChanged
            | Self::Unreadable => {
                return None;
            }
        })
    }
}

impl fmt::Display for ClientError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.outcome().summary())
    }
}
