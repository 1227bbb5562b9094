//! Short ways to make surveys of acme/api, and rows about it, in tests.

use std::sync::Arc;

use super::access::{Access, AccessList, Account, Holder};
use super::answers::Survey;
use crate::domain::history::check::PriorAccess;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::samples::{address, repository, settled, targets};
use crate::domain::values::permission::Permission;

pub fn account(name: &str) -> Account {
    Account { id: Some(name.into()), uuid: Some(format!("{{{name}}}")), name: name.into() }
}

pub fn list(holders: &[(&str, Permission)]) -> AccessList {
    let holder =
        |&(name, permission)| Holder { account: account(name), access: Access::Level(permission) };
    AccessList::new(holders.iter().map(holder).collect())
}

/// Made by Roger. `groups` is access that is no explicit grant.
pub fn survey(
    members: &[&str],
    grants: &[(&str, Permission)],
    groups: &[(&str, Permission)],
) -> Survey {
    let api = repository("acme/api");
    let member = |name: &&str| (address(&format!("{name}@example.com")), account(name));
    let mut effective = [grants, groups].concat();
    effective.sort_by_key(|(_, permission)| *permission);
    Survey {
        reached: targets("acme/api").into_iter().collect(),
        members: [(api.workspace.clone(), Ok(members.iter().map(member).collect()))].into(),
        grants: [(api.clone(), list(grants))].into(),
        effective: [(api, list(&effective))].into(),
        own_accounts: Some(vec![account("roger")]),
        ..Survey::default()
    }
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
