//! A record is one change of one batch, and all that history stores. See `docs/formats.md`.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::check::{Check, CheckResult, PriorAccess};
use super::key::{ChangeKey, PersonKey};
use super::outcome::{ErrorCause, Outcome, Status};
use super::step::{Step, StepKind};
use crate::domain::Millis;
use crate::domain::values::address::Address;

/// The latest version that this release reads. Each record is written in the lowest that holds it,
/// so that a tab with an earlier release still sees who has been invited.
pub const FORMAT_VERSION: u32 = 4;
/// Checks cannot have added more than this to a record's `updated_at`.
const CHECKS_ALLOWANCE: Millis = 1_000;

/// An id is `<batch>-<record>`, so sorting by it keeps a batch's records together and in order.
pub type RecordId = Arc<str>;
pub type BatchId = Arc<str>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    pub version: u32,
    pub id: RecordId,
    /// Empty for someone whom Bitbucket names only by their account.
    pub address: Address,
    /// The name that the admin typed or, where they chose from a list of accounts, the account's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The account's nickname, which tells namesakes apart.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nickname: Option<String>,
    pub step: Step,
    /// The Atlassian account behind the address, where a look-up or a reply named it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub account_id: Option<String>,
    /// The account's uuid. Earlier releases kept a removal's uuid in `account_id`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub uuid: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scope: Option<Scope>,
    /// The person's access before this batch, where the review knew it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prior: Option<PriorAccess>,
    /// The name of the file that the admin's list came from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub list_name: Option<String>,
    /// The attempts of other batches at the same change, which history had when this one was approved.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub seen: Vec<String>,
    pub sender: Arc<Sender>,
    pub created_at: Millis,
    /// This grows with every update, so of two copies of a record the later one wins.
    pub updated_at: Millis,
    pub outcome: Outcome,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier: Vec<Attempt>,
    /// Whether the person had joined when that was last checked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub check: Option<Check>,
    /// When a check first found that they had joined. Earlier releases did not note this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub joined_at: Option<Millis>,
}

/// What the admin asked for, where that was more than this one change. The result is read back for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Scope {
    /// Everything that the person has in the workspace.
    Person,
    /// Everyone on the repository.
    Repository,
}

/// An outcome that a later one replaced.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Attempt {
    pub at: Millis,
    pub outcome: Outcome,
}

/// Who made a change or, until it is made, who began its batch; and through which proxy.
/// Holds no credential.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sender {
    /// Bitbucket's id of the account or, if that could not be read, a random id of the connection.
    /// The ids of two credentials that belong to two people are joined by `+`.
    pub account: String,
    pub name: String,
    pub proxy: String,
}

/// A change that the admin has approved and that belongs to no batch yet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Task {
    pub address: Address,
    pub name: Option<String>,
    pub nickname: Option<String>,
    pub step: Step,
    pub account_id: Option<String>,
    pub uuid: Option<String>,
    pub scope: Option<Scope>,
    pub prior: Option<PriorAccess>,
}

/// A record with the body of its reply, which is stored apart so that history opens quickly.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StoredRecord {
    pub record: Arc<Record>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reply: Option<String>,
}

impl Record {
    /// Makes the queued records of a new batch. `batch` must have no dash in it.
    pub fn queue(batch: &str, tasks: Vec<Task>, sender: Sender, now: Millis) -> Vec<Arc<Self>> {
        let sender = Arc::new(sender);
        let record = |(number, task): (usize, Task)| Self {
            version: task.step.version().max(if task.address.is_known() { 1 } else { 3 }),
            outcome: if task.step.kind() == StepKind::Stop {
                Status::Stopped
            } else {
                Status::Queued
            }
            .into(),
            id: format!("{batch}-{number:05}").into(),
            address: task.address,
            name: task.name,
            nickname: task.nickname,
            step: task.step,
            account_id: task.account_id,
            uuid: task.uuid,
            scope: task.scope,
            prior: task.prior,
            list_name: None,
            seen: Vec::new(),
            sender: sender.clone(),
            created_at: now,
            updated_at: now,
            earlier: Vec::new(),
            check: None,
            joined_at: None,
        };
        tasks.into_iter().enumerate().map(record).map(Arc::new).collect()
    }

    /// Reads a stored record. `None` if it is damaged, or from a later release.
    pub fn from_json(json: &str) -> Option<Self> {
        let mut record: Self = serde_json::from_str(json).ok()?;
        record.keep_unknown();
        (record.version <= FORMAT_VERSION).then_some(record)
    }

    pub fn batch(&self) -> &str {
        self.id.split('-').next().unwrap_or_default()
    }

    pub fn status(&self) -> Status {
        self.outcome.status
    }

    /// Names the record's present attempt.
    pub fn attempt(&self) -> String {
        format!("{}/{}", self.id, self.earlier.len())
    }

    /// Every key that names the record's person.
    pub fn person_keys(&self) -> impl Iterator<Item = PersonKey> {
        PersonKey::all(Some(&self.address), self.account_id.iter().chain(&self.uuid))
    }

    /// The first of the person's keys, which is enough to tell people apart within one batch.
    pub fn person(&self) -> PersonKey {
        self.person_keys().next().unwrap_or_else(|| PersonKey::Account(self.id.to_string()))
    }

    pub fn key(&self) -> ChangeKey {
        (self.person(), self.step.target())
    }

    pub fn keys(&self) -> impl Iterator<Item = ChangeKey> {
        self.person_keys().map(|person| (person, self.step.target()))
    }

    /// The refusal that keeps this change in the queue until its cause has been dealt with.
    pub fn blocked_by(&self) -> Option<ErrorCause> {
        self.outcome.cause.filter(|_| self.status() == Status::Queued)
    }

    /// Whether sending the same change again could reach the person twice.
    pub fn counts_as_sent(&self) -> bool {
        self.status().counts_as_sent() && !self.step.changes_access()
    }

    /// Whether the person has, or may yet get, access because of this record's last attempt.
    pub fn may_give_access(&self) -> bool {
        let status = self.status();
        let is_done =
            status == Status::AlreadyHasAccess || status.counts_as_sent() && !status.is_open();
        is_done && !self.step.changes_access()
    }

    /// Whether this is an invitation that Bitbucket does not list, and that might still be accepted.
    pub fn may_be_open(&self) -> bool {
        match self.step.kind() {
            StepKind::RepositoryInvitation => self.may_give_access() && !self.has_used_invitation(),
            StepKind::OrganisationInvitation => self.may_give_access() && !self.has_joined(),
            _ => false,
        }
    }

    /// Whether the last check found that the person had joined.
    pub fn has_joined(&self) -> bool {
        self.check.is_some_and(|check| matches!(check.result, CheckResult::Joined { .. }))
    }

    /// Whether a check found exactly the access that was offered, in someone whose earlier access we
    /// know. Anything less may have come another way, and left the invitation open.
    pub fn has_used_invitation(&self) -> bool {
        let as_offered = CheckResult::Joined { access: self.step.permission() };
        self.prior.is_some() && self.check.is_some_and(|check| check.result == as_offered)
    }

    /// Whether an attempt before the present one may have taken effect.
    pub fn had_unknown_attempt(&self) -> bool {
        self.earlier.iter().any(|attempt| attempt.outcome.status == Status::Unknown)
    }

    /// Whether the two copies of a record differ at most in what look-ups have added to them.
    pub fn is_same_attempt(&self, other: &Self) -> bool {
        self.outcome == other.outcome
            && self.earlier.len() == other.earlier.len()
            && self.updated_at.abs_diff(other.updated_at) < CHECKS_ALLOWANCE
    }

    /// Whether this copy of a record says more than `other`. Each check adds a little to `updated_at`,
    /// so among copies from two browsers that alone would favour the one that was checked more often.
    pub fn is_later_than(&self, other: &Self) -> bool {
        if self.is_same_attempt(other) {
            // As within one browser, nothing replaces "joined", and no failure replaces an answer.
            let weight = |record: &Self| {
                let check = record.check.map(|check| (!check.result.is_failure(), check.at));
                (record.has_joined(), check, record.updated_at)
            };
            return weight(self) > weight(other);
        }
        self.has_moved_on_from(other)
            || !other.has_moved_on_from(self) && self.updated_at > other.updated_at
    }

    /// Whether the outcome of `other` is among the ones that this copy has left behind.
    fn has_moved_on_from(&self, other: &Self) -> bool {
        let attempt = self.earlier.get(other.earlier.len());
        attempt.is_some_and(|attempt| attempt.outcome == other.outcome)
            && self.updated_at.saturating_add(CHECKS_ALLOWANCE) > other.updated_at
    }

    /// Moves on to `outcome`. A result that it replaces is kept among the earlier attempts.
    pub fn advance(&mut self, outcome: Outcome, now: Millis) {
        let before = std::mem::replace(&mut self.outcome, outcome);
        if !before.status.is_open() {
            self.earlier.push(Attempt { at: self.updated_at, outcome: before });
        }
        self.updated_at = now.max(self.updated_at.saturating_add(1));
        (self.check, self.joined_at) = (None, None);
        self.keep_unknown();
    }

    /// Stores `check`. `updated_at` grows by just 1 ms, so that this copy wins a merge and still
    /// shows the time of the outcome.
    pub fn set_check(&mut self, check: Check) {
        let had_joined = self.has_joined();
        self.check = Some(check);
        if self.has_joined() && !had_joined {
            self.joined_at = Some(check.at);
        }
        self.updated_at = self.updated_at.saturating_add(1);
    }

    /// Keeps a record Unknown when its retry sends nothing, since the earlier attempt may have
    /// sent. The first release stores such records as Failed, so this also runs on reading.
    pub(super) fn keep_unknown(&mut self) {
        let sent_nothing = |status| matches!(status, Status::Failed | Status::Cancelled);
        let mut earlier = self.earlier.iter().map(|attempt| attempt.outcome.status);
        if sent_nothing(self.status())
            && earlier.rfind(|&status| !sent_nothing(status)) == Some(Status::Unknown)
        {
            let words = self.outcome.words.clone();
            let unknown = Outcome { words, ..Outcome::unknown(ErrorCause::EarlierAttemptUnknown) };
            let last = std::mem::replace(&mut self.outcome, unknown);
            self.earlier.push(Attempt { at: self.updated_at, outcome: last });
        }
    }
}

impl Sender {
    pub fn is_same(&self, other: &Self) -> bool {
        self.account == other.account && self.proxy == other.proxy
    }
}

impl Task {
    /// Makes a task for which nothing has been looked up.
    pub fn new(address: Address, step: Step) -> Self {
        Self {
            address,
            name: None,
            nickname: None,
            step,
            account_id: None,
            uuid: None,
            scope: None,
            prior: None,
        }
    }
}

impl From<Arc<Record>> for StoredRecord {
    fn from(record: Arc<Record>) -> Self {
        Self { record, reply: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::history::check::CheckResult;
    use crate::domain::samples::{history_of, queue, removal, settled};

    fn retried(first: Status, second: Outcome) -> Record {
        let mut record = Record::clone(&settled("a", "ana@example.com", first, 1));
        record.advance(Status::Queued.into(), 2);
        record.advance(second, 3);
        record
    }

    #[test]
    fn an_unknown_change_stays_unknown_when_its_retry_sends_nothing() {
        for second in [Outcome::failed(ErrorCause::NotFound), Status::Cancelled.into()] {
            let record = retried(Status::Unknown, second.clone());
            assert_eq!(record.outcome, Outcome::unknown(ErrorCause::EarlierAttemptUnknown));
            assert_eq!(record.earlier.last().unwrap().outcome, second);
            assert!(record.counts_as_sent());
        }
        assert_eq!(retried(Status::Unknown, Status::Sent.into()).status(), Status::Sent);
        assert_eq!(retried(Status::Failed, Status::Failed.into()).status(), Status::Failed);
    }

    #[test]
    fn such_a_record_that_was_stored_as_failed_opens_as_unknown() {
        let mut stored = retried(Status::Unknown, Status::Sending.into());
        stored.outcome = Outcome::failed(ErrorCause::NotFound);
        let opened = Record::from_json(&serde_json::to_string(&stored).unwrap()).unwrap();
        assert_eq!(opened, retried(Status::Unknown, Outcome::failed(ErrorCause::NotFound)));
    }

    #[test]
    fn only_a_removal_needs_version_2_and_it_is_no_claim() {
        let removal = queue(vec![(0, removal("acme/api"))]).remove(0);
        let invitation = settled("a", "ana@example.com", Status::Queued, 1);
        assert_eq!((invitation.version, invitation.counts_as_sent()), (1, true));
        assert_eq!((removal.version, removal.counts_as_sent()), (2, false));

        let json = serde_json::to_string(&removal).unwrap();
        assert_eq!(Record::from_json(&json).as_ref(), Some(&*removal));
        assert_eq!(Record::from_json(&json.replace("\"version\":2", "\"version\":5")), None);
    }

    #[test]
    fn a_checked_copy_replaces_the_one_before() {
        let before = settled("a", "ana@example.com", Status::Sent, 1);
        let mut checked = Record::clone(&before);
        checked.set_check(Check { at: 900, result: CheckResult::NotYet });
        assert!(history_of([before]).is_news(&checked));
    }
}
