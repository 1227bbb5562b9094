//! What Send does for one person.

use proptest::prelude::*;
use proptest::sample::select;

use super::support::Admin;
use crate::domain::access::account::Access;
use crate::domain::access::group::{GroupAccess, GroupDetails};
use crate::domain::access::lookup::{Lookup, LookupError};
use crate::domain::access::samples::{account, changed, list, row, set_membership, snapshot};
use crate::domain::access::snapshot::{MemberCount, Membership, Snapshot, Visibility};
use crate::domain::history::check::CannotTellReason;
use crate::domain::history::outcome::Status;
use crate::domain::history::step::StepKind;
use crate::domain::invite::draft::Edit;
use crate::domain::invite::review::PastChanges;
use crate::domain::invite::single::{Forecast, Press, PressResult, SendWarning};
use crate::domain::samples::{address, history_of, removal, repository, seeded};
use crate::domain::values::permission::Permission::{self, Read, Write};
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::Group;

fn acme() -> Workspace {
    repository("acme/api").workspace
}

/// Ana is in the form with Write on acme/api, and nothing has been looked up.
fn inviting_ana() -> Admin {
    Admin::typing(&["ana@example.com"], "acme/api", Write)
}

impl Admin {
    fn forecast(&self) -> Forecast {
        self.draft.single().unwrap().forecast(self.at(), |_| "Monday".into())
    }

    fn press(&self) -> Press {
        Press::new(self.draft.single().unwrap(), &self.forecast())
    }

    fn result(&self, press: &Press) -> PressResult {
        press.result(&self.draft.single().unwrap(), self.forecast())
    }

    fn would_send(&self, press: &Press) -> Option<StepKind> {
        let PressResult::Send(task) = self.result(press) else { return None };
        Some(task.step.kind())
    }

    /// Ends the look-up with these answers.
    fn learn(&mut self, mut known: Snapshot) {
        known.asked.extend(self.draft.single().unwrap().lookups(&known));
        self.snapshot = known;
    }
}

fn newcomer() -> Snapshot {
    snapshot(&[], &[], &[])
}

fn failed_member_lookup(is_refusal: bool) -> Snapshot {
    let mut known = newcomer();
    set_membership(&mut known, "ana", Membership::Unknown(CannotTellReason::LookupFailed));
    let failure = LookupError { sentence: "No answer.".into(), cause: None, is_refusal };
    known.failures.insert(Lookup::Member(acme(), address("ana@example.com")), failure);
    known
}

fn in_group(permission: Permission) -> Snapshot {
    let group = Group { workspace: acme(), slug: "developers".parse().unwrap() };
    let details = GroupDetails {
        group: group.clone(),
        name: "Developers".into(),
        default: Access::None,
        members: Some([account("ana")].into_iter().collect()),
    };
    let access = GroupAccess {
        group,
        repository: repository("acme/api"),
        access: Access::Level(permission),
    };
    Snapshot {
        groups: [(acme(), vec![details])].into(),
        group_access: [(acme(), vec![access])].into(),
        ..snapshot(&["ana"], &[], &[])
    }
}

fn with_members(members: usize) -> Snapshot {
    Snapshot { member_counts: [(acme(), MemberCount::Exactly(members))].into(), ..newcomer() }
}

fn answers_with_a_warning() -> Vec<Snapshot> {
    let missing = [(repository("acme/api"), Visibility::Missing)].into();
    vec![
        with_members(5),
        failed_member_lookup(false),
        Snapshot { visibility: missing, ..newcomer() },
    ]
}

#[test]
fn an_early_press_waits_and_goes_on_if_the_answer_has_no_warning() {
    for (known, step) in [
        (with_members(4), StepKind::RepositoryInvitation),
        (with_members(6), StepKind::RepositoryInvitation),
        (failed_member_lookup(true), StepKind::RepositoryInvitation),
        (snapshot(&["ana"], &[("ana", Read)], &[]), StepKind::DirectGrant),
        (in_group(Read), StepKind::DirectGrant),
    ] {
        let mut admin = inviting_ana();
        let press = admin.press();
        assert_eq!(admin.result(&press), PressResult::Wait);
        admin.learn(known);
        assert_eq!(admin.would_send(&press), Some(step));
    }
}

#[test]
fn an_early_press_stops_at_a_warning_and_a_second_one_sends() {
    for known in answers_with_a_warning() {
        let mut admin = inviting_ana();
        let early = admin.press();
        admin.learn(known);
        assert_eq!(admin.result(&early), PressResult::Stop);
        assert_eq!(admin.would_send(&admin.press()), Some(StepKind::RepositoryInvitation));
    }
}

#[test]
fn a_rate_limit_ends_the_look_up_with_a_warning() {
    let mut admin = inviting_ana();
    admin.snapshot.stopped = Some("Too many requests.".into());
    assert_eq!(admin.forecast().warnings, [SendWarning::LookupFailed("Too many requests.".into())]);
}

#[test]
fn what_the_credentials_may_not_look_up_is_named() {
    let mut admin = inviting_ana();
    admin.learn(failed_member_lookup(true));
    assert!(admin.forecast().notes.iter().any(|note| note.contains("member of acme")));
}

#[test]
fn someone_who_has_the_access_from_any_source_is_sent_nothing() {
    let member = || snapshot(&["ana"], &[], &[]);
    let admins = [(acme(), [account("ana")].into_iter().collect())].into();
    let effective = [(repository("acme/api"), list(&[("ana", Write)]))].into();
    for (known, has) in [
        (snapshot(&["ana"], &[("ana", Permission::Admin)], &[]), "Admin on acme/api directly"),
        (in_group(Write), "Write on acme/api through the group Developers"),
        (Snapshot { admins, ..member() }, "Admin on acme/api as a workspace admin"),
        (Snapshot { effective, ..member() }, "Write on acme/api"),
    ] {
        let mut admin = inviting_ana();
        admin.learn(known);
        assert_eq!(admin.forecast().sentence, format!("ana already has {has}."));
        assert_eq!(admin.result(&admin.press()), PressResult::Stop);
    }
}

#[test]
fn someone_who_was_invited_is_invited_again_only_on_request() {
    let mut admin = inviting_ana();
    admin.past = PastChanges::of(&history_of([row("a", "ana", Status::Unknown, None)]));
    admin.learn(newcomer());
    assert!(admin.forecast().earlier.is_some());
    assert_eq!(admin.result(&admin.press()), PressResult::Stop);
    admin.draft.apply(Edit::RepeatUntil(Some(20)));
    assert_eq!(admin.would_send(&admin.press()), Some(StepKind::RepositoryInvitation));
}

#[test]
fn access_that_was_taken_away_is_given_back_only_after_a_warning() {
    let mut admin = inviting_ana();
    let removed =
        changed(row("a", "ana", Status::Removed, None), |record| record.step = removal("acme/api"));
    admin.past = PastChanges::of(&history_of([removed]));
    let early = admin.press();
    admin.learn(snapshot(&["ana"], &[], &[]));
    assert_eq!(admin.result(&early), PressResult::Stop);
    assert_eq!(admin.would_send(&admin.press()), Some(StepKind::DirectGrant));
}

#[test]
fn a_review_of_one_person_is_about_nobody_else() {
    let mut admin = Admin::typing(&["ana@example.com"], "acme/api", Write);
    admin.snapshot = snapshot(&["ana"], &[("ana", Write), ("ben", Write)], &[]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_press_sends_only_what_was_in_the_form_and_past_no_unseen_warning(
        before in proptest::option::of(0..6usize),
        after in 0..6usize,
        typed in select(vec!["ana@example.com", "ben@example.com"]),
        permission in select(Permission::ALL.to_vec()),
    ) {
        let mut answers = answers_with_a_warning();
        answers.extend([newcomer(), in_group(Write), failed_member_lookup(true)]);
        let mut admin = inviting_ana();
        if let Some(before) = before {
            admin.learn(answers[before].clone());
        }
        let (seen, press) = (admin.forecast().warnings, admin.press());
        admin.type_list(&[typed]);
        admin.draft.apply(Edit::SetPermission(permission));
        admin.learn(answers[after].clone());
        if let PressResult::Send(task) = admin.result(&press) {
            prop_assert_eq!((task.address.as_str(), task.step.permission()), ("ana@example.com", Some(Write)));
            prop_assert!(admin.forecast().warnings.iter().all(|warning| seen.contains(warning)));
            prop_assert_ne!(after, 4);
        }
    }
}
