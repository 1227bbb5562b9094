//! The one rule that says whether a change may still be made. A new batch, a retry and a resumed batch
//! all pass through it, again before each request.
//!
//! It compares no invitations by their times. One that is open or unknown in any record stops another,
//! unless the admin had been told of it when they approved the new one.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::key::ChangeKey;
use super::outcome::{ErrorCause, Status};
use super::record::{BatchId, Record};
use super::step::{Step, StepKind};
use super::store::History;
use crate::domain::values::target::Target;

/// For each person and target, the record that prevents sending the same change again.
pub type SentRecords = IndexMap<ChangeKey, Arc<Record>>;

impl History {
    /// Why the change of `record` must not be made, or tried again.
    pub fn superseded(&self, record: &Record) -> Option<ErrorCause> {
        let others = self.others(record, &record.step.target());
        if is_stopped(record, &others) {
            return Some(ErrorCause::AccessChanged);
        }
        let is_unseen = |other: &&Arc<Record>| !record.seen.contains(&other.attempt());
        let has_rival = others.iter().any(|other| self.is_rival(other, record) && is_unseen(other));
        let is_undone = if record.step.changes_access() {
            others
                .iter()
                .any(|other| other.counts_as_sent() && other.created_at > record.created_at)
        } else {
            // Someone who has since lost access anywhere in the workspace may have moved or left.
            self.is_removed(record, |other| other.step.kind() == StepKind::AccessRemoval)
        };
        (has_rival || is_undone).then_some(ErrorCause::Superseded)
    }

    pub fn may_repeat(&self, record: &Record) -> bool {
        record.status().can_repeat() && self.superseded(record).is_none()
    }

    /// Notes in the records of a new batch what the admin has approved them in spite of. An invitation
    /// that another batch has yet to send cannot be overruled.
    pub fn note_seen(&self, records: &mut [Arc<Record>]) {
        for record in records {
            let mut rivals = self.others(record, &record.step.target());
            rivals.retain(|other| {
                let is_unsent = other.status().is_open() && other.step.kind().is_invitation();
                self.is_rival(other, record) && !(is_unsent && record.step.kind().is_invitation())
            });
            Arc::make_mut(record).seen = rivals.iter().map(|rival| rival.attempt()).collect();
        }
    }

    /// The other batches that could still make one of the changes of `records`.
    pub fn unfinished_rivals(&self, records: &[Arc<Record>]) -> IndexSet<BatchId> {
        let others = records.iter().flat_map(|record| self.others(record, &record.step.target()));
        let unfinished =
            others.filter(|other| other.status().is_open() || other.status().can_repeat());
        unfinished.map(|other| other.batch().into()).collect()
    }

    /// Whether `record` would give access if its batch went on, or if the admin tried it again.
    pub fn may_still_be_sent(&self, record: &Record) -> bool {
        let status = record.status();
        let is_unfinished = status.is_open() || status.can_repeat();
        // A request that has left is beyond a stop.
        !record.step.changes_access()
            && (status == Status::Sending || is_unfinished && !self.is_stopped(record))
    }

    /// Sent records that a removal has ended do not count, so that the person can be invited again.
    pub fn sent_records(&self) -> SentRecords {
        let weight = |record: &Record| (record.status().is_open(), record.updated_at);
        let has_removals = self.all().any(|record| has_removed(record));
        let mut sent_records = SentRecords::new();
        for record in self.all().filter(|record| record.counts_as_sent()) {
            if has_removals && self.has_ended(record) {
                continue;
            }
            let sent_record = sent_records.entry(record.key()).or_insert_with(|| record.clone());
            if weight(record) > weight(sent_record) {
                *sent_record = record.clone();
            }
        }
        sent_records
    }

    /// Whether `other` makes, or may have made, the same change as `record`.
    fn is_rival(&self, other: &Record, record: &Record) -> bool {
        if record.step.changes_access() {
            return other.step.changes_access() && other.status().is_open();
        }
        let will_never_go = other.status() == Status::Queued && self.is_stopped(other);
        other.counts_as_sent() && !will_never_go && !self.has_ended(other)
    }

    fn is_stopped(&self, record: &Record) -> bool {
        is_stopped(record, &self.others(record, &record.step.target()))
    }

    /// Removing access does not withdraw an invitation to a repository that is still open.
    fn has_ended(&self, sent_record: &Record) -> bool {
        let is_still_open =
            sent_record.step.kind() == StepKind::RepositoryInvitation && !sent_record.has_joined();
        !is_still_open && self.is_removed(sent_record, |_| false)
    }

    /// Whether, after its last attempt, another batch has taken away what `record` gives. A removal
    /// elsewhere in the workspace counts too, if `counts` says so.
    fn is_removed(&self, record: &Record, counts: fn(&Record) -> bool) -> bool {
        if record.status().is_open() {
            return false;
        }
        let target = record.step.target();
        let mut removals = self.others(record, &Target::Workspace(target.workspace().clone()));
        let is_to_group = matches!(record.step, Step::GroupInvitation(_));
        removals.retain(|other| {
            counts(other) || is_to_group && other.step.kind() == StepKind::Revocation
        });
        removals.extend(self.others(record, &target));
        removals.iter().any(|other| has_removed(other) && other.updated_at > record.updated_at)
    }
}

/// A record that a stop has cancelled stays so, even if the stop is deleted from history.
fn is_stopped(record: &Record, others: &[&Arc<Record>]) -> bool {
    let stops_it = |other: &&Arc<Record>| {
        other.status() == Status::Stopped && other.created_at > record.created_at
    };
    record.outcome.cause == Some(ErrorCause::AccessChanged)
        || !record.step.changes_access() && others.iter().any(stops_it)
}

fn has_removed(record: &Record) -> bool {
    match record.status() {
        Status::Removed | Status::Revoked => true,
        // A removal without an account was about someone who had not accepted, so their invitation
        // still stands.
        Status::NothingToRemove => record.account_id.is_some(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::Millis;
    use crate::domain::history::check::{Check, CheckResult};
    use crate::domain::samples::{history_of, removal, settled};
    use crate::domain::values::target::Group;

    fn may_go(history: &History, batch: &str) -> bool {
        history.superseded(&history.batch(batch)[0]).is_none()
    }

    fn checked(mut record: Arc<Record>, at: Millis, result: CheckResult) -> Arc<Record> {
        Arc::make_mut(&mut record).set_check(Check { at, result });
        record
    }

    #[test]
    fn an_invitation_that_is_open_or_unknown_stops_another_whichever_came_first() {
        use Status::{AlreadyInvited, Cancelled, Failed, Queued, Sending, Sent, Unknown};
        for own in [Queued, Failed, Cancelled, Unknown] {
            for other in [Sent, Unknown, AlreadyInvited, Queued, Sending, Failed, Cancelled] {
                for at in [5, 20] {
                    let history = history_of([
                        settled("a", "ana@example.com", own, 10),
                        settled("b", "ANA@example.com", other, at),
                    ]);
                    assert_eq!(
                        may_go(&history, "a"),
                        matches!(other, Failed | Cancelled),
                        "{own:?} {other:?} {at}"
                    );
                }
            }
        }
    }

    #[test]
    fn the_admin_overrules_only_the_attempt_that_they_saw() {
        let mut earlier = settled("a", "ana@example.com", Status::Unknown, 10);
        let (mut history, mut new) =
            (history_of([earlier.clone()]), [settled("b", "ana@example.com", Status::Queued, 20)]);
        history.note_seen(&mut new);
        history.merge(new[0].clone());
        assert!(may_go(&history, "b"));

        Arc::make_mut(&mut earlier).advance(Status::Sending.into(), 30);
        history.merge(earlier);
        assert!(!may_go(&history, "b"));
    }

    fn removed(status: Status, account_id: Option<&str>, at: Millis) -> Arc<Record> {
        let mut record = Record::clone(&settled("r", "ana@example.com", status, at));
        record.step = removal("acme/api");
        record.account_id = account_id.map(str::to_owned);
        Arc::new(record)
    }

    #[test]
    fn someone_can_be_invited_again_only_once_their_grant_is_certainly_gone() {
        for (removal, is_claimed) in [
            (removed(Status::Removed, Some("ana"), 20), false),
            (removed(Status::NothingToRemove, Some("ana"), 20), false),
            (removed(Status::NothingToRemove, None, 20), true),
            (removed(Status::Unknown, Some("ana"), 20), true),
            (removed(Status::Failed, Some("ana"), 20), true),
            (removed(Status::Removed, Some("ana"), 5), true),
        ] {
            let open = settled("a", "ana@example.com", Status::Sent, 10);
            assert_eq!(
                history_of([open.clone(), removal.clone()]).sent_records().len(),
                1,
                "it can still be accepted"
            );
            let history = history_of([
                checked(open, 11, CheckResult::Joined { access: None }),
                removal.clone(),
            ]);
            assert_eq!(!history.sent_records().is_empty(), is_claimed, "{removal:?}");
        }
        let queued = settled("a", "ana@example.com", Status::Queued, 10);
        assert_eq!(
            history_of([queued, removed(Status::Removed, Some("ana"), 20)]).sent_records().len(),
            1
        );
    }

    #[test]
    fn revoking_ends_only_that_workspaces_group_invitations() {
        let with_step = |batch, step, status, at| {
            Arc::new(Record {
                step,
                ..Record::clone(&settled(batch, "ana@example.com", status, at))
            })
        };
        let to_group = |workspace: &str| {
            Step::GroupInvitation(Group {
                workspace: workspace.parse().unwrap(),
                slug: "guests".parse().unwrap(),
            })
        };
        let history = history_of([
            with_step("a", to_group("acme"), Status::Sent, 1),
            with_step("b", to_group("orbit"), Status::Sent, 1),
            settled("c", "ana@example.com", Status::Sent, 1),
            with_step(
                "r",
                Step::Revocation {
                    workspace: "acme".parse().unwrap(),
                    groups: Vec::new(),
                    sent_at: None,
                },
                Status::Revoked,
                9,
            ),
        ]);
        let mut claimed: Vec<_> = history
            .sent_records()
            .values()
            .map(|sent_record| sent_record.batch().to_owned())
            .collect();
        claimed.sort();
        assert_eq!(claimed, ["b", "c"]);
    }

    #[test]
    fn no_retry_gives_access_to_someone_who_has_since_lost_another_repository() {
        let removal = Record {
            step: removal("acme/web"),
            ..Record::clone(&removed(Status::Removed, Some("ana"), 20))
        };
        let history =
            history_of([settled("a", "ana@example.com", Status::Failed, 10), Arc::new(removal)]);
        assert!(!may_go(&history, "a"));
    }

    #[test]
    fn no_retry_undoes_a_later_removal_or_a_later_invitation() {
        let history = history_of([
            settled("a", "ana@example.com", Status::Unknown, 10),
            removed(Status::Removed, Some("ana"), 20),
        ]);
        assert!(!may_go(&history, "a"));

        let mut history = History::default();
        history.merge(removed(Status::Failed, Some("ana"), 20));
        assert!(may_go(&history, "r"));
        history.merge(settled("z", "ana@example.com", Status::Sent, 30));
        assert!(!may_go(&history, "r"));
    }
}
