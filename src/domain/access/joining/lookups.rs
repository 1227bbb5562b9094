//! Which records a check is for, and what it has to look up for them.

use std::collections::HashSet;
use std::sync::Arc;

use crate::domain::access::account::Account;
use crate::domain::access::lookup::Lookup;
use crate::domain::access::snapshot::{Membership, Snapshot};
use crate::domain::history::check::CannotTellReason;
use crate::domain::history::ledger::{Ledger, Removals};
use crate::domain::history::record::Record;
use crate::domain::history::step::StepKind;
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::{Group, Target};

/// Those of `records` that a check has something to say about.
pub fn followed<'a>(
    records: impl IntoIterator<Item = &'a Arc<Record>>,
    removals: &Removals,
) -> Vec<Arc<Record>> {
    let is_followed =
        |record: &&Arc<Record>| record.may_give_access() && !removals.have_ended(record);
    records.into_iter().filter(is_followed).cloned().collect()
}

/// The followed rows of all history that may still change: not those known to have joined.
pub fn outstanding(ledger: &Ledger) -> Vec<Arc<Record>> {
    followed(ledger.all().filter(|record| !record.has_joined()), &ledger.removals())
}

/// The outstanding invitations to a workspace that Bitbucket has no list of, newest first.
pub fn outstanding_in(ledger: &Ledger, workspace: &Workspace) -> Vec<Arc<Record>> {
    let mut records = outstanding(ledger);
    records.retain(|record| {
        matches!(
            record.step.kind(),
            StepKind::RepositoryInvitation | StepKind::OrganisationInvitation
        ) && record.step.target().workspace() == workspace
    });
    records.reverse();
    records
}

/// The records that were checked longest ago come first, so that the check after one that was cut
/// short begins with the rest.
pub fn joining_lookups(records: &[Arc<Record>], ledger: &Ledger, known: &Snapshot) -> Vec<Lookup> {
    // Others who were invited to the same repository must not be taken for strangers there.
    let repositories: HashSet<_> =
        records.iter().filter_map(|record| record.step.repository()).collect();
    let fellows = ledger.all().filter(|record| {
        record.may_give_access()
            && record.step.repository().is_some_and(|repository| repositories.contains(repository))
    });
    let mut lookups: Vec<_> =
        records.iter().chain(fellows).map(|record| member_lookup(record)).collect();

    let mut oldest_first = Vec::from_iter(records);
    oldest_first.sort_by_key(|record| record.check.map(|check| check.at));
    lookups.extend(oldest_first.into_iter().flat_map(|record| lookups_for(record, known)));
    lookups
}

/// Whether everything that is needed to judge `record` has been looked up.
pub fn has_reached(record: &Record, known: &Snapshot) -> bool {
    known.has_asked(&[member_lookup(record)]) && known.has_asked(&lookups_for(record, known))
}

fn member_lookup(record: &Record) -> Lookup {
    Lookup::Member(record.step.target().workspace().clone(), record.address.clone())
}

fn lookups_for(record: &Record, known: &Snapshot) -> Vec<Lookup> {
    match record.step.target() {
        Target::Repository(repository) if account_of(record, known).is_some() => {
            vec![Lookup::EffectiveAccess(repository.clone()), Lookup::DirectAccess(repository)]
        }
        Target::Repository(repository) if member_of(record, known).is_ok() => {
            vec![Lookup::DirectAccess(repository)]
        }
        Target::Group(Group { workspace, .. }) => {
            vec![Lookup::Groups(workspace.clone()), Lookup::Invitations(workspace)]
        }
        _ => Vec::new(),
    }
}

/// The member with the record's address, if there is one.
pub fn member_of<'a>(
    record: &Record,
    known: &'a Snapshot,
) -> Result<Option<&'a Account>, CannotTellReason> {
    match known.membership(record.step.target().workspace(), &record.address) {
        Membership::Unknown(reason) => Err(*reason),
        membership => Ok(membership.account()),
    }
}

/// The account that the record names counts, even if its address has gone to another since.
pub fn account_of(record: &Record, known: &Snapshot) -> Option<Account> {
    let member = member_of(record, known).ok().flatten();
    let Some(named) = record.account_id.as_deref().map(Account::from_key) else {
        return member.cloned();
    };
    Some(member.filter(|member| member.is_same(&named) == Some(true)).cloned().unwrap_or(named))
}
