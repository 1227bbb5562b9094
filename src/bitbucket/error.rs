//! Why a request has no useful reply.

use std::fmt;

use super::reply::Reply;
use super::verdict;
use crate::domain::outcome::{Cause, Outcome};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClientError {
    /// The proxy cannot be used, and nothing was sent.
    Proxy(Outcome),
    NoReply,
    Refused(Reply),
    /// A 2xx that is not what the route should give.
    Unreadable,
}

impl ClientError {
    /// The status that Bitbucket itself answered with.
    pub fn status(&self) -> Option<u16> {
        match self {
            Self::Refused(reply) if reply.proxy_error.is_none() => Some(reply.status),
            _ => None,
        }
    }

    pub fn is_rate_limit(&self) -> bool {
        self.status() == Some(429)
    }

    pub fn outcome(&self) -> Outcome {
        match self {
            Self::Proxy(outcome) => outcome.clone(),
            Self::NoReply => Outcome::unknown(Cause::ReplyLost),
            Self::Refused(reply) => verdict::failure(reply),
            Self::Unreadable => Outcome::failed(Cause::UnreadableReply),
        }
    }
}

impl fmt::Display for ClientError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.outcome().summary())
    }
}
