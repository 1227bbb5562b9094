//! Short ways to make snapshots of acme/api, and records about it, in tests.

use std::sync::Arc;

use super::account::{Access, AccessList, Account, Holder};
use super::lookup::Lookup;
use super::snapshot::{Membership, Snapshot};
use crate::domain::history::check::PriorAccess;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::samples::{address, repository, settled};
use crate::domain::values::permission::Permission;

pub fn account(name: &str) -> Account {
    Account {
        id: Some(name.into()),
        uuid: Some(format!("{{{name}}}")),
        name: name.into(),
        nickname: None,
    }
}

pub fn list(holders: &[(&str, Permission)]) -> AccessList {
    let holder =
        |&(name, permission)| Holder { account: account(name), access: Access::Level(permission) };
    AccessList::new(holders.iter().map(holder).collect())
}

/// An invitation with write access, in batch `batch` at time 10.
pub fn row(batch: &str, name: &str, status: Status, prior: Option<PriorAccess>) -> Arc<Record> {
    let invitation = settled(batch, &format!("{name}@example.com"), status, 10);
    changed(invitation, |record| {
        record.id = format!("{batch}-{name}").into();
        record.prior = prior;
    })
}

pub fn changed(mut record: Arc<Record>, change: impl FnOnce(&mut Record)) -> Arc<Record> {
    change(Arc::make_mut(&mut record));
    record
}

/// As read by Roger. `groups` is access that is not direct. Everyone else in these tests is known
/// not to be a member.
pub fn snapshot(
    members: &[&str],
    grants: &[(&str, Permission)],
    groups: &[(&str, Permission)],
) -> Snapshot {
    let (api, acme) = (repository("acme/api"), repository("acme/api").workspace);
    let mut effective = [grants, groups].concat();
    effective.sort_by_key(|(_, permission)| *permission);
    let mut snapshot = Snapshot {
        direct: [(api.clone(), list(grants))].into(),
        listed: [(
            acme.clone(),
            list(&effective).holders().iter().map(|holder| (api.clone(), holder.clone())).collect(),
        )]
        .into(),
        asked: [Lookup::DirectAccess(api), Lookup::WorkspaceAccess(acme)].into(),
        began_at: 1_000,
        history_time: 1_000,
        hourly_room: 1_000,
        own_accounts: vec![account("roger")],
        ..Snapshot::default()
    };
    for name in ["ana", "ben", "cy", "dee", "eve", "fay", "gus", "hal"] {
        set_membership(&mut snapshot, name, Membership::NotMember);
    }
    for name in members {
        set_membership(&mut snapshot, name, Membership::Member(account(name)));
    }
    snapshot
}

pub fn set_membership(snapshot: &mut Snapshot, name: &str, membership: Membership) {
    let (workspace, address) =
        (repository("acme/api").workspace, address(&format!("{name}@example.com")));
    snapshot.asked.insert(Lookup::Member(workspace.clone(), address.clone()));
    snapshot.members.insert((workspace, address), membership);
}

pub fn as_grant(record: Arc<Record>, newcomer: bool) -> Arc<Record> {
    changed(record, |record| {
        record.step = Step::DirectGrant {
            repository: repository("acme/api"),
            permission: Permission::Write,
            newcomer,
        };
        record.account_id = Some(record.address.as_str().replace("@example.com", ""));
    })
}
