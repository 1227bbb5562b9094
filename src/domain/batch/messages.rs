//! What goes into a batch and what comes out of it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::pace::{MinuteSlot, Pool};
use crate::domain::Millis;
use crate::domain::history::outcome::{ErrorCause, Outcome};
use crate::domain::history::record::{Record, RecordId, Sender, StoredRecord};
use crate::domain::history::step::Organisation;

#[derive(Debug)]
pub enum Event {
    Command(Command),
    /// From now on these make the calls.
    Connected(Senders),
    Answered(Call, CallResult),
    /// The runner did not make this call, and can make no others.
    NotMade(Call, Halt),
}

/// The two credentials of a connection may belong to two people.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Senders {
    pub invitations: Arc<Sender>,
    pub direct_access: Arc<Sender>,
}

/// What the admin, or the panel on their behalf, asks of a batch.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Command {
    /// Send the queued changes that are not blocked.
    Resume,
    /// After a credential is added or replaced, also send those that the credentials blocked.
    Reconnect,
    /// Try these changes again, and only these.
    Repeat(Vec<RecordId>),
    /// Try the changes that this cause blocks, and only these.
    Unblock(ErrorCause),
    /// Cancel the changes that this cause blocks. They keep it as their reason.
    CancelBlocked(ErrorCause),
    /// Use this organisation for its workspace's unsent organisation invitations.
    CorrectOrganisation(Organisation),
    Pause,
    Cancel,
    Disconnect,
    /// Send nothing; only settle what a crash left behind.
    Inspect,
}

/// One request: a single change, or several invitations to one organisation.
#[derive(Clone, Debug)]
pub struct Call {
    pub records: Vec<Arc<Record>>,
    pub(super) indices: Vec<usize>,
    pub(super) queue: usize,
    /// The call's slot in the minute pool. The client itself counts requests in the hourly pool.
    pub(super) slot: Option<MinuteSlot>,
}

/// How a call ended. Every result but `Settled` and `Unavailable` means that nothing was sent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CallResult {
    /// One result for each of the call's records, in order.
    Settled(Vec<Settlement>),
    /// A 5xx that says when to come back. It may have come after Bitbucket acted.
    Unavailable {
        outcome: Outcome,
        wait: Millis,
    },
    Throttled {
        wait: Option<Millis>,
    },
    Unreached(Outcome),
    /// A 401 from Bitbucket, with what a second request showed about the credentials.
    Denied(Outcome, CredentialStatus),
    /// The organisation key is missing or was refused.
    KeyRefused(Outcome),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settlement {
    pub outcome: Outcome,
    pub account_id: Option<String>,
    pub reply: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CredentialStatus {
    Valid,
    Expired,
    Unclear,
}

/// The runner must finish `save` before it starts `calls`.
#[derive(Debug)]
pub struct Work {
    pub save: Vec<StoredRecord>,
    pub calls: Vec<Call>,
    pub progress: Progress,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    Sending,
    /// Some changes must wait. The runner asks for commands again when the wait ends.
    Waiting(Wait),
    /// The batch has halted, but calls are still in flight.
    Stopping,
    /// Nothing is in flight, and nothing more happens without a command.
    Stopped(Option<Halt>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wait {
    pub until: Millis,
    pub reason: WaitReason,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WaitReason {
    /// The pool has no room.
    Limit(Pool),
    /// Bitbucket has asked for a wait.
    Throttled(Pool),
    /// Calls do not get through. Nothing was sent.
    Outage(Outcome),
    /// Calls get no trustworthy answer.
    Unanswered(Outcome),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    Paused,
    Cancelled,
    Disconnected,
    Credentials(Outcome),
    /// Too many consecutive calls have ended as Unknown.
    Unanswered(Outcome),
    /// Records can be neither saved as Sending nor deleted, so a reload might send them twice.
    Storage,
}

impl Command {
    pub fn sends(&self) -> bool {
        matches!(self, Self::Resume | Self::Reconnect | Self::Repeat(_) | Self::Unblock(_))
    }
}

impl From<Outcome> for Settlement {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, account_id: None, reply: None }
    }
}

impl From<Outcome> for CallResult {
    fn from(outcome: Outcome) -> Self {
        Self::Settled(vec![outcome.into()])
    }
}
