//! Every record that this browser knows, and the questions that the panel asks of them.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Bound;
use std::sync::Arc;

use indexmap::IndexSet;

use super::key::{ChangeKey, PersonKey};
use super::outcome::{Cause, Status};
use super::record::{BatchId, Record, RecordId};
use super::step::{Step, StepKind};
use crate::domain::Millis;
use crate::domain::values::repository::Workspace;
use crate::domain::values::sort::sort_by;
use crate::domain::values::target::Target;

#[derive(Clone, Debug, Default)]
pub struct Ledger {
    records: BTreeMap<RecordId, Arc<Record>>,
    /// When the latest stop of each change was made. A running batch asks for this at every turn.
    stops: HashMap<ChangeKey, Millis>,
}

/// For each person and target, the record that prevents sending the same change again.
pub type Claims = HashMap<ChangeKey, Arc<Record>>;

impl Ledger {
    /// Whether `record` says something that the ledger does not know yet.
    pub fn is_news(&self, record: &Record) -> bool {
        self.get(&record.id).is_none_or(|known| record.is_later_than(known))
    }

    pub fn merge(&mut self, record: Arc<Record>) {
        if record.step.kind() == StepKind::Stop {
            for key in record.keys() {
                let latest = self.stops.entry(key).or_default();
                *latest = record.created_at.max(*latest);
            }
        }
        let known = self.records.entry(record.id.clone()).or_insert_with(|| record.clone());
        if record.is_later_than(known) {
            *known = record;
        }
    }

    pub fn delete(&mut self, id: &str) {
        self.records.remove(id);
    }

    pub fn get(&self, id: &str) -> Option<&Arc<Record>> {
        self.records.get(id)
    }

    pub fn all(&self) -> impl Iterator<Item = &Arc<Record>> {
        self.records.values()
    }

    pub fn newest_first(&self) -> Vec<Arc<Record>> {
        let mut records: Vec<_> = self.all().cloned().collect();
        sort_by(&mut records, |one, other| other.updated_at.cmp(&one.updated_at));
        records
    }

    pub fn batch(&self, batch: &str) -> Vec<Arc<Record>> {
        self.records_of(batch).cloned().collect()
    }

    pub fn records_of(&self, batch: &str) -> impl Iterator<Item = &Arc<Record>> {
        let (first, last) = id_range(batch);
        let range = (Bound::Included(first.as_str()), Bound::Excluded(last.as_str()));
        self.records.range::<str, _>(range).map(|(_, record)| record)
    }

    /// The batches that have records in a `wanted` status, oldest first, each with how many.
    pub fn batches_with(&self, wanted: fn(Status) -> bool) -> Vec<(BatchId, usize)> {
        let mut batches = Vec::<(BatchId, usize)>::new();
        for record in self.all().filter(|record| wanted(record.status())) {
            match batches.last_mut() {
                Some((batch, records)) if **batch == *record.batch() => *records += 1,
                _ => batches.push((record.batch().into(), 1)),
            }
        }
        batches
    }

    /// Batch ids begin with their start time, so reverse id order is newest first.
    pub fn batches_newest_first(&self) -> Vec<BatchId> {
        self.batches_with(|_| true).into_iter().rev().map(|(id, _)| id).collect()
    }

    pub fn in_workspace(&self, workspace: &Workspace) -> impl Iterator<Item = &Arc<Record>> {
        self.all().filter(move |record| record.step.target().workspace() == workspace)
    }

    /// Whether `record` would give access if its batch went on, or if the admin tried it again.
    pub fn may_still_be_sent(&self, record: &Record) -> bool {
        let status = record.status();
        let is_unfinished = status.is_open() || status.can_repeat();
        // A request that has left is beyond a stop.
        !record.step.alters_access()
            && (status == Status::Sending || is_unfinished && !self.is_stopped(record))
    }

    /// The records of `batch` that a later stop forbids to be sent.
    pub fn stopped(&self, batch: &str) -> Vec<RecordId> {
        let began = self.records_of(batch).next().map(|record| record.created_at);
        if self.stops.values().all(|&stop| Some(stop) < began) {
            return Vec::new();
        }
        self.records_of(batch)
            .filter(|record| self.is_stopped(record))
            .map(|record| record.id.clone())
            .collect()
    }

    /// The batches that have a record which one of the stops in `batch` forbids.
    pub fn batches_stopped_by(&self, batch: &str) -> IndexSet<BatchId> {
        let stops = self.records_of(batch).filter(|record| record.step.kind() == StepKind::Stop);
        let keys: HashSet<_> = stops.flat_map(|stop| stop.keys()).collect();
        let stopped = self.all().filter(|record| {
            self.is_stopped(record) && record.keys().any(|key| keys.contains(&key))
        });
        stopped.map(|record| record.batch().into()).collect()
    }

    /// A record that a stop has cancelled stays so, even if the stop is deleted from history.
    fn is_stopped(&self, record: &Record) -> bool {
        let has_later_stop = !self.stops.is_empty()
            && record.keys().any(|key| self.stops.get(&key) > Some(&record.created_at));
        has_later_stop && !record.step.alters_access()
            || record.outcome.cause == Some(Cause::AccessAltered)
    }

    pub fn with_status(&self, status: Status) -> Vec<Arc<Record>> {
        self.all().filter(|record| record.status() == status).cloned().collect()
    }

    /// Claims that a removal has ended do not count, so that the person can be invited again.
    pub fn claims(&self) -> Claims {
        let removals = Removals::of(self);
        let weight = |record: &Record| (record.status().is_open(), record.updated_at);
        let mut claims = Claims::new();
        for record in self.all().filter(|record| record.is_claim() && !removals.have_ended(record))
        {
            let claim = claims.entry(record.key()).or_insert_with(|| record.clone());
            if weight(record) > weight(claim) {
                *claim = record.clone();
            }
        }
        claims
    }

    /// Returns those of `ids` that may be tried again. That excludes a change that another batch
    /// has since taken over, or whose access has since been removed.
    pub fn repeatable(&self, ids: &[RecordId]) -> Vec<RecordId> {
        let (claims, removals) = (self.claims(), Removals::of(self));
        let mut claims_by_any_key = HashMap::<_, Vec<_>>::new();
        for claim in claims.values() {
            claim.keys().for_each(|key| claims_by_any_key.entry(key).or_default().push(claim));
        }
        let is_overtaken = |record: &Record| {
            let gave_way = record.outcome.cause == Some(Cause::Overtaken);
            record.keys().filter_map(|key| claims_by_any_key.get(&key)).flatten().any(|claim| {
                claim.id != record.id && (gave_way || claim.updated_at >= record.created_at)
            })
        };
        // Someone who has since lost access elsewhere in the workspace may have moved or left.
        let last_losses = removals.last_in_workspaces();
        let is_outdated = |record: &Record| {
            let workspace = record.step.target().workspace().clone();
            let mut losses = record
                .person_keys()
                .filter_map(|person| last_losses.get(&(person, workspace.clone())));
            !record.step.alters_access()
                && losses.any(|loss| {
                    loss.created_at > record.updated_at && loss.batch() != record.batch()
                })
        };
        let records = ids.iter().filter_map(|id| self.get(id));
        records
            .filter(|record| record.status().can_repeat() && !is_overtaken(record))
            .filter(|record| !removals.came_after(record) && !self.is_stopped(record))
            .filter(|record| !is_outdated(record))
            .map(|record| record.id.clone())
            .collect()
    }

    /// The queued records of `batch` whose changes another batch has since dealt with. Importing
    /// history from another browser can reveal these.
    pub fn overtaken(&self, batch: &str) -> Vec<RecordId> {
        let Some(began) = self.records_of(batch).next().map(|record| record.created_at) else {
            return Vec::new();
        };
        let is_later =
            |record: &&Arc<Record>| record.updated_at >= began && record.batch() != batch;
        let later = self.all().filter(is_later).filter(|record| record.may_give_access());
        let done: HashSet<_> = later.flat_map(|record| record.keys()).collect();
        self.records_of(batch)
            .filter(|record| record.status() == Status::Queued && record.is_claim())
            .filter(|record| !done.is_empty() && record.keys().any(|key| done.contains(&key)))
            .map(|record| record.id.clone())
            .collect()
    }
}

/// Bounds that every id in `batch`, and no other id, lies between.
pub fn id_range(batch: &str) -> (String, String) {
    (format!("{batch}-"), format!("{batch}."))
}

/// For each change, the last removal that left its person without that access.
struct Removals<'a>(HashMap<ChangeKey, &'a Record>);

impl<'a> Removals<'a> {
    fn of(ledger: &'a Ledger) -> Self {
        let mut removals = HashMap::<_, &Record>::new();
        for record in ledger.all().filter(|record| record.step.alters_access()) {
            let has_removed = match record.status() {
                Status::Removed | Status::Revoked => true,
                // Without an account it is about someone who had not accepted, and whose invitation stands.
                Status::NothingToRemove => record.account_id.is_some(),
                _ => false,
            };
            for key in record.keys().filter(|_| has_removed) {
                let last = removals.entry(key).or_insert(record);
                if record.updated_at > last.updated_at {
                    *last = record;
                }
            }
        }
        Self(removals)
    }

    /// Each person's last loss of direct access in each workspace.
    fn last_in_workspaces(&self) -> HashMap<(PersonKey, Workspace), &'a Record> {
        let mut losses: Vec<_> = self
            .0
            .values()
            .copied()
            .filter(|record| record.step.kind() == StepKind::AccessRemoval)
            .collect();
        sort_by(&mut losses, |one, other| one.created_at.cmp(&other.created_at));
        losses
            .into_iter()
            .flat_map(|record| {
                record
                    .keys()
                    .map(move |(person, target)| ((person, target.workspace().clone()), record))
            })
            .collect()
    }

    /// Whether another batch removed the access that `record` is about, after its last attempt.
    fn came_after(&self, record: &Record) -> bool {
        if self.0.is_empty() || record.status().is_open() || record.step.alters_access() {
            return false;
        }
        let is_later = |target: Target| {
            let mut removals =
                record.person_keys().filter_map(|person| self.0.get(&(person, target.clone())));
            removals.any(|removal| {
                removal.updated_at > record.updated_at && removal.batch() != record.batch()
            })
        };
        let is_revoked = matches!(&record.step, Step::GroupInvitation(group) if is_later(Target::Workspace(group.workspace.clone())));
        is_revoked || is_later(record.step.target())
    }

    /// Removing access does not withdraw an invitation to a repository that is still open.
    fn have_ended(&self, record: &Record) -> bool {
        let is_still_open =
            record.step.kind() == StepKind::RepositoryInvitation && !record.has_joined();
        !is_still_open && self.came_after(record)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::history::check::{Check, Finding};
    use crate::domain::samples::{ledger, removal, settled};
    use crate::domain::values::target::Group;

    #[test]
    fn a_stale_copy_never_replaces_a_later_one() {
        let sent = settled("a", "ana@example.com", Status::Sent, 20);
        let ledger = ledger([sent, settled("a", "ana@example.com", Status::Queued, 10)]);
        assert_eq!(ledger.get("a-00000").unwrap().status(), Status::Sent);
    }

    fn checked(mut record: Arc<Record>, at: Millis, finding: Finding) -> Arc<Record> {
        Arc::make_mut(&mut record).set_check(Check { at, finding });
        record
    }

    #[test]
    fn of_two_copies_the_one_that_has_joined_wins_however_often_or_late_the_other_was() {
        for status in [Status::Sent, Status::Unknown] {
            let record = settled("a", "ana@example.com", status, 10);
            let often =
                (0..5).fold(record.clone(), |record, n| checked(record, 898 + n, Finding::NotYet));
            let mut arrived = Record::clone(&record);
            if status == Status::Unknown {
                arrived.advance(Status::Sent.into(), 10);
            }
            let joined = checked(Arc::new(arrived), 900, Finding::Joined { access: None });
            for copies in [[often.clone(), joined.clone()], [joined.clone(), often.clone()]] {
                assert_eq!(ledger(copies).get("a-00000"), Some(&joined));
            }
        }
    }

    #[test]
    fn batches_with_a_common_prefix_stay_apart() {
        let ledger =
            ledger(["a", "ab", "a0"].map(|id| settled(id, "ana@example.com", Status::Queued, 1)));
        assert_eq!(ledger.batch("a").len(), 1);
        assert_eq!(ledger.batches_with(Status::is_open).len(), 3);
    }

    #[test]
    fn a_failure_is_not_retried_once_another_batch_has_sent_it() {
        let ledger = ledger([
            settled("a", "ana@example.com", Status::Failed, 10),
            settled("b", "ANA@example.com", Status::Sent, 20),
            settled("c", "ben@example.com", Status::Unknown, 30),
        ]);
        let ids = ["a-00000", "b-00000", "c-00000"].map(RecordId::from);
        assert_eq!(ledger.repeatable(&ids), ids[2..]);
    }

    #[test]
    fn a_queued_change_is_overtaken_only_by_a_later_result_that_may_give_access() {
        for (status, at, is_overtaken) in [
            (Status::Sent, 20, true),
            (Status::Unknown, 20, true),
            (Status::Sent, 5, false),
            (Status::Failed, 20, false),
            (Status::Queued, 20, false),
        ] {
            let ledger = ledger([
                settled("a", "ana@example.com", Status::Queued, 10),
                settled("b", "ANA@example.com", status, at),
                settled("c", "ben@example.com", Status::Sent, 20),
            ]);
            assert_eq!(!ledger.overtaken("a").is_empty(), is_overtaken, "{status:?} at {at}");
        }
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
                ledger([open.clone(), removal.clone()]).claims().len(),
                1,
                "it can still be accepted"
            );
            let ledger =
                ledger([checked(open, 11, Finding::Joined { access: None }), removal.clone()]);
            assert_eq!(!ledger.claims().is_empty(), is_claimed, "{removal:?}");
        }
        let queued = settled("a", "ana@example.com", Status::Queued, 10);
        assert_eq!(ledger([queued, removed(Status::Removed, Some("ana"), 20)]).claims().len(), 1);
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
        let ledger = ledger([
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
        let mut claimed: Vec<_> =
            ledger.claims().values().map(|claim| claim.batch().to_owned()).collect();
        claimed.sort();
        assert_eq!(claimed, ["b", "c"]);
    }

    #[test]
    fn no_retry_gives_access_to_someone_who_has_since_lost_another_repository() {
        let loss = Record {
            step: removal("acme/web"),
            ..Record::clone(&removed(Status::Removed, Some("ana"), 20))
        };
        let ledger = ledger([settled("a", "ana@example.com", Status::Failed, 10), Arc::new(loss)]);
        assert_eq!(ledger.repeatable(&["a-00000".into()]), []);
    }

    #[test]
    fn no_retry_undoes_a_later_removal_or_a_later_invitation() {
        let ledger = ledger([
            settled("a", "ana@example.com", Status::Unknown, 10),
            removed(Status::Removed, Some("ana"), 20),
        ]);
        assert_eq!(ledger.repeatable(&["a-00000".into()]), []);

        let mut ledger = Ledger::default();
        ledger.merge(removed(Status::Failed, Some("ana"), 20));
        assert_eq!(ledger.repeatable(&["r-00000".into()]).len(), 1);
        ledger.merge(settled("z", "ana@example.com", Status::Sent, 30));
        assert_eq!(ledger.repeatable(&["r-00000".into()]), []);
    }
}
