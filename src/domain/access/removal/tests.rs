use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::select;

use super::remaining::Remainder;
use super::{Choice, Loss, Remaining, RemovalPreview, RemovalScope};
use crate::domain::access::account::Account;
use crate::domain::access::joining::CheckReport;
use crate::domain::access::samples::{account, changed, row, snapshot};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::check::PriorAccess::{Grant, NoGrant, NotMember};
use crate::domain::history::outcome::Status::{
    self, AlreadyHasAccess, AlreadyInvited, Failed, Granted, Sent, Unknown, Waiting,
};
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::samples::{ledger, repository, seeded};
use crate::domain::values::permission::Permission::{Admin, Read, Write};
use crate::domain::view::removal::removal_action;

fn preview(rows: &[Arc<Record>], scope: RemovalScope, known: &Snapshot) -> RemovalPreview {
    RemovalPreview::new(rows, scope, known, &ledger(rows.to_vec()))
}

fn names(losses: &[Loss]) -> Vec<&str> {
    losses.iter().map(|loss| loss.account.name.as_str()).collect()
}

fn accounts(preview: &RemovalPreview, choice: &Choice) -> Vec<String> {
    preview.tasks(choice).into_iter().filter_map(|task| task.account_id).collect()
}

fn all_with_write(people: &[&str]) -> Snapshot {
    snapshot(people, &people.iter().map(|name| (*name, Write)).collect::<Vec<_>>(), &[])
}

#[test]
fn a_batch_leaves_out_whoever_may_have_had_access_without_it() {
    let retried = changed(row("a", "gus", Unknown, Some(NoGrant)), |record| {
        record.advance(AlreadyHasAccess.into(), 11);
    });
    let rows = [
        row("a", "ana", Sent, Some(NotMember)),
        row("a", "ben", Granted, Some(Grant(Read))),
        row("a", "cy", Sent, None),
        row("a", "dee", AlreadyHasAccess, Some(NoGrant)),
        row("a", "eve", AlreadyInvited, Some(NotMember)),
        row("a", "fay", Sent, Some(NotMember)),
        retried,
        row("a", "hal", Failed, Some(NotMember)),
    ];
    let known = all_with_write(&["ana", "ben", "cy", "dee", "eve", "fay", "gus", "hal"]);
    let history = ledger(rows.iter().cloned().chain([row("b", "fay", Granted, None)]));
    let preview = RemovalPreview::new(&rows, RemovalScope::Batch, &known, &history);
    assert_eq!(accounts(&preview, &Choice::default()), ["ana", "gus"]);
    assert_eq!(names(&preview.reserved), ["ben", "cy", "dee", "eve", "fay"]);
    assert_eq!(accounts(&preview, &Choice { includes_reserved: true, picked: None }).len(), 7);
}

#[test]
fn a_named_person_loses_the_grant_that_they_have_now_once() {
    let rows = [row("a", "ana", Sent, None), row("b", "ana", Granted, Some(Grant(Read)))];
    let tasks = preview(&rows, RemovalScope::Named, &snapshot(&["ana"], &[("ana", Admin)], &[]))
        .tasks(&Choice::default());
    let expected =
        Step::AccessRemoval { repository: repository("acme/api"), permission: Admin, holder: None };
    assert_eq!(tasks.into_iter().map(|task| task.step).collect::<Vec<_>>(), [expected]);
}

#[test]
fn nobody_who_could_be_the_admin_loses_anything() {
    let rows = ["ana", "roger", "sam"].map(|name| row("a", name, Sent, Some(NotMember)));
    let everything = Choice { includes_reserved: true, picked: None };
    for (own_accounts, expected) in [
        (vec![account("roger"), Account::from_key("{sam}")], &["ana"][..]),
        (vec![Account::default()], &[]),
        (vec![], &[]),
    ] {
        let known = Snapshot { own_accounts, ..all_with_write(&["ana", "roger", "sam"]) };
        assert_eq!(accounts(&preview(&rows, RemovalScope::Batch, &known), &everything), expected);
    }
}

#[test]
fn a_grant_accepted_under_another_address_goes_only_if_the_admin_picks_it() {
    let history = [row("a", "ana", Sent, Some(NotMember)), row("a", "ben", Sent, Some(NotMember))];
    let known = snapshot(&["ben"], &[("ben", Write), ("mallory", Write), ("roger", Admin)], &[]);
    let preview =
        RemovalPreview::new(&history[..1], RemovalScope::Named, &known, &ledger(history.clone()));
    assert_eq!(names(&preview.candidates), ["mallory"]);
    assert_eq!(
        (preview.tasks(&Choice::default()), removal_action(&preview, &Choice::default())),
        (vec![], None)
    );

    let tasks = preview
        .tasks(&Choice { includes_reserved: false, picked: preview.candidates.first().cloned() });
    let [task] = &*tasks else { panic!("{tasks:?}") };
    assert_eq!(
        (task.address.as_str(), task.account_id.as_deref()),
        ("ana@example.com", Some("mallory"))
    );
    assert!(
        matches!(&task.step, Step::AccessRemoval { holder: Some(name), .. } if name == "mallory")
    );
}

#[test]
fn a_waiting_grant_is_cancelled() {
    let rows = [row("a", "ana", Waiting, Some(NotMember))];
    let preview = preview(&rows, RemovalScope::Batch, &snapshot(&[], &[], &[]));
    assert_eq!(removal_action(&preview, &Choice::default()).unwrap(), "Cancel 1 waiting grant");
    assert_eq!(preview.cancelled(&ledger(rows.clone()), 99)[0].status(), Status::Cancelled);
    assert_eq!(preview.cancelled(&ledger([row("a", "ana", Granted, None)]), 99), []);
}

#[test]
fn afterwards_it_names_group_access_open_invitations_and_grants_that_stayed() {
    let rows = ["ana", "ben", "cy", "dee"].map(|name| row("a", name, Sent, Some(NotMember)));
    let before = all_with_write(&["ana", "ben", "dee"]);
    let checked = CheckReport::new(&rows, &before, &ledger(rows.clone()), 20).changed;
    let tasks = preview(&checked, RemovalScope::Batch, &before).tasks(&Choice::default());
    let removals = Record::queue("r", tasks, (*rows[0].sender).clone(), 30);

    let after = snapshot(&["ana", "ben", "dee"], &[("dee", Write)], &[("ben", Read)]);
    let remaining = Remaining::after(&removals, &after, &ledger(checked));
    let remaining: Vec<_> =
        remaining.iter().map(|one| (one.person.as_str(), one.remainder)).collect();
    assert_eq!(
        remaining,
        [
            ("ben@example.com", Remainder::GroupAccess(Read)),
            ("dee@example.com", Remainder::Grant(Write)),
            ("cy@example.com", Remainder::Invitation),
        ]
    );
    let forgotten = Remaining::after(&removals[3..], &after, &ledger([]));
    assert_eq!(forgotten[0].remainder, Remainder::Invitation);
    let unread = Remaining::after(&removals[..1], &Snapshot::default(), &ledger([]));
    assert_eq!(unread[0].remainder, Remainder::CannotTell);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn unasked_a_batch_removes_only_grants_that_were_shown_and_that_it_gave(
        people in prop::array::uniform4((
            select(&Status::ALL[..]),
            select(&[None, Some(NotMember), Some(NoGrant), Some(Grant(Read))][..]),
            any::<bool>(),
        )),
    ) {
        let names = ["ana", "ben", "cy", "roger"];
        let rows: Vec<_> = names.iter().zip(people).map(|(name, (status, prior, _))| row("a", name, status, prior)).collect();
        let holders: Vec<_> = names.iter().zip(people).filter(|(_, person)| person.2).map(|(name, _)| (*name, Write)).collect();
        let preview = preview(&rows, RemovalScope::Batch, &snapshot(&names, &holders, &[]));
        for removed in accounts(&preview, &Choice::default()) {
            let (status, prior, has_grant) = people[names.iter().position(|name| *name == removed).unwrap()];
            prop_assert!(has_grant && removed != "roger" && status.is_claim());
            prop_assert!(matches!(prior, Some(NotMember | NoGrant)));
        }
        let listed = preview.losses.len() + preview.reserved.len() + preview.untouched.len();
        prop_assert_eq!(listed, super::removable(&rows).len());
    }
}
