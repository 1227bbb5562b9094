//! The two things that history adds to a review: what we have sent, and what we have taken away.
//! Who has access is for Bitbucket to say.

use std::collections::HashMap;
use std::sync::Arc;

use crate::domain::access::account::{Access, Account};
use crate::domain::access::person::Person;
use crate::domain::access::snapshot::{Membership, Snapshot};
use crate::domain::history::check::PriorAccess;
use crate::domain::history::key::{ChangeKey, PersonKey};
use crate::domain::history::ledger::{Claims, Ledger};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, Task};
use crate::domain::history::step::{Step, StepKind};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::{Group, Target};

#[derive(Debug, Default, PartialEq)]
pub struct PastChanges {
    pub claims: Claims,
    /// The records that took access away, or tried to, unless the admin has chosen to give it back
    /// since. Each stands under every key of its person.
    reductions: HashMap<ChangeKey, Arc<Record>>,
    /// The removals of those who have been given nothing in the workspace since, or in the same batch.
    departures: HashMap<(PersonKey, Workspace), Arc<Record>>,
}

impl PastChanges {
    pub fn of(ledger: &Ledger) -> Self {
        let mut reductions = HashMap::new();
        // A change that Bitbucket refused was still the admin's wish. One that they cancelled was not.
        for record in ledger.all().filter(|record| record.outcome != Status::Cancelled.into()) {
            if record.step.is_loss() {
                reductions.extend(keys_of(record).map(|key| (key, record.clone())));
            } else if !reductions.is_empty() {
                keys_of(record).for_each(|key| drop(reductions.remove(&key)));
            }
        }
        Self {
            claims: ledger.claims(),
            departures: if reductions.is_empty() { HashMap::new() } else { departures(ledger) },
            reductions,
        }
    }

    /// Our invitations to what `losses` take away, as far as they are not known to be accepted.
    pub fn invitations_behind(&self, losses: &[Task]) -> Vec<Arc<Record>> {
        let claims = losses.iter().filter_map(|loss| {
            self.claims.get(&(PersonKey::Address(loss.address.clone()), loss.step.target()))
        });
        claims.filter(|claim| claim.may_be_open()).cloned().collect()
    }

    /// The record whose work would be undone by giving this person `wanted` on `target`.
    pub fn reduction(
        &self,
        address: &Address,
        account: Option<&Account>,
        target: &Target,
        wanted: Permission,
    ) -> Option<&Arc<Record>> {
        if self.reductions.is_empty() {
            return None;
        }
        let mut keys = PersonKey::all(Some(address), account.into_iter().flat_map(Account::keys));
        let record = keys.find_map(|key| self.reductions.get(&(key, target.clone())))?;
        let is_within = matches!(record.step, Step::PermissionChange { to, .. } if wanted <= to);
        (!is_within).then_some(record)
    }

    /// The removal of someone who may have left: they have no direct access to anything that was read.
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
        let has_access =
            |account| known.direct.values().any(|list| list.access_of(account).level().is_some());
        (!account.is_some_and(has_access)).then_some(record)
    }
}

fn departures(ledger: &Ledger) -> HashMap<(PersonKey, Workspace), Arc<Record>> {
    let (mut departures, mut last_gains) = (HashMap::new(), HashMap::new());
    for record in ledger.all().filter(|record| record.outcome != Status::Cancelled.into()) {
        for (person, target) in keys_of(record) {
            let key = (person, target.workspace().clone());
            if !record.step.alters_access() {
                departures.remove(&key);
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

/// Whether `claim` still speaks against sending the same again. It does unless Bitbucket has been
/// read since, and shows that it is over: accepted, or given and lost again.
pub fn still_stands(claim: &Record, known: &Snapshot) -> bool {
    if let Step::GroupAddition(group) = &claim.step {
        let is_in =
            Account::of_record(claim).and_then(|account| known.is_in_group(group, &account));
        return claim.status().is_open()
            || claim.updated_at >= known.began_at
            || is_in != Some(false);
    }
    let Some(repository) = claim.step.repository().filter(|_| !claim.status().is_open()) else {
        return true;
    };
    let membership = known.membership(&repository.workspace, &claim.address);
    let access = match membership {
        Membership::Member(account) => known.direct_access(repository, account),
        Membership::NotMember => Access::None,
        Membership::Unknown(_) => Access::Unknown,
    };
    let had_nothing = matches!(claim.prior, Some(PriorAccess::NotMember | PriorAccess::NoGrant));
    match (access, &claim.step) {
        (Access::Level(level), _) if Some(level) >= claim.step.permission() => false,
        (Access::Unknown, _) => true,
        _ if claim.updated_at >= known.began_at => true,
        (_, Step::DirectGrant { newcomer, .. }) => {
            *newcomer && *membership == Membership::NotMember && !claim.has_joined()
        }
        (Access::Level(_), _) if had_nothing => false,
        _ => claim.may_be_open(),
    }
}
