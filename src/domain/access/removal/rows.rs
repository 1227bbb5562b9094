//! What a removal would do to one row, and why.

use std::sync::Arc;

use crate::domain::access::account::{Access, Account, Holder};
use crate::domain::access::joining::{Evidence, account_of, has_reached};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::check::{CannotTellReason, Finding, PriorAccess};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, Task};
use crate::domain::history::step::Step;
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;

/// An explicit grant, as read just now.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    pub address: Address,
    pub repository: Repository,
    pub account: Account,
    pub permission: Permission,
    pub reservation: Option<Reservation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reservation {
    HadAccess,
    InvitedBefore,
    OtherBatch,
    PriorUnknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Untouched {
    pub record: Arc<Record>,
    pub repository: Repository,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    OwnAccess,
    OwnAccountUnknown,
    NotAccepted,
    WaitingGrant,
    GroupAccess(Permission),
    NoGrant,
    CannotTell(CannotTellReason),
}

impl Loss {
    pub(super) fn task(&self, is_picked: bool) -> Task {
        let holder = is_picked.then(|| self.account.name.clone());
        let step = Step::AccessRemoval {
            repository: self.repository.clone(),
            permission: self.permission,
            holder,
        };
        Task {
            address: self.address.clone(),
            step,
            account_id: self.account.key().cloned(),
            prior: None,
        }
    }
}

impl Untouched {
    pub(super) fn task(&self) -> Option<Task> {
        let (repository, permission) = (self.repository.clone(), self.record.step.permission()?);
        let step = Step::AccessRemoval { repository, permission, holder: None };
        let is_of_note = matches!(
            self.reason,
            Reason::NotAccepted
                | Reason::GroupAccess(_)
                | Reason::CannotTell(CannotTellReason::OtherAddress)
        );
        is_of_note.then(|| Task {
            address: self.record.address.clone(),
            step,
            account_id: None,
            prior: None,
        })
    }
}

/// The grant that the row's person has, or why none is removed.
pub(super) fn assess(
    record: &Record,
    repository: &Repository,
    evidence: &Evidence,
) -> Result<Loss, Reason> {
    let snapshot = evidence.snapshot;
    match account_of(record, snapshot)
        .and_then(|account| snapshot.direct.get(repository)?.find(&account))
    {
        Some(holder) => loss(record, repository, holder, snapshot),
        None => Err(why_no_grant(record, repository, evidence)),
    }
}

fn loss(
    record: &Record,
    repository: &Repository,
    holder: &Holder,
    snapshot: &Snapshot,
) -> Result<Loss, Reason> {
    if snapshot.own_accounts.is_empty() {
        return Err(Reason::OwnAccountUnknown);
    }
    if holder.account.may_be_among(&snapshot.own_accounts) {
        return Err(Reason::OwnAccess);
    }
    Ok(Loss {
        address: record.address.clone(),
        repository: repository.clone(),
        account: holder.account.clone(),
        permission: holder
            .access
            .level()
            .ok_or(Reason::CannotTell(CannotTellReason::LookupFailed))?,
        reservation: None,
    })
}

fn why_no_grant(record: &Record, repository: &Repository, evidence: &Evidence) -> Reason {
    let snapshot = evidence.snapshot;
    let account = account_of(record, snapshot);
    if !has_reached(record, snapshot)
        || account
            .as_ref()
            .is_some_and(|account| snapshot.direct_access(repository, account) == Access::Unknown)
    {
        return Reason::CannotTell(CannotTellReason::LookupFailed);
    }
    if let Some(access) =
        account.and_then(|account| snapshot.effective_access(repository, &account).level())
    {
        return Reason::GroupAccess(access);
    }
    let is_invitation = matches!(record.step, Step::RepositoryInvitation { .. });
    match evidence.finding(record) {
        _ if evidence.removals.have_ended(record) => Reason::NoGrant,
        _ if record.status() == Status::Waiting => Reason::WaitingGrant,
        Finding::CannotTell(reason) => Reason::CannotTell(reason),
        Finding::NotYet if is_invitation => Reason::NotAccepted,
        _ => Reason::NoGrant,
    }
}

pub(super) fn reservation(record: &Record, evidence: &Evidence) -> Option<Reservation> {
    // After a lost reply, "already" may be this row's own doing.
    let is_first_try =
        record.earlier.iter().all(|attempt| attempt.outcome.status != Status::Unknown);
    match (record.status(), record.prior) {
        (_, Some(PriorAccess::Grant(_))) => Some(Reservation::HadAccess),
        (Status::AlreadyHasAccess, _) if is_first_try => Some(Reservation::HadAccess),
        (Status::AlreadyInvited, _) if is_first_try => Some(Reservation::InvitedBefore),
        _ if evidence.has_other_source(record) || evidence.removals.have_ended(record) => {
            Some(Reservation::OtherBatch)
        }
        (_, None) => Some(Reservation::PriorUnknown),
        (_, Some(_)) => None,
    }
}

pub(super) fn candidates(
    Untouched { record, repository, .. }: &Untouched,
    evidence: &Evidence,
) -> Vec<Loss> {
    if account_of(record, evidence.snapshot).is_some()
        || !matches!(record.step, Step::RepositoryInvitation { .. })
    {
        return Vec::new();
    }
    let strangers =
        evidence.strangers(repository).iter().filter(|holder| holder.account.key().is_some());
    strangers
        .filter_map(|holder| loss(record, repository, holder, evidence.snapshot).ok())
        .collect()
}
