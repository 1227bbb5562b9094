//! A batch's records as its page and History list them: one line for each person, with trouble first.

use std::sync::Arc;

use indexmap::IndexMap;

use crate::domain::Millis;
use crate::domain::access::person::Person;
use crate::domain::history::check::{CannotTellReason, CheckResult};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::store::History;
use crate::domain::values::phrase::{ago, isolated};
use crate::domain::values::sort::sort_by;

/// Where a change has got to. A person's line takes the first of these that any of their changes is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LineState {
    Failed,
    Unknown,
    Blocked,
    Waiting,
    Cancelled,
    NotJoined,
    /// A check did not find out whether they have joined.
    CannotTell,
    /// They were invited, and have not been checked.
    Sent,
    ToGo,
    Joined,
    /// The change needed nothing from them.
    Done,
}

/// One person's changes in one batch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BatchLine {
    pub state: LineState,
    pub records: Vec<Arc<Record>>,
}

impl LineState {
    pub const ALL: [Self; 11] = [
        Self::Failed,
        Self::Unknown,
        Self::Blocked,
        Self::Waiting,
        Self::Cancelled,
        Self::NotJoined,
        Self::CannotTell,
        Self::Sent,
        Self::ToGo,
        Self::Joined,
        Self::Done,
    ];

    pub fn of(record: &Record) -> Self {
        match (record.status(), record.check) {
            (Status::Failed, _) => Self::Failed,
            (Status::Unknown, _) => Self::Unknown,
            (Status::Waiting, _) => Self::Waiting,
            (Status::Cancelled, _) => Self::Cancelled,
            _ if record.blocked_by().is_some() => Self::Blocked,
            (Status::Queued | Status::Sending, _) => Self::ToGo,
            _ if !record.step.awaits_acceptance() => Self::Done,
            _ if record.has_joined() => Self::Joined,
            (_, Some(check)) if check.result.is_outstanding() => Self::NotJoined,
            (_, Some(_)) => Self::CannotTell,
            (Status::Sent | Status::AlreadyInvited, None) => Self::Sent,
            (_, None) => Self::Done,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Failed => "Failed",
            Self::Unknown => "Unknown",
            Self::Blocked => "Blocked",
            Self::Waiting => "Waiting",
            Self::Cancelled => "Cancelled",
            Self::NotJoined => "Not joined yet",
            Self::CannotTell => "Cannot tell",
            Self::Sent => "Sent",
            Self::ToGo => "To go",
            Self::Joined => "Joined",
            Self::Done => "Done",
        }
    }

    pub fn is_trouble(self) -> bool {
        self <= Self::Cancelled
    }
}

impl BatchLine {
    /// A batch for one person has a line for each change instead.
    pub fn all(records: &[Arc<Record>]) -> Vec<Self> {
        let mut lines = by_person(records);
        if lines.len() == 1 {
            lines = records.chunks(1).flat_map(by_person).collect();
        }
        // Lines that are under way keep their places, so that the page does not jump.
        let rank = |line: &Self| line.state.min(LineState::NotJoined);
        sort_by(&mut lines, |one, other| rank(one).cmp(&rank(other)));
        lines
    }

    /// The lines in all of history that have `state` and each word of `search`, newest first.
    pub fn find(history: &History, search: &str, state: Option<LineState>) -> Vec<Self> {
        let matches = matcher(search);
        let is_found = |record: &&Arc<Record>| {
            state.is_none_or(|state| state == LineState::of(record)) && matches(record)
        };
        let found: Vec<_> = history.all().filter(is_found).cloned().collect();
        found
            .chunk_by(|one, other| one.batch() == other.batch())
            .rev()
            .flat_map(by_person)
            .collect()
    }

    /// The record that gives the line its state.
    pub fn main(&self) -> &Arc<Record> {
        self.records
            .iter()
            .find(|record| LineState::of(record) == self.state)
            .unwrap_or(&self.records[0])
    }

    pub fn has(&self, state: LineState) -> bool {
        self.records.iter().any(|record| LineState::of(record) == state)
    }

    /// Whether they have accepted all that they were sent, or needed to accept nothing.
    pub fn has_joined(&self) -> bool {
        let is_in = |own: &Arc<Record>| {
            own.has_joined() || LineState::of(own) == LineState::Done && !own.step.changes_access()
        };
        let may_be_open = [LineState::NotJoined, LineState::CannotTell, LineState::Sent];
        self.records.iter().any(is_in) && !may_be_open.into_iter().any(|state| self.has(state))
    }

    /// Such as "Failed", "Given access" or "Sent 7 days ago".
    pub fn outcome(&self, now: Millis) -> String {
        let record = self.main();
        match self.state {
            LineState::NotJoined => format!("Sent {}", ago(now.saturating_sub(record.updated_at))),
            LineState::Done | LineState::Sent | LineState::ToGo => record.status().label().into(),
            state => state.label().into(),
        }
    }

    /// Names one of the line's changes. It adds the change's own outcome if the line's badge is not about it,
    /// as for the repository that someone who moves has lost: "Write on acme/api (Removed)".
    pub fn describe(&self, record: &Record) -> String {
        let (own, subject) = (LineState::of(record), record.step.subject());
        let is_loss_among_gains = record.step.reduces_access()
            && self.records.iter().any(|other| !other.step.reduces_access());
        match own {
            LineState::Done if is_loss_among_gains => {
                format!("{subject} ({})", record.status().label())
            }
            _ if is_loss_among_gains => format!("{subject} (Removal: {})", own.label()),
            _ if self.state.is_trouble() && own != self.state => {
                format!("{subject} ({})", own.label())
            }
            _ => subject,
        }
    }

    /// What the outcome leaves unsaid.
    pub fn remark(&self) -> &'static str {
        let record = self.main();
        match (self.state, record.check.map(|check| check.result)) {
            (
                LineState::CannotTell,
                Some(CheckResult::CannotTell(CannotTellReason::NotWorkspaceAdmin)),
            ) => "Only a workspace admin can look people up by address.",
            (LineState::CannotTell, Some(CheckResult::CannotTell(_))) => {
                "Bitbucket gave no answer."
            }
            (LineState::CannotTell, _) => {
                "They are in, but may have been so without this invitation."
            }
            (_, Some(CheckResult::Joined { access: Some(has) }))
                if Some(has) < record.step.permission() =>
            {
                "They have less access than this."
            }
            _ => record.outcome.remark(),
        }
    }
}

pub fn by_person(records: &[Arc<Record>]) -> Vec<BatchLine> {
    let mut lines = IndexMap::new();
    for record in records {
        let state = LineState::of(record);
        let line = lines.entry(record.person()).or_insert(BatchLine { state, records: Vec::new() });
        line.state = line.state.min(state);
        line.records.push(record.clone());
    }
    lines.into_values().collect()
}

/// What the person of `record` is called, and what tells them from a namesake.
pub fn name_and_detail(record: &Record) -> (String, String) {
    let person = Person::of_record(record);
    match &record.name {
        Some(name) if person.account.is_none() => (isolated(name), record.address.to_string()),
        _ => (person.label(), person.detail()),
    }
}

/// Tests whether each word of `search` is in a record's address, name, list's name or target.
pub fn matcher(search: &str) -> impl Fn(&Record) -> bool + use<> {
    let words: Vec<_> = search.split_whitespace().map(str::to_lowercase).collect();
    move |record| {
        words.iter().all(|word| {
            let mut names = record.name.iter().chain(&record.list_name);
            record.address.folded().contains(word)
                || names.any(|name| name.to_lowercase().contains(word))
                || record.step.target().to_string().contains(word)
        })
    }
}
