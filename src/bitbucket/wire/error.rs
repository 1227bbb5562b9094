//! Why a request has no useful reply.

use std::fmt;

use super::call_result;
use super::reply::Reply;
use crate::domain::Millis;
use crate::domain::batch::{CallResult, CredentialStatus};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};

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
        self.status() == Some(404) && self.outcome().cause != Some(ErrorCause::RouteRetired)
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
        self.is_rate_limit() || self.call_result_if_unsent().is_some()
    }

    pub fn outcome(&self) -> Outcome {
        match self {
            Self::NotSent(outcome) | Self::SignInEnded(outcome) => outcome.clone(),
            Self::NoApiToken => Outcome::failed(ErrorCause::NoApiToken),
            Self::HourlyLimit { .. } => Outcome::failed(ErrorCause::RateLimit),
            Self::NoReply => Outcome::unknown(ErrorCause::ReplyLost),
            Self::NotFromProxy(reply) => {
                reply.outcome(Status::Unknown, Some(ErrorCause::NotFromProxy))
            }
            Self::Refused(reply) => call_result::failure(reply),
            Self::NotWorkspaceAdmin => Outcome::failed(ErrorCause::NotWorkspaceAdmin),
            Self::ListChanged => Outcome::failed(ErrorCause::ListChanged),
            Self::Unreadable => Outcome::failed(ErrorCause::UnreadableReply),
        }
    }

    /// What this error means for the change whose write met it.
    pub fn call_result_on_write(&self) -> CallResult {
        match self {
            Self::NotFromProxy(reply) => call_result::unanswered(reply, ErrorCause::NotFromProxy),
            _ => self.call_result_if_unsent().unwrap_or_else(|| self.outcome().into()),
        }
    }

    /// What this error means for a batch, or `None` if the request may have been sent.
    pub fn call_result_if_unsent(&self) -> Option<CallResult> {
        Some(match self {
            Self::NotSent(outcome) => CallResult::Unreached(outcome.clone()),
            Self::NoApiToken => self.outcome().into(),
            Self::SignInEnded(outcome) => {
                CallResult::Denied(outcome.clone(), CredentialStatus::Expired)
            }
            Self::HourlyLimit { wait } => CallResult::Throttled { wait: Some(*wait) },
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
