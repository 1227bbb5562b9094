//! What "Match this list" takes away, and on whose word.

use proptest::prelude::*;

use super::acme::{comparing, matching};
use super::support::Admin;
use crate::domain::access::account::Access::Level;
use crate::domain::access::account::{AccessList, Account, Holder};
use crate::domain::access::samples::{row, set_membership};
use crate::domain::access::snapshot::Membership;
use crate::domain::history::check::{CannotTellReason, PriorAccess};
use crate::domain::history::outcome::Status;
use crate::domain::history::step::Step;
use crate::domain::invite::draft::{Edit, SendError};
use crate::domain::invite::review::Section;
use crate::domain::samples::{repository, seeded};
use crate::domain::values::permission::Permission::{self, Read, Write};

const NONE: [&str; 0] = [];

#[test]
fn a_second_week_only_adds_until_it_is_matched_and_then_only_the_move_is_ticked() {
    let access = [
        ("ana", "api", Write),
        ("ben", "api", Write),
        ("cy", "web", Write),
        ("dee", "web", Write),
        ("eve", "web", Write),
        ("fay", "api", Read),
        ("roger", "api", Permission::Admin),
    ];
    let lines = ["ana,api", "ben,web", "new,api", "dee,web,,Dropped", "eve,web,read", "fay,api"];
    let admin = comparing(&lines, &access, &[]);
    assert_eq!(
        admin.table(),
        [
            "Invite 1: +new",
            "Give access to 2: +ben +fay",
            "1 row left out: dee",
            "2 unchanged: ana eve"
        ]
    );
    assert_eq!(admin.review().sentence(), "2 new, 1 changed, 2 unchanged, 1 left out.");

    let mut admin = matching(&lines, &access, &[]);
    assert_eq!(
        admin.table(),
        [
            "Invite 1: +new",
            "Give access to 1: +fay",
            "Move 1: +ben",
            "1 person with more than the list gives: eve",
            "Remove 1: dee",
            "1 account matches no address on the list: cy",
            "1 unchanged: ana"
        ]
    );
    assert_eq!(admin.removals(), ["ben acme/api none"]);
    admin.tick(&["cy", "dee", "eve"], true);
    assert_eq!(
        admin.removals(),
        ["ben acme/api none", "eve acme/web read", "dee acme/web none", "cy acme/web none"]
    );
    assert_eq!(
        admin.review().totals.action(),
        "Invite 1, give access to 1, move 1, lower 1, remove 2"
    );
}

#[test]
fn whoever_is_left_out_keeps_everything() {
    let access = ["ana", "ben", "cy", "dee", "eve"].map(|name| (name, "api", Write));
    let lines = ["ana,api", "ben,web,owner", "cy,gone", "dee,web", "eve,web"];
    let mut admin = matching(&lines, &access, &[]);
    admin.leave_out("dee@example.com", "acme/web");
    admin.tick(&["eve"], false);
    assert_eq!(
        admin.table(),
        ["Move 2: dee eve", "1 person left out: cy", "1 row left out: ben", "1 unchanged: ana"]
    );
    assert_eq!((admin.sends(), admin.removals()), (vec![], vec![]));
}

#[test]
fn a_loss_is_no_move_unless_a_new_repository_of_their_own_comes_at_once() {
    let lines = ["ana,api", "ben,web"];
    let waits = |admin: &Admin| {
        admin.review().lines[0].section == Section::Extra && admin.removals() == NONE
    };
    let mut admin = matching(&lines, &[("ana", "web", Write)], &[]);
    assert_eq!(admin.removals(), ["ana acme/web none"]);
    admin.draft.apply(Edit::MailMembers(true));
    assert!(waits(&admin));
    assert_eq!(admin.sends(), ["ben@example.com acme/web write"], "one tick covers the gain too");

    assert!(waits(&matching(&lines, &[("ana", "web", Permission::Admin)], &[])));
    assert!(waits(&matching(&lines, &[("ana", "web", Write), ("ana", "api", Read)], &[])));
    assert!(waits(&matching(&lines, &[("ana", "web", Write), ("ana", "api", Write)], &[])));

    let access = [("ana", "t1", Write), ("ana", "t2", Write)];
    let mut admin = Admin::typing(
        &["ana@example.com,,,,t1", "ben@example.com,,,,t2"],
        "acme/{team} acme/shared",
        Write,
    );
    admin.draft.apply(Edit::Match(true));
    admin.compare(&access);
    assert!(waits(&admin));
}

#[test]
fn an_incomplete_read_removes_nothing() {
    let read_warnings: [fn(&mut Admin); 4] = [
        |admin| drop(admin.snapshot.direct.swap_remove(&repository("acme/web"))),
        |admin| admin.snapshot.own_accounts.clear(),
        |admin| {
            let unknown = Membership::Unknown(CannotTellReason::LookupFailed);
            set_membership(&mut admin.snapshot, "ben", unknown);
            admin.snapshot.asked.clear();
        },
        |admin| {
            let other_id = Account { name: "Ben".into(), ..Account::from_key("ben") };
            set_membership(&mut admin.snapshot, "ben", Membership::Member(other_id));
            let holder = Holder { account: Account::from_key("{ben}"), access: Level(Write) };
            admin.snapshot.direct.insert(repository("acme/web"), AccessList::new(vec![holder]));
        },
    ];
    for read_warning in read_warnings {
        let access = [("ana", "api", Write), ("ben", "web", Write), ("cy", "api", Write)];
        let mut admin = matching(&["ana,api", "ben,web"], &access, &[]);
        admin.tick(&["cy"], true);
        let shown = admin.review();
        assert_eq!(admin.removals(), ["cy acme/api none"]);
        read_warning(&mut admin);
        assert!(admin.review().lines.iter().all(|line| line.extra.removals.is_empty()));
        assert_eq!(admin.draft.approve(&shown, admin.at(), false), Err(SendError::Changed));
    }
}

#[test]
fn a_tick_for_a_loss_ends_with_its_reason_and_is_never_stored() {
    let (lines, access) = (["ana,api", "ben,web"], [("cy", "api", Write), ("dee", "api", Write)]);
    let ticked = || {
        let mut admin = matching(&lines, &access, &[]);
        admin.tick(&["cy", "dee"], true);
        admin
    };
    let mut admin = ticked();
    admin.compare(&[access[0], access[1], ("cy", "web", Read)]);
    assert_eq!(admin.removals(), ["dee acme/api none"]);
    admin.compare(&access);
    assert_eq!(admin.removals(), ["dee acme/api none"], "it does not come back with its reason");

    let mut admin = ticked();
    admin.type_roster(&["ana,api", "ben,web", "dee,api,,Dropped"]);
    admin.compare(&access);
    assert_eq!(admin.removals(), ["cy acme/api none"]);

    let mut admin = ticked();
    admin.reload();
    assert!(!admin.draft.choices().is_matching);
    admin.draft.apply(Edit::Match(true));
    assert_eq!(admin.removals(), NONE);
}

#[test]
fn the_ticks_of_an_earlier_release_are_no_consent() {
    let access = [("ana", "api", Write), ("cy", "api", Write)];
    let mut admin = matching(&["ana,api"], &access, &[]);
    let (lists, mut stored) = (admin.draft.lists(), serde_json::to_value(&admin.draft).unwrap());
    stored["ticks"] = serde_json::json!({"cy acme/api": true});
    admin.draft = serde_json::from_value(stored).unwrap();
    admin.draft.apply(Edit::TextRead { text: admin.draft.text().clone(), list: Ok(lists.typed) });
    admin.draft.apply(Edit::Match(true));
    assert_eq!(admin.table()[0], "1 account matches no address on the list: cy");
}

#[test]
fn someone_who_was_unticked_stays_unticked() {
    let access = [("ana", "web", Write), ("ben", "web", Write)];
    let mut admin = matching(&["ana,api", "ben,web"], &access, &[]);
    admin.tick(&["ana"], false);
    admin.reload();
    assert_eq!(admin.table()[0], "Give access to 1: ana");
    admin.type_roster(&["ben,web", "ana,docs"]);
    admin.draft.apply(Edit::Match(true));
    admin.compare(&access);
    assert_eq!(admin.table()[0], "Move 1: ana");
}

#[test]
fn the_question_is_stronger_above_a_quarter() {
    let access = ["ana", "ben", "cy", "dee"].map(|name| (name, "api", Write));
    let mut admin = matching(&["ana,api", "ben,api"], &access, &[]);
    let mut warning = |name| {
        admin.tick(&[name], true);
        let removals = admin.review().removals().decided.into_iter();
        admin.review().quarter_warning(&Vec::from_iter(
            removals.map(|removal| removal.person.task(removal.step)),
        ))
    };
    assert_eq!(warning("dee"), None);
    assert!(warning("cy").unwrap().contains("2 of the 4 people"));
}

#[test]
fn a_leavers_open_invitation_is_named_and_what_has_yet_to_go_can_be_stopped() {
    let history = [
        row("a", "ben", Status::Sent, None),
        row("a", "cy", Status::Sent, Some(PriorAccess::NotMember)),
        row("a", "dee", Status::Queued, None),
    ];
    let access = ["ana", "cy"].map(|name| (name, "api", Write));
    let mut admin = matching(&["ana,api"], &access, &history);
    assert_eq!(admin.table()[1], "2 people invited to more than the list gives: ben dee");
    admin.tick(&["cy", "dee"], true);
    assert_eq!(admin.removals(), ["dee@example.com acme/api stop", "cy acme/api none"]);
}

const NAMES: [&str; 5] = ["ana", "ben", "cy", "dee", "eve"];
/// There are enough of these for some lists to be compared with the workspace's own list.
const SLUGS: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];

fn access(
    size: std::ops::Range<usize>,
) -> impl Strategy<Value = Vec<(&'static str, &'static str, Permission)>> {
    let pairs = (prop::sample::select(&NAMES[..]), prop::sample::select(&SLUGS[..]));
    let levels =
        prop::collection::btree_map(pairs, prop::sample::select(&Permission::ALL[..]), size);
    levels.prop_map(|levels| {
        levels.into_iter().map(|((name, slug), level)| (name, slug, level)).collect()
    })
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn the_ticked_get_just_what_the_list_says_and_the_others_keep_what_they_have(
        wanted in access(1..14),
        held in access(0..20),
        ticked in prop::sample::subsequence(&NAMES[..], 0..=5),
    ) {
        let lines: Vec<_> = wanted.iter().map(|(name, slug, level)| format!("{name},{slug},{level}")).collect();
        let mut access = [held.clone(), NAMES.map(|name| (name, "other", Read)).into()].concat();
        let mut admin = matching(&Vec::from_iter(lines.iter().map(String::as_str)), &access, &[]);
        for line in admin.review().lines.into_iter().filter(|line| line.has_tick()) {
            prop_assert!(!line.is_ticked || line.extra.removals.is_empty() || line.has_gains());
            let is_on = ticked.iter().any(|name| line.name_and_detail().0.starts_with(name));
            admin.draft.apply(Edit::Tick(vec![line], is_on));
        }

        let review = admin.review();
        let removals = review.removals().decided.into_iter().map(|removal| removal.person.task(removal.step));
        for task in review.tasks(&[]).into_iter().chain(removals) {
            let name = NAMES.into_iter().find(|name| task.account_id.as_deref() == Some(name)).unwrap();
            let slug = SLUGS.into_iter().find(|slug| *slug == task.step.repository().unwrap().slug.as_str()).unwrap();
            access.retain(|held| (held.0, held.1) != (name, slug));
            if !matches!(task.step, Step::AccessRemoval { .. }) {
                access.push((name, slug, task.step.permission().unwrap()));
            }
        }
        let is_named = |slug: &str| wanted.iter().any(|(_, named, _)| *named == slug);
        let kept = held.iter().filter(|(name, slug, _)| !ticked.contains(name) || !is_named(slug));
        let mut expected: Vec<_> = wanted.iter().filter(|(name, ..)| ticked.contains(name)).chain(kept).copied().collect();
        access.retain(|(_, slug, _)| *slug != "other");
        access.sort();
        expected.sort();
        prop_assert_eq!(access, expected);
    }
}
