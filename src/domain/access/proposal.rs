//! The changes that would fulfil a request, for the admin to confirm. Doubt never resolves in favour
//! of a change.

use indexmap::IndexMap;

use super::account::{Access, Someone};
use super::holdings::{Holding, Holdings};
use super::request::{AccessRequest, Extent};
use super::snapshot::Snapshot;
use crate::domain::history::check::PriorAccess;
use crate::domain::history::ledger::Ledger;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::{Group, Target};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proposal {
    pub changes: Vec<ProposedChange>,
    /// What the request is about, and no change of ours can reach.
    pub kept: Vec<(Someone, Holding)>,
    /// Those who are, or may be, the connected admin. Nothing that they have is changed.
    pub own: Vec<Someone>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProposedChange {
    pub person: Someone,
    pub step: Step,
    /// Why the change is left out unless the admin includes it.
    pub caution: Option<Caution>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caution {
    /// The batch that is being taken back may not be where their access came from.
    MayPredateBatch,
    /// They have another permission than the batch gave, so someone has set it since.
    DiffersFromBatch,
    /// Among many people, a repository's admins are seldom meant.
    Admin,
    /// Revoking is by address, so it would also end invitations that were not asked about.
    OtherGroups,
    /// The list has them, in a row that is left out.
    RowInDoubt,
    /// The account may belong to someone whom the list has under another address.
    MayBeListed,
    /// They would lose this before they have what the list gives them in its place.
    NotMoved,
}

impl Proposal {
    /// With a `level`, direct access is set to that. Without, access is removed.
    pub fn new(
        request: &AccessRequest,
        level: Option<Permission>,
        known: &Snapshot,
        ledger: &Ledger,
    ) -> Self {
        let mut proposal = Self::default();
        for (Holdings { workspace, person, items, .. }, extent) in request.holdings(known, ledger) {
            let mut items: Vec<_> = items.into_iter().filter(|item| extent.covers(item)).collect();
            let is_own = person
                .account
                .as_ref()
                .is_some_and(|account| account.may_be_admin(&known.own_accounts));
            // A stop takes nothing away, so it is safe whoever the person is.
            let is_unsent = |item: &Holding| matches!(item, Holding::Unsent(_));
            if is_own && !items.iter().all(is_unsent) {
                proposal.own.push(person.clone());
                items.retain(is_unsent);
            }
            let mut steps = IndexMap::new();
            for item in items {
                match step_for(&item, level, &workspace) {
                    Some(step) => {
                        let caution = caution(request, &person, extent, &item);
                        steps.insert((whose(&item, &person), step), caution);
                    }
                    None if is_left_over(&item, level, extent) => {
                        proposal.kept.push((person.clone(), item))
                    }
                    None => {}
                }
            }
            let change = |((person, step), caution)| ProposedChange { person, step, caution };
            proposal.changes.extend(steps.into_iter().map(change));
        }
        proposal
    }
}

/// A request for everything of those people of `request` who still have something that may be removable.
pub fn remainder(request: &AccessRequest, known: &Snapshot, ledger: &Ledger) -> AccessRequest {
    let mut rest = AccessRequest::default();
    for (Holdings { workspace, person, items, .. }, _) in request.holdings(known, ledger) {
        let is_in_reach = |item: &Holding| match item {
            Holding::Permission(reach) => reach.direct != Access::None,
            _ => step_for(item, None, &workspace).is_some(),
        };
        if items.iter().any(is_in_reach) {
            rest.people.entry(workspace).or_default().insert(person, Extent::Everything);
        }
    }
    rest
}

/// A stop works by address, so it takes that of the record to stop, which may be an earlier one.
fn whose(item: &Holding, person: &Someone) -> Someone {
    match item {
        Holding::Unsent(record) => {
            Someone { address: Some(record.address.clone()), ..person.clone() }
        }
        _ => person.clone(),
    }
}

fn step_for(item: &Holding, level: Option<Permission>, workspace: &Workspace) -> Option<Step> {
    match (item, level) {
        (Holding::Permission(reach), _) => {
            let (repository, from) = (reach.repository.clone(), reach.direct.level()?);
            match level {
                None => Some(Step::AccessRemoval { repository, permission: from, holder: None }),
                Some(to) => (to != from).then_some(Step::PermissionChange { repository, from, to }),
            }
        }
        (Holding::Unsent(record), _) => Some(Step::Stop(record.step.target())),
        (Holding::Group(group), None) => Some(Step::GroupRemoval(group.clone())),
        // One without groups is probably to a repository, which the API cannot revoke.
        (Holding::Invitation(open), None) if !open.groups.is_empty() => {
            Some(open.revocation(workspace))
        }
        _ => None,
    }
}

/// Whether something that gets no step of its own stands in the way of what the admin asked for.
fn is_left_over(item: &Holding, level: Option<Permission>, extent: &Extent) -> bool {
    let Holding::Permission(reach) = item else { return true };
    let goes_with_their_groups =
        level.is_none() && *extent == Extent::Everything && !reach.has_other_source();
    match reach.direct {
        Access::Unknown => true,
        Access::None => !goes_with_their_groups,
        Access::Level(_) => false,
    }
}

fn caution(
    request: &AccessRequest,
    person: &Someone,
    extent: &Extent,
    item: &Holding,
) -> Option<Caution> {
    let Extent::Only(targets) = extent else { return None };
    let record_for = |target| request.given_by.get(&(person.address.clone()?, target));
    match item {
        Holding::Permission(reach) => {
            match record_for(Target::Repository(reach.repository.clone())) {
                Some(record) if may_predate(record) => Some(Caution::MayPredateBatch),
                Some(record) => (record.step.permission() != reach.direct.level())
                    .then_some(Caution::DiffersFromBatch),
                None => (request.person_count() > 1
                    && reach.direct == Access::Level(Permission::Admin))
                .then_some(Caution::Admin),
            }
        }
        Holding::Group(group) => record_for(Target::Group(group.clone()))
            .filter(|record| may_predate(record))
            .map(|_| Caution::MayPredateBatch),
        Holding::Invitation(open) => {
            let is_meant = |group: &Group| targets.contains(&Target::Group(group.clone()));
            (!open.groups.iter().all(is_meant)).then_some(Caution::OtherGroups)
        }
        Holding::UnlistedInvitation(_) | Holding::Unsent(_) => None,
    }
}

/// Whether what the person has now may have come from elsewhere than `record`.
fn may_predate(record: &Record) -> bool {
    let had_nothing = matches!(record.prior, Some(PriorAccess::NotMember | PriorAccess::NoGrant));
    let has_given = matches!(record.status(), Status::Sent | Status::Granted | Status::Unknown);
    // After a lost reply, "already has access" may be the record's own doing.
    !(had_nothing && (has_given || record.had_unknown_attempt()))
}
