//! One row of one batch: the only thing that history stores. See `docs/formats.md`.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Millis;
use super::address::Address;
use super::outcome::{Outcome, Status};
use super::step::Step;
use super::target::Pair;

/// Raise this only together with a migration and a fixture of the version before.
pub const FORMAT_VERSION: u32 = 1;

/// `<batch>-<row>`. Sorting by it keeps a batch's rows together and in order.
pub type RecordId = Arc<str>;
pub type BatchId = Arc<str>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    pub version: u32,
    pub id: RecordId,
    pub address: Address,
    pub step: Step,
    /// The Atlassian account behind the address, where a look-up or a reply named it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub account_id: Option<String>,
    pub sender: Arc<Sender>,
    pub created_at: Millis,
    /// Grows with every change, so of two copies the later one wins.
    pub updated_at: Millis,
    pub outcome: Outcome,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier: Vec<Attempt>,
}

/// An outcome that a later one replaced.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Attempt {
    pub at: Millis,
    pub outcome: Outcome,
}

/// Who began a batch, and through which proxy. Holds no credential.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sender {
    /// Bitbucket's id of the account or, where it would not tell, a random id of the connection.
    pub account: String,
    pub name: String,
    pub proxy: String,
}

/// A row that the admin has approved and that belongs to no batch yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Task {
    pub address: Address,
    pub step: Step,
    pub account_id: Option<String>,
}

/// A record with the body of its reply, which is stored apart so that history opens quickly.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StoredRecord {
    pub record: Arc<Record>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reply: Option<String>,
}

impl Record {
    /// The queued rows of a new batch. `batch` must have no dash in it.
    pub fn queue(batch: &str, tasks: Vec<Task>, sender: Sender, now: Millis) -> Vec<Arc<Self>> {
        let sender = Arc::new(sender);
        let row = |(number, task): (usize, Task)| Self {
            version: FORMAT_VERSION,
            id: format!("{batch}-{number:05}").into(),
            address: task.address,
            step: task.step,
            account_id: task.account_id,
            sender: sender.clone(),
            created_at: now,
            updated_at: now,
            outcome: Status::Queued.into(),
            earlier: Vec::new(),
        };
        tasks.into_iter().enumerate().map(row).map(Arc::new).collect()
    }

    pub fn batch(&self) -> &str {
        self.id.split('-').next().unwrap_or_default()
    }

    pub fn status(&self) -> Status {
        self.outcome.status
    }

    pub fn pair(&self) -> Pair {
        (self.address.clone(), self.step.target())
    }

    /// Moves on to `outcome`. A result that it replaces is kept among the earlier attempts.
    pub fn advance(&mut self, outcome: Outcome, now: Millis) {
        let before = std::mem::replace(&mut self.outcome, outcome);
        if !before.status.is_open() {
            self.earlier.push(Attempt { at: self.updated_at, outcome: before });
        }
        self.updated_at = now.max(self.updated_at.saturating_add(1));
    }
}

impl Task {
    pub fn pair(&self) -> Pair {
        (self.address.clone(), self.step.target())
    }
}

impl Sender {
    pub fn is_same(&self, other: &Self) -> bool {
        self.account == other.account && self.proxy == other.proxy
    }
}

impl From<Arc<Record>> for StoredRecord {
    fn from(record: Arc<Record>) -> Self {
        Self { record, reply: None }
    }
}
