//! How lists and the form make changes.

use super::support::Admin;
use crate::domain::invite::decisions::{Correction, Decision};
use crate::domain::list::entry::RowError;
use crate::domain::values::permission::Permission::{Admin as AdminAccess, Read, Write};

#[test]
fn a_repository_cell_overrides_the_form_until_the_form_is_added_for_everyone() {
    let list = ["ana@x.org", "ben@x.org,acme/ops,write", "cy@x.org,,write"];
    let mut admin = Admin::typing(&list, "acme/api", Read);
    assert_eq!(
        admin.sends(),
        ["ana@x.org acme/api read", "ben@x.org acme/ops write", "cy@x.org acme/api write"]
    );
    assert_eq!(admin.warnings(), ["The list overrides the form for 1 person"]);

    admin.fix("overrides", "Give them the form's repositories too");
    assert_eq!(admin.sends()[1..3], ["ben@x.org acme/ops write", "ben@x.org acme/api read"]);
    assert!(admin.warnings().is_empty());
}

#[test]
fn duplicates_merge_and_conflicts_wait_for_an_answer() {
    let mut admin =
        Admin::typing(&["Ana@x.org", "ana@X.org", "ana@x.org,acme/api,admin"], "acme/api", Read);
    let plan = admin.plan();
    let merged: Vec<_> = plan.merged.iter().map(|merged| (merged.line, merged.into_line)).collect();
    assert_eq!(merged, [(2, 1), (3, 1)]);
    assert_eq!(plan.people[0].changes[0].conflict, [Read, AdminAccess]);

    assert_eq!(admin.table(), ["1 person left out: Ana"]);

    admin.give("Ana@x.org", "acme/api", Write);
    assert_eq!(admin.sends(), ["Ana@x.org acme/api write"]);
}

#[test]
fn teams_get_write_and_the_shared_repository_read() {
    let list = ["ana@x.org,,,Ana,team-1", "ben@x,,,Ben,team-2"];
    let mut admin = Admin::typing(&list, "course/{team} course/shared", Write);
    admin.give_all("course/shared", Read);
    admin.correct_left_out(0, "ben@x.org");
    assert_eq!(
        admin.sends(),
        [
            "ana@x.org course/team-1 write",
            "ana@x.org course/shared read",
            "ben@x.org course/team-2 write",
            "ben@x.org course/shared read",
        ]
    );
}

#[test]
fn an_empty_or_bad_cell_leaves_its_row_out_until_it_is_settled() {
    let list = ["ana@x.org,,,Ana", "ben@x.org,,,Ben,Team 2"];
    let mut admin = Admin::typing(&list, "course/{team} course/shared", Read);
    assert_eq!(admin.plan().left_out[0].error, RowError::EmptyCell("team".into()));
    assert!(admin.sends().is_empty());

    admin.fix_rows("is empty", "Invite to the others only");
    let correction = admin.plan().left_out[0].correction();
    let repository = correction.repository.clone().map(|(slot, _)| (slot, "course/team-2".into()));
    admin.decide(Decision::Correct(Correction { repository, ..correction }));
    assert_eq!(
        admin.sends(),
        [
            "ana@x.org course/shared read",
            "ben@x.org course/team-2 read",
            "ben@x.org course/shared read"
        ]
    );
}

#[test]
fn an_entry_with_nowhere_to_go_is_left_out() {
    let admin = Admin::typing(&["ana@x.org", "ben@x.org,acme/api"], "", Read);
    assert_eq!(admin.plan().left_out[0].error, RowError::NoTarget);
}

#[test]
fn the_limit_counts_people_times_targets() {
    let list: Vec<_> = (0..5_001).map(|number| format!("p{number}@x.org")).collect();
    let mut admin = Admin::typing(&[], "acme/api acme/web", Read);
    admin.upload(&list[1..]);
    assert_eq!(admin.review().totals.invitations, 10_000);
    admin.upload(&list);
    assert!(admin.errors()[0].contains("more than 10,000 invitations"));
}
