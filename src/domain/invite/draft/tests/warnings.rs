//! Problems by cause, their fixes, and the counts.

use super::support::Admin;
use crate::domain::access::snapshot::Visibility;
use crate::domain::invite::decisions::Decision;
use crate::domain::invite::review::Section;
use crate::domain::samples::repository;
use crate::domain::values::permission::Permission::{Read, Write};

#[test]
fn three_typos_and_a_wrong_repository_take_two_decisions() {
    let list = [
        "ana@gmial.com,,,Ana,team-1",
        "ben@gmial.com,,,Ben,team-77",
        "cy@gmial.com,,,Cy,team-1",
        "dee@x.org,,,Dee,team-77",
    ];
    let mut admin = Admin::typing(&list, "course/{team}", Write);
    admin.snapshot.visibility.insert(repository("course/team-77"), Visibility::Missing);
    assert_eq!(
        admin.warnings(),
        ["3 addresses at gmial.com may be typos", "course/team-77 not found, 2 people"]
    );

    admin.fix("gmial.com", "Change to gmail.com");
    admin.rename("course/team-77", "course/team-7");
    assert!(admin.warnings().is_empty());
    assert_eq!(
        admin.sends(),
        [
            "ana@gmail.com course/team-1 write",
            "ben@gmail.com course/team-7 write",
            "cy@gmail.com course/team-1 write",
            "dee@x.org course/team-7 write",
        ]
    );
    admin.decide(Decision::UndoRename(repository("course/team-77")));
    assert_eq!(admin.sends().len(), 2);
}

#[test]
fn the_form_names_a_permission_that_was_chosen_in_the_review() {
    let mut admin = Admin::typing(&["ana@x.org", "ben@x.org"], "acme/api acme/web acme/gone", Read);
    admin.snapshot.visibility.insert(repository("acme/gone"), Visibility::Missing);
    assert_eq!(admin.draft.permission_exceptions(), None);
    admin.give_all("acme/web", Write);

    let exceptions = admin.draft.permission_exceptions().unwrap();
    assert_eq!(exceptions, "As you chose in the review, acme/web gets Write.");
}

#[test]
fn a_look_alike_address_is_left_out_unless_insisted_on() {
    let mut admin = Admin::typing(&["p\u{430}ul@x.org", "ana@x.org"], "acme/api", Read);
    assert_eq!(admin.sends(), ["ana@x.org acme/api read"]);
    assert_eq!(admin.warnings(), ["1 address with a look-alike character"]);
    admin.fix("look-alike", "Send anyway");
    assert_eq!(admin.sends().len(), 2);
}

#[test]
fn known_failures_are_left_out_unless_insisted_on() {
    let mut admin = Admin::typing(&["ana@x.org"], "acme/docs acme/gone acme/api", Read);
    admin.snapshot.visibility.insert(repository("acme/docs"), Visibility::Public);
    admin.snapshot.visibility.insert(repository("acme/gone"), Visibility::Missing);
    assert_eq!(admin.sends(), ["ana@x.org acme/api read"]);
    assert_eq!(admin.review().unsent(), ["ana@x.org to acme/docs", "ana@x.org to acme/gone"]);

    admin.fix("is public", "Give Write");
    admin.fix("not found", "Send anyway");
    assert_eq!(admin.sends()[..2], ["ana@x.org acme/docs write", "ana@x.org acme/gone read"]);
    let notes = admin.review().lines[0].notes(|_| String::new());
    assert_eq!(notes, ["acme/gone: Likely to fail, since the repository was not found."]);

    admin.fix("not found", "Leave out");
    assert!(admin.warnings().is_empty());
    assert_eq!(admin.sends().len(), 2);
}

#[test]
fn one_action_includes_all_who_are_left_out_for_one_reason_and_nobody_else() {
    let list =
        ["a@x.org,,,,,Waitlist", "b@x.org,,,,,Dropped", "c@x.org,,,,,Waitlist", "d@x,,,,,Waitlist"];
    let mut admin = Admin::typing(&list, "acme/api", Read);
    admin.fix_rows("(Waitlist)", "Include all 2");
    assert_eq!(admin.sends(), ["a@x.org acme/api read", "c@x.org acme/api read"]);
}

#[test]
fn an_address_under_two_names_is_pointed_out() {
    let admin =
        Admin::typing(&["ana@x.org,,,Ana", "ana@x.org,,,Ben", "cy@x.org,,,Cy"], "acme/api", Read);
    assert_eq!(admin.warnings(), ["1 address listed under more than one name"]);
}

#[test]
fn a_search_finds_people_by_every_word() {
    let list = ["ana@x.org,,,Ana Lopez,t1", "ben@x.org,,,Ben Lopez,t2", "cy@x.org,,,Cy,t1"];
    let review = Admin::typing(&list, "course/{team}", Write).review();
    assert_eq!(review.sections(""), [(Section::Unchecked, vec![0, 1, 2])]);
    assert_eq!(review.sections("LOPEZ t1"), [(Section::Unchecked, vec![0])]);
}
