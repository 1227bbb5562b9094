//! What history adds to a review: what we have sent, whom we have seen with access, and what we have
//! taken away. Who has access now is for Bitbucket to say.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use crate::domain::access::account::{Access, Account};
use crate::domain::access::person::Person;
use crate::domain::access::snapshot::{Membership, Snapshot};
use crate::domain::history::check::{CheckResult, PriorAccess};
use crate::domain::history::gate::SentRecords;
use crate::domain::history::key::{ChangeKey, PersonKey};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::{Step, StepKind};
use crate::domain::history::store::History;
use crate::domain::invite::plan::Change;
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{Group, Target};

#[derive(Debug, Default, PartialEq)]
pub struct PastChanges {
    pub sent_records: SentRecords,
    /// The last record of each change, if it took access away, tried to, or saw its person with the
    /// access. Each stands under every key of its person.
    last: IndexMap<ChangeKey, Arc<Record>>,
    /// The removals of those who have been given nothing in the workspace since, or in the same batch.
    departures: IndexMap<(PersonKey, Workspace), Arc<Record>>,
    /// Those who have been seen with access in each workspace.
    members: IndexSet<(Address, Workspace)>,
}

impl PastChanges {
    pub fn of(history: &History) -> Self {
        let (mut last, mut has_removals) = (IndexMap::new(), false);
        // A change that Bitbucket refused counts, because the admin wanted it. One that the admin
        // cancelled does not.
        for record in history.all().filter(|record| record.outcome != Status::Cancelled.into()) {
            has_removals |= record.step.reduces_access();
            if record.step.reduces_access() || seen_with(record).is_some() {
                last.extend(keys_of(record).map(|key| (key, record.clone())));
            } else if !last.is_empty() {
                keys_of(record).for_each(|key| drop(last.swap_remove(&key)));
            }
        }
        let departures = if has_removals { departures(history) } else { IndexMap::new() };
        let seen = history.all().filter(|record| seen_with(record).is_some());
        let members =
            seen.map(|record| (record.address.clone(), record.step.target().workspace().clone()));
        Self { sent_records: history.sent_records(), last, departures, members: members.collect() }
    }

    pub fn was_member(&self, address: &Address, workspace: &Workspace) -> bool {
        self.members.contains(&(address.clone(), workspace.clone()))
    }

    /// Whether we invited `address` to `target`, and have not seen them with the access since.
    pub fn awaits(&self, address: &Address, target: &Target) -> bool {
        let sent_record =
            self.sent_records.get(&(PersonKey::Address(address.clone()), target.clone()));
        sent_record.is_some_and(|sent_record| {
            sent_record.may_be_open() && seen_with(sent_record).is_none()
        })
    }

    /// The sent records for `repositories` that are about an address.
    pub fn sent_records_on<'a>(
        &'a self,
        repositories: &IndexSet<Repository>,
    ) -> impl Iterator<Item = &'a Arc<Record>> {
        self.sent_records.values().filter(|sent_record| {
            sent_record.address.is_known()
                && sent_record.step.repository().is_some_and(|named| repositories.contains(named))
        })
    }

    /// Our invitations whose person `known` shows with the access that accepting gives. History has to
    /// learn of them, or they would pass for open once that access is gone.
    pub fn newly_accepted(&self, known: &Snapshot) -> Vec<Arc<Record>> {
        let is_new = |sent_record: &&Arc<Record>| {
            seen_with(sent_record).is_none()
                && sent_record.may_give_access()
                && sent_record.updated_at < known.history_time
                && has_now(&sent_record.address, &sent_record.step.target(), known).level()
                    >= Some(offered(sent_record))
        };
        self.sent_records.values().filter(is_new).cloned().collect()
    }

    /// The record which shows that `change` would give back something that was taken away: by us, or
    /// by someone else after we had seen the person with it.
    pub fn reduction(
        &self,
        address: &Address,
        change: &Change,
        known: &Snapshot,
    ) -> Option<&Arc<Record>> {
        if self.last.is_empty() {
            return None;
        }
        let account = known.membership(change.target.workspace(), address).account();
        let mut keys = PersonKey::all(Some(address), account.into_iter().flat_map(Account::keys));
        let record = keys.find_map(|key| self.last.get(&(key, change.target.clone())))?;
        let is_taken = match (seen_with(record), &record.step) {
            (Some(seen), _) => {
                let now = has_now(address, &change.target, known);
                now != Access::Unknown
                    && now.level() < Some(seen)
                    && record.updated_at < known.history_time
            }
            (None, Step::PermissionChange { to, .. }) => change.permission > *to,
            (None, _) => true,
        };
        is_taken.then_some(record)
    }

    /// The removal of someone who may have left: they have no access to anything that was read.
    pub fn departure(
        &self,
        address: &Address,
        account: Option<&Account>,
        workspace: &Workspace,
        known: &Snapshot,
    ) -> Option<&Arc<Record>> {
        if self.departures.is_empty() {
            return None;
        }
        let mut keys = PersonKey::all(Some(address), account.into_iter().flat_map(Account::keys));
        let record = keys.find_map(|key| self.departures.get(&(key, workspace.clone())))?;
        let mut lists = known.direct.values().chain(known.effective.values());
        let has_access = |account| lists.any(|list| list.access_of(account).level().is_some());
        (!account.is_some_and(has_access)).then_some(record)
    }
}

fn departures(history: &History) -> IndexMap<(PersonKey, Workspace), Arc<Record>> {
    let (mut departures, mut last_gains) = (IndexMap::new(), IndexMap::new());
    for record in history.all().filter(|record| record.outcome != Status::Cancelled.into()) {
        for (person, target) in keys_of(record) {
            let key = (person, target.workspace().clone());
            if !record.step.changes_access() {
                departures.swap_remove(&key);
                last_gains.insert(key, record.batch());
            } else if record.step.kind() == StepKind::AccessRemoval
                && last_gains.get(&key) != Some(&record.batch())
            {
                departures.insert(key, record.clone());
            }
        }
    }
    departures
}

fn keys_of(record: &Record) -> impl Iterator<Item = ChangeKey> {
    let targets = match &record.step {
        Step::Revocation { workspace, groups, .. } => groups
            .iter()
            .map(|slug| Target::Group(Group { workspace: workspace.clone(), slug: slug.clone() }))
            .collect(),
        step => vec![step.target()],
    };
    let person = Person::of_record(record);
    let people = Vec::from_iter(PersonKey::all(
        person.address.as_ref(),
        person.account.iter().flat_map(Account::keys),
    ));
    people.into_iter().flat_map(move |person| {
        targets.clone().into_iter().map(move |target| (person.clone(), target))
    })
}

/// What `record` gives. Being in a group counts as Read, here and in [`has_now`].
fn offered(record: &Record) -> Permission {
    record.step.permission().unwrap_or(Permission::Read)
}

/// The direct access that the person of `record` was seen with, when it was given or in a later check.
fn seen_with(record: &Record) -> Option<Permission> {
    let is_newcomer = matches!(record.step, Step::DirectGrant { newcomer: true, .. });
    match record.check.map(|check| check.result) {
        _ if record.step.reduces_access() => None,
        _ if matches!(record.status(), Status::Granted | Status::Changed) && !is_newcomer => {
            Some(offered(record))
        }
        Some(CheckResult::Joined { access }) => access.or(Some(offered(record))),
        Some(CheckResult::Unproven { access }) => access,
        _ => None,
    }
}

fn has_now(address: &Address, target: &Target, known: &Snapshot) -> Access {
    match (known.membership(target.workspace(), address), target) {
        (Membership::NotMember, _) => Access::None,
        (Membership::Member(account), Target::Repository(named)) => {
            known.direct_access(named, account)
        }
        (Membership::Member(account), Target::Group(group)) => {
            match known.is_in_group(group, account) {
                Some(true) => Access::Level(Permission::Read),
                Some(false) => Access::None,
                None => Access::Unknown,
            }
        }
        _ => Access::Unknown,
    }
}

/// Whether `sent_record` still speaks against sending the same again. It does unless Bitbucket has been
/// read since, and shows that it is over: accepted, cancelled, or given and lost again.
pub fn still_stands(sent_record: &Record, known: &Snapshot) -> bool {
    let target = sent_record.step.target();
    let had_nothing =
        matches!(sent_record.prior, Some(PriorAccess::NotMember | PriorAccess::NoGrant));
    match (has_now(&sent_record.address, &target, known), &sent_record.step) {
        _ if sent_record.status().is_open() => true,
        (_, Step::OrganisationInvitation(_)) => true,
        (Access::Level(level), _) if level >= offered(sent_record) => false,
        (Access::Unknown, _) => true,
        _ if sent_record.updated_at >= known.history_time => true,
        // The review looks in Bitbucket's list of open invitations before it asks history.
        (_, Step::GroupInvitation(_)) => !known.invitations.contains_key(target.workspace()),
        (_, Step::DirectGrant { newcomer: true, .. }) => {
            *known.membership(target.workspace(), &sent_record.address) == Membership::NotMember
                && !sent_record.has_joined()
        }
        (Access::Level(_), _) if had_nothing => false,
        _ => sent_record.may_be_open() && seen_with(sent_record) < Some(offered(sent_record)),
    }
}
