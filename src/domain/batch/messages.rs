//! What goes into a batch and what comes out of it.

use std::sync::Arc;

use crate::domain::Millis;
use crate::domain::outcome::Outcome;
use crate::domain::pace::Slot;
use crate::domain::record::{Record, RecordId, StoredRecord};

#[derive(Debug)]
pub enum Event {
    Order(Order),
    Answered(Call, Verdict),
    /// Time has passed.
    Tick,
}

/// What the admin asks of a batch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order {
    /// Send every queued row.
    Resume,
    /// Try these rows again, and only these.
    Repeat(Vec<RecordId>),
    Pause,
    Cancel,
    Disconnect,
    /// Send nothing; only settle what a crash left behind.
    Inspect,
}

/// One request: a single row, or several invitations to one organisation.
#[derive(Clone, Debug)]
pub struct Call {
    pub records: Vec<Arc<Record>>,
    pub(super) rows: Vec<usize>,
    pub(super) slot: Slot,
}

/// How a call ended. Every verdict but `Settled` and `Unavailable` means that nothing was sent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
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
pub struct Commands {
    pub save: Vec<StoredRecord>,
    pub calls: Vec<Call>,
    pub progress: Progress,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    Sending,
    /// Needs an [`Event::Tick`] when the wait is over.
    Waiting(Wait),
    /// Halted, with calls still in flight.
    Stopping,
    /// Nothing is in flight, and nothing more happens without an order.
    Stopped(Option<Halt>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wait {
    pub until: Millis,
    pub reason: WaitReason,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WaitReason {
    Pace,
    Throttled,
    Outage(Outcome),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    Paused,
    Cancelled,
    Disconnected,
    Credentials(Outcome),
    OrganisationKey(Outcome),
}

impl From<Outcome> for Settlement {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, account_id: None, reply: None }
    }
}

impl From<Outcome> for Verdict {
    fn from(outcome: Outcome) -> Self {
        Self::Settled(vec![outcome.into()])
    }
}
