use std::sync::Arc;

use super::support::{acme, group, invitation};
use crate::domain::Millis;
use crate::domain::access::samples::{changed, row};
use crate::domain::access::undo::undo;
use crate::domain::history::outcome::Status::{
    self, Cancelled, Changed, Failed, Granted, NothingToRemove, Queued, Removed, Revoked, Unknown,
};
use crate::domain::history::record::{Record, Scope};
use crate::domain::history::step::Step;
use crate::domain::samples::{history_of, removal, repository};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission::{self, Admin, Read, Write};

/// A record about someone whose address is not known.
fn by_name(batch: &str, name: &str, step: Step, status: Status, at: Millis) -> Arc<Record> {
    changed(row(batch, name, status, None), |record| {
        (record.address, record.step) = (Address::unknown(), step);
        (record.account_id, record.uuid) = (Some(name.into()), Some(format!("{{{name}}}")));
        (record.created_at, record.updated_at) = (at, at);
    })
}

fn grant(permission: Permission) -> Step {
    Step::DirectGrant { repository: repository("acme/api"), permission, newcomer: false }
}

fn change(from: Permission, to: Permission) -> Step {
    Step::PermissionChange { repository: repository("acme/api"), from, to }
}

#[test]
fn an_undo_gives_back_what_may_have_been_taken_and_takes_nothing() {
    let revocation = invitation("ana", "devs").revocation(&acme());
    for (step, status, expected) in [
        (removal("acme/api"), Removed, Some(grant(Write))),
        (removal("acme/api"), Unknown, Some(grant(Write))),
        (change(Admin, Read), Changed, Some(change(Read, Admin))),
        (Step::GroupRemoval(group("devs")), Removed, Some(Step::GroupAddition(group("devs")))),
        (removal("acme/api"), NothingToRemove, None),
        (removal("acme/api"), Failed, None),
        (removal("acme/api"), Queued, None),
        (change(Read, Admin), Changed, None),
        (grant(Write), Granted, None),
        (revocation, Revoked, None),
    ] {
        let records = [by_name("a", "ana", step, status, 10)];
        let tasks = undo(&records, &history_of(records.clone()));
        assert!(
            tasks
                .iter()
                .all(|task| !task.step.reduces_access() && task.uuid.as_deref() == Some("{ana}"))
        );
        assert_eq!(tasks.first().map(|task| task.step.clone()), expected, "{records:?}");
    }
}

#[test]
fn an_undo_leaves_alone_what_a_later_batch_has_settled_for_that_person() {
    let records = [by_name("a", "ana", removal("acme/api"), Removed, 10)];
    let left = changed(by_name("b", "ana", removal("acme/web"), Removed, 20), |record| {
        record.scope = Some(Scope::Person)
    });
    for (later, is_offered) in [
        (by_name("b", "ana", grant(Write), Granted, 20), false),
        (by_name("b", "ana", removal("acme/api"), Removed, 20), false),
        (left, false),
        (by_name("b", "ana", grant(Write), Cancelled, 20), true),
        (by_name("b", "ana", grant(Read), Granted, 20), true),
        (by_name("b", "ben", grant(Write), Granted, 20), true),
    ] {
        let history = history_of([records[0].clone(), later.clone()]);
        assert_eq!(!undo(&records, &history).is_empty(), is_offered, "{later:?}");
    }
}

#[test]
fn a_removal_is_not_retried_once_that_person_has_been_given_the_access_back() {
    // Earlier releases kept only the uuid of a removal.
    let removed = changed(by_name("a", "ana", removal("acme/api"), Unknown, 10), |record| {
        record.account_id = record.uuid.take()
    });
    for (name, may_retry) in [("ana", false), ("ben", true)] {
        let history = history_of([removed.clone(), by_name("b", name, grant(Write), Granted, 20)]);
        assert_eq!(history.may_repeat(history.get(&removed.id).unwrap()), may_retry);
    }
}
