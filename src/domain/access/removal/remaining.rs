//! Who can still get at a repository after a removal.

use std::collections::HashMap;
use std::sync::Arc;

use crate::domain::access::account::Access;
use crate::domain::access::joining::{account_of, member_of};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::check::{CannotTellReason, Finding};
use crate::domain::history::ledger::Ledger;
use crate::domain::history::record::Record;
use crate::domain::history::step::{Step, StepKind};
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remaining {
    /// The address, or the name of an account that the admin picked.
    pub person: String,
    pub repository: Repository,
    pub remainder: Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remainder {
    /// The removal failed, or they have been given access again.
    Grant(Permission),
    GroupAccess(Permission),
    /// They have access, and their grants could not be read.
    Access(Permission),
    Invitation,
    /// The invitation is open, or was accepted by an account that history does not know.
    OtherAddress,
    CannotTell,
}

impl Remaining {
    /// `removals` are the rows of a removal batch.
    pub fn after(removals: &[Arc<Record>], snapshot: &Snapshot, ledger: &Ledger) -> Vec<Self> {
        let mut invitations = HashMap::new();
        for record in ledger.all().filter(|record| record.may_give_access()) {
            if record.step.kind() == StepKind::RepositoryInvitation {
                invitations.insert(record.key(), record.clone());
            }
        }
        let mut remaining = Vec::new();
        for record in removals {
            let Step::AccessRemoval { repository, holder, .. } = &record.step else { continue };
            let access = access(record, repository, snapshot);
            let check = invitations.get(&record.key()).and_then(|invitation| invitation.check);
            let invitation = match check.map(|check| check.finding) {
                _ if holder.is_some() || matches!(access, Some(Remainder::Grant(_))) => None,
                Some(Finding::NotYet) => Some(Remainder::Invitation),
                Some(Finding::CannotTell(CannotTellReason::OtherAddress)) => {
                    Some(Remainder::OtherAddress)
                }
                // Deleting the invitation from history does not withdraw it.
                None if record.account_id.is_none() && member_of(record, snapshot) == Ok(None) => {
                    Some(Remainder::Invitation)
                }
                _ => None,
            };
            let person = holder.clone().unwrap_or_else(|| record.address.to_string());
            for remainder in access.into_iter().chain(invitation) {
                remaining.push(Self {
                    person: person.clone(),
                    repository: repository.clone(),
                    remainder,
                });
            }
        }
        remaining
    }
}

fn access(record: &Record, repository: &Repository, snapshot: &Snapshot) -> Option<Remainder> {
    let Some(account) = account_of(record, snapshot) else {
        return member_of(record, snapshot).is_err().then_some(Remainder::CannotTell);
    };
    match (
        snapshot.effective_access(repository, &account),
        snapshot.direct_access(repository, &account),
    ) {
        (Access::None, _) => None,
        (Access::Unknown, _) => Some(Remainder::CannotTell),
        (Access::Level(_), Access::Level(grant)) => Some(Remainder::Grant(grant)),
        (Access::Level(access), Access::None) => Some(Remainder::GroupAccess(access)),
        (Access::Level(access), Access::Unknown) => Some(Remainder::Access(access)),
    }
}
