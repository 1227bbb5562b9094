//! Where a batch stands, in figures and in words.

use std::sync::Arc;

use super::block::Block;
use super::lines::{BatchLine, LineState};
use super::messages::Progress;
use super::pace::Workload;
use crate::domain::Millis;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::values::phrase::number;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub lines: Vec<BatchLine>,
    pub blocks: Vec<Block>,
    /// The changes that are still to be sent and are not blocked.
    pub workload: Workload,
    /// How many changes are queued or in flight.
    pub left: usize,
    pub changes_access: bool,
    /// Whether anyone has something to accept.
    pub invites: bool,
    /// When it was last checked who has joined. Of those who have not, the oldest check counts.
    pub checked_at: Option<Millis>,
    /// Whether a check has found out about anyone.
    pub has_answers: bool,
    /// The statuses that occur, each with its number of changes.
    counts: Vec<(Status, usize)>,
    was_cancelled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Sending,
    Stopping,
    InAnotherTab,
    Paused,
    Cancelled,
    Finished,
}

impl Summary {
    pub fn new(records: &[Arc<Record>]) -> Self {
        let size = |status| records.iter().filter(|record| record.status() == status).count();
        let ready = records
            .iter()
            .filter(|record| record.status().is_open() && record.blocked_by().is_none());
        let checks = |has_joined| {
            let invited = records
                .iter()
                .filter(move |own| own.step.awaits_acceptance() && own.has_joined() == has_joined);
            invited.filter_map(|record| Some(record.check?.at))
        };
        let (mut lines, invites) =
            (BatchLine::all(records), records.iter().any(|record| record.step.awaits_acceptance()));
        // Beside people who are invited, a member who got their access at once is in as well.
        for line in lines.iter_mut().filter(|line| invites && line.state == LineState::Done) {
            if line.records.iter().any(|record| !record.step.changes_access()) {
                line.state = LineState::Joined;
            }
        }
        Self {
            lines,
            blocks: Block::all(records),
            workload: Workload::of(ready.map(|record| &record.step)),
            left: size(Status::Queued) + size(Status::Sending),
            changes_access: !records.is_empty()
                && records.iter().all(|record| record.step.changes_access()),
            invites,
            has_answers: records.iter().any(|own| {
                own.step.awaits_acceptance()
                    && own.check.is_some_and(|check| !check.result.is_failure())
            }),
            checked_at: checks(false).min().or(checks(true).max()),
            counts: Status::ALL
                .into_iter()
                .map(|status| (status, size(status)))
                .filter(|(_, size)| *size > 0)
                .collect(),
            was_cancelled: records.iter().any(|record| record.outcome == Status::Cancelled.into()),
        }
    }

    pub fn count(&self, state: LineState) -> usize {
        self.lines.iter().filter(|line| line.state == state).count()
    }

    /// Whether every change that is left would be refused as things stand.
    pub fn is_all_blocked(&self) -> bool {
        self.left > 0 && self.blocks.iter().map(|block| block.changes).sum::<usize>() == self.left
    }

    /// `progress` is what this tab's runner last reported, if it has run the batch.
    pub fn stage(&self, progress: Option<&Progress>, is_in_another_tab: bool) -> Stage {
        match progress {
            _ if self.left == 0 && self.was_cancelled => Stage::Cancelled,
            _ if self.left == 0 => Stage::Finished,
            _ if is_in_another_tab => Stage::InAnotherTab,
            Some(Progress::Sending | Progress::Waiting(_)) => Stage::Sending,
            Some(Progress::Stopping) => Stage::Stopping,
            Some(Progress::Stopped(_)) | None => Stage::Paused,
        }
    }

    /// How far the batch has got, out of how far it could: "99 of 300 sent", which counts changes, and after
    /// a check "19 of 22 have joined", which counts everyone who was to gain something.
    pub fn progress(&self) -> (usize, usize, String) {
        let records = || self.lines.iter().flat_map(|line| &line.records);
        let (part, whole, words) = if self.left == 0 && self.has_answers {
            let joined = self.lines.iter().filter(|line| line.has_joined()).count();
            let gains =
                |line: &&BatchLine| line.records.iter().any(|record| !record.step.changes_access());
            let words = match &self.lines[..] {
                // One person's batch has a line for each invitation.
                [one, other, ..] if one.main().person() == other.main().person() => "accepted",
                _ if joined == 1 => "has joined",
                _ => "have joined",
            };
            (joined, self.lines.iter().filter(gains).count(), words)
        } else {
            let is_through =
                |own: &&Arc<Record>| !own.status().is_open() && !own.status().can_repeat();
            let is_mail = records().all(|own| {
                own.step.kind().is_invitation() && own.status() != Status::AlreadyInvited
            });
            let words = match (is_mail, records().count() == self.lines.len()) {
                (true, true) => "sent",
                (true, false) => "invitations sent",
                (false, true) => "done",
                (false, false) => "changes done",
            };
            (records().filter(is_through).count(), records().count(), words)
        };
        (part, whole, format!("{} of {} {words}", number(part), number(whole)))
    }

    /// The addresses of those who were found not to have joined.
    pub fn to_remind(&self) -> Vec<String> {
        let late = self.lines.iter().filter(|line| line.has(LineState::NotJoined));
        let mut addresses: Vec<_> = late.map(|line| line.main().address.to_string()).collect();
        addresses.dedup();
        addresses
    }

    /// The batch's badge in History: the state that gives its colour, and its text.
    pub fn outcome(&self, now: Millis) -> (LineState, String) {
        let state = self.lines.iter().map(|line| line.state).min().unwrap_or(LineState::Done);
        let counted = |state: LineState| {
            format!("{} {}", number(self.count(state)), state.label().to_lowercase())
        };
        match &self.lines[..] {
            _ if !self.blocks.is_empty() => (LineState::Blocked, "Blocked".into()),
            [only] if state != LineState::NotJoined => (state, only.outcome(now)),
            [_] => (state, state.label().into()),
            _ if self.left > 0 => (LineState::ToGo, format!("Unfinished, {}", self.progress().2)),
            _ if state.is_trouble() => (state, counted(state)),
            _ if self.has_answers => {
                (state, self.progress().2.replace(" have", "").replace(" has", ""))
            }
            _ if self.invites => (LineState::Sent, "Sent".into()),
            [first, rest @ ..]
                if rest.iter().all(|line| line.outcome(now) == first.outcome(now)) =>
            {
                (state, first.outcome(now))
            }
            _ => (state, "Done".into()),
        }
    }

    /// Progress is announced in quarters, so that a screen reader does not speak for every change.
    pub fn announcement(&self, stage: Stage) -> String {
        let (name, total) =
            (self.stage_name(stage), self.counts.iter().map(|(_, changes)| changes).sum::<usize>());
        if self.left > 0 {
            return format!("{name}, at least {}% done.", (total - self.left) * 4 / total * 25);
        }
        let tally = |&(status, changes): &(Status, usize)| match status {
            Status::NothingToRemove => format!("{} with nothing to remove", number(changes)),
            _ => format!("{} {}", number(changes), status.label().to_lowercase()),
        };
        format!("{name}: {}.", Vec::from_iter(self.counts.iter().map(tally)).join(", "))
    }

    pub fn stage_name(&self, stage: Stage) -> &'static str {
        match stage {
            Stage::Sending if self.changes_access => "Changing access",
            Stage::Sending => "Sending",
            Stage::Stopping => "Stopping",
            Stage::InAnotherTab if self.changes_access => "Running in another tab",
            Stage::InAnotherTab => "Being sent in another tab",
            Stage::Paused if self.is_all_blocked() => "Blocked",
            Stage::Paused => "Paused",
            Stage::Cancelled => "Cancelled",
            Stage::Finished => "Finished",
        }
    }
}
