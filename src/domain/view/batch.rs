//! Where a batch stands, in figures and in words.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::causes::{CHECK_RIGHTS, credential_advice, happened_and_next};
use super::outcome::Explain;
use super::person::person_of;
use crate::domain::Millis;
use crate::domain::access::person::Person;
use crate::domain::batch::pace::Workload;
use crate::domain::batch::{Block, Progress, Remedy};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, Scope};
use crate::domain::history::step::{Step, StepKind};
use crate::domain::values::phrase::{count, isolated, number};
use crate::domain::values::target::Target;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    /// The statuses that occur, in the order of [`Status::ALL`].
    pub counts: Vec<(Status, usize)>,
    pub blocks: Vec<Block>,
    /// The changes that are still to be sent and are not blocked.
    pub workload: Workload,
    pub alters_access: bool,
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
        let ready = records
            .iter()
            .filter(|record| record.status().is_open() && record.blocked_by().is_none());
        Self {
            counts: status_counts(records),
            blocks: Block::all(records),
            workload: Workload::of(ready.map(|record| &record.step)),
            alters_access: !records.is_empty()
                && records.iter().all(|record| record.step.alters_access()),
            was_cancelled: records.iter().any(|record| record.outcome == Status::Cancelled.into()),
        }
    }

    pub fn count(&self, wanted: Status) -> usize {
        self.counts.iter().find(|(status, _)| *status == wanted).map_or(0, |(_, changes)| *changes)
    }

    pub fn total(&self) -> usize {
        self.counts.iter().map(|(_, changes)| changes).sum()
    }

    pub fn left(&self) -> usize {
        self.count(Status::Queued) + self.count(Status::Sending)
    }

    pub fn done(&self) -> usize {
        self.total() - self.left() - self.count(Status::Waiting)
    }

    /// Whether every change has come out as the admin wanted.
    pub fn is_all_done(&self) -> bool {
        self.left() == 0 && self.shortfall().is_none()
    }

    /// Whether every change that is left would be refused as things stand.
    pub fn is_all_blocked(&self) -> bool {
        self.left() > 0
            && self.blocks.iter().map(|block| block.changes).sum::<usize>() == self.left()
    }

    /// `progress` is what this tab's runner last reported, if it has run the batch.
    pub fn stage(&self, progress: Option<&Progress>, is_in_another_tab: bool) -> Stage {
        match progress {
            _ if self.left() == 0 && self.was_cancelled => Stage::Cancelled,
            _ if self.left() == 0 => Stage::Finished,
            _ if is_in_another_tab => Stage::InAnotherTab,
            Some(Progress::Sending | Progress::Waiting(_)) => Stage::Sending,
            Some(Progress::Stopping) => Stage::Stopping,
            Some(Progress::Stopped(_)) | None => Stage::Paused,
        }
    }

    /// The heading is a plain "Finished" only if every change came out as the admin wanted.
    pub fn heading(&self, stage: Stage) -> String {
        match self.shortfall().filter(|_| stage == Stage::Finished) {
            Some(shortfall) => format!("Finished, but {shortfall}"),
            None => self.stage_name(stage).to_owned(),
        }
    }

    /// Progress is announced in quarters, so that a screen reader does not speak for every change.
    pub fn announcement(&self, stage: Stage) -> String {
        let name = self.stage_name(stage);
        if self.left() > 0 {
            return format!("{name}, at least {}% done.", self.done() * 4 / self.total() * 25);
        }
        let tallies: Vec<_> =
            self.counts.iter().map(|&(status, changes)| tally(status, changes)).collect();
        format!("{name}: {}.", tallies.join(", "))
    }

    fn stage_name(&self, stage: Stage) -> &'static str {
        match stage {
            Stage::Sending if self.alters_access => "Changing access",
            Stage::Sending => "Sending",
            Stage::Stopping => "Stopping",
            Stage::InAnotherTab if self.alters_access => "Running in another tab",
            Stage::InAnotherTab => "Being sent in another tab",
            Stage::Paused if self.is_all_blocked() => "Blocked",
            Stage::Paused => "Paused",
            Stage::Cancelled => "Cancelled",
            Stage::Finished => "Finished",
        }
    }

    fn shortfall(&self) -> Option<String> {
        if self.count(Status::Failed) + self.count(Status::Cancelled) == self.total() {
            let verb = if self.alters_access { "changed" } else { "sent" };
            return Some(format!("nothing was {verb}"));
        }
        let describe = |(status, of_one, of_many)| match self.count(status) {
            0 => None,
            1 => Some(format!("1 {of_one}")),
            changes => Some(format!("{} {of_many}", number(changes))),
        };
        let phrases = [
            (Status::Failed, "failed", "failed"),
            (Status::Unknown, "is unknown", "are unknown"),
            (Status::Cancelled, "was cancelled", "were cancelled"),
            (Status::Waiting, "is waiting", "are waiting"),
        ];
        let mut parts: Vec<_> = phrases.into_iter().filter_map(describe).collect();
        let last = parts.pop()?;
        Some(if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) })
    }
}

/// Names a batch for what it is to do, such as "Invitations to acme/api for 8 people".
pub fn batch_name(records: &[Arc<Record>]) -> String {
    if records.is_empty() {
        return "Batch not found".into();
    }
    let targets = records.iter().map(|record| record.step.target());
    let targets: IndexSet<_> =
        targets.filter(|target| !matches!(target, Target::Organisation(_))).collect();
    let place = match targets.first() {
        Some(only) if targets.len() == 1 && !matches!(only, Target::Workspace(_)) => {
            format!(" to {}", only.label())
        }
        _ => String::new(),
    };
    format!("{}{place} for {}", batch_kind(records), people_of(records))
}

/// "Removed Noor Haddad's access to acme", for a batch whose read-back has found nothing left.
pub fn removal_name(records: &[Arc<Record>]) -> Option<String> {
    let is_done = |record: &Arc<Record>| {
        matches!(record.status(), Status::Removed | Status::Revoked | Status::Stopped)
    };
    let first = records.iter().find(|record| record.status() == Status::Removed)?;
    if !records.iter().all(|record| is_done(record) && record.person() == first.person()) {
        return None;
    }
    let place = match (first.scope, records) {
        (Some(Scope::Person), _) => first.step.target().workspace().to_string(),
        (_, [_]) => first.step.target().label(),
        _ => return None,
    };
    Some(format!("Removed {}'s access to {place}", Person::of_record(first).label()))
}

pub fn batch_kind(records: &[Arc<Record>]) -> &'static str {
    let has = |wanted: &dyn Fn(&Step) -> bool| records.iter().any(|record| wanted(&record.step));
    let only = |kind| !has(&|step| step.kind() != kind);
    let takes_away = has(&|step| step.alters_access() && step.kind() != StepKind::Revocation);
    if only(StepKind::Revocation) {
        "Revoking invitations"
    } else if !takes_away {
        match has(&|step| step.kind().is_invitation()) {
            true => "Invitations",
            false if only(StepKind::DirectGrant) => "Direct access",
            false => "Access",
        }
    } else if has(&|step| !step.alters_access() || step.kind() == StepKind::PermissionChange) {
        "Change of access"
    } else {
        "Removal of access"
    }
}

/// The only person, or how many there are.
pub fn people_of(records: &[Arc<Record>]) -> String {
    match records.iter().map(|record| record.person()).collect::<IndexSet<_>>().len() {
        1 => person_of(&records[0]),
        several => count(several, "person"),
    }
}

/// For each status, the remark that most of its records have, if they are several. It is said once.
pub fn shared_remarks(records: &[Arc<Record>]) -> Vec<(Status, &'static str, usize)> {
    let mut sizes = IndexMap::<_, usize>::new();
    for record in records.iter().filter(|record| record.blocked_by().is_none()) {
        *sizes.entry((record.status(), record.outcome.remark())).or_default() += 1;
    }
    let commonest = |status| {
        let of_status = sizes
            .iter()
            .filter(|((own, remark), size)| *own == status && !remark.is_empty() && **size > 1);
        of_status.max_by_key(|(_, size)| **size).map(|(&(_, remark), &size)| (status, remark, size))
    };
    Status::ALL.into_iter().filter_map(commonest).collect()
}

/// Says who began the batch and when, and who else made some of its changes.
pub fn byline(records: &[Arc<Record>], local_time: fn(Millis) -> String) -> String {
    let Some(first) = records.first() else {
        return "This browser has no record of this batch.".into();
    };

    let made = records
        .iter()
        .filter(|record| !matches!(record.status(), Status::Queued | Status::Cancelled));
    let other = made.map(|record| &record.sender.name).find(|name| **name != first.sender.name);
    let other = other
        .map(|name| format!(" {} made some of the changes.", isolated(name)))
        .unwrap_or_default();
    format!("Begun by {} on {}.{other}", isolated(&first.sender.name), local_time(first.created_at))
}

/// The statuses that occur, in the order of [`Status::ALL`], each with its number of records.
pub fn status_counts(records: &[Arc<Record>]) -> Vec<(Status, usize)> {
    let size = |status| records.iter().filter(|record| record.status() == status).count();
    Status::ALL
        .into_iter()
        .map(|status| (status, size(status)))
        .filter(|(_, size)| *size > 0)
        .collect()
}

/// Counts a status in words, such as "87 sent".
pub fn tally(status: Status, changes: usize) -> String {
    match status {
        Status::NothingToRemove => format!("{} with nothing to remove", number(changes)),
        _ => format!("{} {}", number(changes), status.label().to_lowercase()),
    }
}

const TARGETS_NAMED: usize = 3;

pub fn block_title(block: &Block) -> String {
    let noun = match Vec::from_iter(&block.kinds)[..] {
        [StepKind::DirectGrant] => "permission",
        [StepKind::AccessRemoval] => "removal",
        [StepKind::Revocation] => "revocation",
        _ if block.kinds.iter().all(|kind| kind.is_invitation()) => "invitation",
        _ => "change",
    };
    let targets: Vec<_> = block.targets.iter().take(TARGETS_NAMED).map(Target::label).collect();
    let more = if block.targets.len() > TARGETS_NAMED { " and others" } else { "" };
    format!("{} blocked: {}{more}", count(block.changes, noun), targets.join(", "))
}

pub fn block_explanation(block: &Block) -> String {
    let happened = happened_and_next(block.cause).0;
    format!("{happened} These changes would all be refused, so they are not tried.")
}

/// A block knows its kinds of step, so its advice can name the credential that they need.
pub fn block_advice(block: &Block) -> String {
    if block.remedy() != Remedy::Connect {
        return happened_and_next(block.cause).1.to_owned();
    }
    let names_its_cause = block.names_its_cause();
    let rights = (!names_its_cause).then_some(CHECK_RIGHTS);
    // Organisation invitations are blocked only because access could not be given after them.
    let kinds = block.kinds.iter().filter(|kind| **kind != StepKind::OrganisationInvitation);
    let credentials = kinds.map(|kind| credential_advice(*kind));
    rights.into_iter().chain(credentials).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::history::outcome::Status::{
        Cancelled, Failed, Granted, Queued, Removed, Sent, Unknown, Waiting,
    };
    use crate::domain::history::step::Step;
    use crate::domain::samples::{invitations, queue, removal};

    fn heading(step: &Step, statuses: &[Status], progress: Option<Progress>) -> String {
        let mut changes = queue((0..statuses.len()).map(|n| (n, step.clone())).collect());
        for (record, &status) in changes.iter_mut().zip(statuses) {
            Arc::make_mut(record).outcome = status.into();
        }
        let summary = Summary::new(&changes);
        summary.heading(summary.stage(progress.as_ref(), false))
    }

    #[test]
    fn only_a_batch_without_failures_is_plainly_finished() {
        let (_, invitation) = invitations(1, &["acme/api"]).remove(0);
        for (statuses, expected) in [
            (&[Sent, Granted][..], "Finished"),
            (&[Sent, Failed, Failed], "Finished, but 2 failed"),
            (
                &[Waiting, Waiting, Unknown, Failed],
                "Finished, but 1 failed, 1 is unknown and 2 are waiting",
            ),
            (&[Failed, Failed], "Finished, but nothing was sent"),
            (&[Sent, Cancelled], "Cancelled"),
            (&[Sent, Queued], "Paused"),
        ] {
            assert_eq!(heading(&invitation, statuses, None), expected);
        }
    }

    #[test]
    fn a_batch_is_named_for_what_it_does() {
        assert_eq!(
            batch_name(&queue(invitations(8, &["acme/api"]))),
            "Invitations to acme/api for 8 people"
        );
        assert_eq!(
            batch_name(&queue(vec![(0, removal("acme/api")), (0, removal("acme/web"))])),
            "Removal of access for p0@example.com"
        );
    }

    #[test]
    fn a_change_that_waits_is_not_done() {
        let mut records = queue(invitations(2, &["acme/api"]));
        for (record, status) in records.iter_mut().zip([Sent, Waiting]) {
            Arc::make_mut(record).outcome = status.into();
        }
        assert_eq!(Summary::new(&records).done(), 1);
    }

    #[test]
    fn a_batch_of_removals_does_not_speak_of_sending() {
        let removal = removal("acme/api");
        assert_eq!(
            heading(&removal, &[Removed, Queued], Some(Progress::Sending)),
            "Changing access"
        );
        assert_eq!(heading(&removal, &[Failed], None), "Finished, but nothing was changed");
    }
}
