//! Which records a check is for, and what it has to look up for them.

use std::sync::Arc;

use crate::domain::access::account::Account;
use crate::domain::access::lookup::Lookup;
use crate::domain::access::snapshot::{Membership, Snapshot};
use crate::domain::history::check::CannotTellReason;
use crate::domain::history::record::Record;
use crate::domain::history::step::StepKind;
use crate::domain::history::store::History;
use crate::domain::values::sort::sort_by;
use crate::domain::values::target::{Group, Target};

/// Those of `records` that a check has something to say about.
pub fn followed<'a>(records: impl IntoIterator<Item = &'a Arc<Record>>) -> Vec<Arc<Record>> {
    records.into_iter().filter(|record| is_followed(record)).cloned().collect()
}

/// Access to a project is only ever given back by an undo, and there is nothing to join.
pub fn is_followed(record: &Record) -> bool {
    record.may_give_access() && record.step.kind() != StepKind::ProjectGrant
}

/// The followed records of all history that are not known to have joined.
pub fn outstanding(history: &History) -> Vec<Arc<Record>> {
    followed(history.all().filter(|record| !record.has_joined()))
}

/// The records that were checked longest ago come first, so that the check after one that was cut
/// short begins with the rest.
pub fn joining_lookups(records: &[Arc<Record>], known: &Snapshot) -> Vec<Lookup> {
    let mut lookups: Vec<_> = records.iter().filter_map(|record| member_lookup(record)).collect();
    let mut oldest_first = Vec::from_iter(records);
    let checked_at = |record: &Record| record.check.map(|check| check.at);
    sort_by(&mut oldest_first, |one, other| checked_at(one).cmp(&checked_at(other)));
    lookups.extend(oldest_first.into_iter().flat_map(|record| lookups_for(record, known)));
    lookups
}

fn lookups_for(record: &Record, known: &Snapshot) -> Vec<Lookup> {
    match record.step.target() {
        Target::Repository(repository) if account_of(record, known).is_some() => {
            vec![Lookup::DirectAccess(repository)]
        }
        Target::Group(Group { workspace, .. }) => {
            vec![Lookup::Groups(workspace.clone()), Lookup::Invitations(workspace)]
        }
        _ => Vec::new(),
    }
}

/// Whether everything that is needed to judge `record` has been looked up.
pub fn has_reached(record: &Record, known: &Snapshot) -> bool {
    known.has_asked(member_lookup(record).as_slice())
        && known.has_asked(&lookups_for(record, known))
}

fn member_lookup(record: &Record) -> Option<Lookup> {
    record
        .address
        .is_known()
        .then(|| Lookup::Member(record.step.target().workspace().clone(), record.address.clone()))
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
    let Some(named) = Account::of_record(record) else {
        return member.cloned();
    };
    Some(member.filter(|member| member.is_same(&named) == Some(true)).cloned().unwrap_or(named))
}
