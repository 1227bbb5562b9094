//! The form's checks, and when a draft may be sent.

use super::support::{Admin, list};
use crate::domain::history::outcome::Status;
use crate::domain::invite::draft::{Edit, FailedRows, SendError, Sent};
use crate::domain::invite::review::PastChanges;

use crate::domain::history::wording::failure_reasons;
use crate::domain::samples::{history_of, settled};
use crate::domain::values::permission::Permission::{Read, Write};

#[test]
fn each_field_names_its_error() {
    let errors =
        |lines: &[&str], repositories| Admin::typing(lines, repositories, Read).errors().join(" ");
    assert!(
        errors(&[], "").starts_with("Enter an email address, or choose a file. Enter a repository")
    );
    assert!(errors(&["ana@x"], "acme/api").starts_with("“ana@x” is not a valid address"));
    assert!(errors(&["ana@x.org"], "github.com/acme").contains("not on bitbucket.org"));
    assert!(errors(&["ana@x.org"], "course/{group}").contains("a column “group”"));
}

#[test]
fn the_tally_counts_an_address_once_however_many_repositories_its_row_names() {
    let mut grid = (*list(&["ana@x.org,a/b", "ana@x.org,a/c", "ben@x.org,a/b", "cleo@x"])).clone();
    grid.entries[1].id.row = grid.entries[0].id.row;
    let mut admin = Admin::default();
    let key = admin.pick("grid.csv");
    admin.draft.apply(Edit::FileRead { key, list: Ok(grid.into()) });
    assert_eq!(admin.draft.tally(), "2 people, 1 left out");
}

#[test]
fn there_is_no_plan_of_the_list_before_while_the_next_is_read() {
    let mut admin = Admin::typing(&[], "acme/api", Read);
    admin.upload(&["old@x.org"]);
    let (slow, latest) = (admin.pick("slow.xlsx"), admin.pick("latest.xlsx"));
    admin.draft.apply(Edit::FileRead { key: slow, list: Ok(list(&["slow@x.org"])) });
    assert_eq!(admin.errors(), ["latest.xlsx is still being read."]);
    admin.draft.apply(Edit::FileRead { key: latest, list: Ok(list(&["new@x.org"])) });
    assert_eq!(admin.sends(), ["new@x.org acme/api read"]);

    admin.draft.apply(Edit::SetText("typed@x.org".into()));
    admin
        .draft
        .apply(Edit::TextRead { text: "typed@x.or".into(), list: Ok(list(&["typed@x.or"])) });
    assert_eq!(admin.errors(), ["The typed list is still being read."]);
}

#[test]
fn a_refused_file_leaves_the_one_before_with_its_decisions_and_says_so() {
    let mut admin = Admin::typing(&[], "acme/api", Read);
    admin.upload(&["ana@x.org", "ben@x.org"]);
    admin.leave_out("ben@x.org", "acme/api");
    let key = admin.pick("photo.png");
    admin.draft.apply(Edit::FileRefused { key, why: "it is no list".into() });
    let error = "Cannot use photo.png: it is no list. list.csv is still in use.";
    assert_eq!(admin.draft.file_error().unwrap(), error);
    assert_eq!(admin.sends(), ["ana@x.org acme/api read"]);
}

#[test]
fn only_a_plain_invitation_goes_without_a_review() {
    let goes = |admin: &Admin| admin.draft.single().is_some();
    let plain = || Admin::typing(&["ana@example.com"], "acme/api", Write);
    assert!(goes(&plain()));
    for lines in [
        &["ana@x.org,,,Ana,,Dropped"][..],
        &["ana@x.org,acme/web"],
        &["ana@x.org,,admin"],
        &["a@x.org", "b@x.org"],
    ] {
        assert!(!goes(&Admin::typing(lines, "acme/api", Read)), "{lines:?}");
    }
    let changes: [fn(&mut Admin); 4] = [
        |admin| admin.type_repositories("acme/api acme/web"),
        |admin| admin.give("ana@example.com", "acme/api", Read),
        |admin| admin.use_organisation("acme"),
        |admin| drop(admin.pick("more.csv")),
    ];
    for (number, change) in changes.into_iter().enumerate() {
        let mut admin = plain();
        change(&mut admin);
        assert!(!goes(&admin), "change {number}");
    }
}

#[test]
fn send_waits_for_corrections_look_ups_and_choices() {
    let mut admin = Admin::typing(&["ana@x.org", "ana@x.org,,write"], "acme/api", Read);
    admin.draft.apply(Edit::SetEditing(true));
    assert_eq!(
        admin.draft.send_errors(&admin.review(), true),
        [SendError::Editing, SendError::LookingUp, SendError::Conflicts(1)]
    );
    admin.draft.apply(Edit::SetEditing(false));
    admin.fix("Read and Write", "Give Read");
    assert_eq!(admin.draft.approve(&admin.review(), admin.at(), true), Err(SendError::LookingUp));
    assert_eq!(admin.draft.approve(&admin.review(), admin.at(), false), Ok(()));
    admin.leave_out("ana@x.org", "acme/api");
    assert_eq!(admin.draft.send_errors(&admin.review(), false), [SendError::NothingToSend]);
}

#[test]
fn nothing_goes_if_the_draft_or_history_changed_after_the_press() {
    let changes: [fn(&mut Admin); 4] = [
        |admin| admin.give("ana@example.com", "acme/api", Write),
        |admin| drop(admin.pick("next.csv")),
        |admin| admin.draft.apply(Edit::MarkSent(None)),
        |admin| {
            admin.past =
                PastChanges::of(&history_of([settled("b", "ana@example.com", Status::Sent, 20)]))
        },
    ];
    for (number, change) in changes.into_iter().enumerate() {
        let mut admin = Admin::typing(&["ana@example.com", "ben@example.com"], "acme/api", Read);
        admin.past =
            PastChanges::of(&history_of([settled("a", "ana@example.com", Status::Sent, 5)]));
        admin.draft.apply(Edit::RepeatUntil(Some(10)));
        let shown = admin.review();
        assert_eq!(admin.draft.approve(&shown, admin.at(), false), Ok(()));
        change(&mut admin);
        assert_eq!(
            admin.draft.approve(&shown, admin.at(), false),
            Err(SendError::Changed),
            "change {number}"
        );
    }
}

#[test]
fn a_sent_draft_keeps_the_form_and_names_who_was_left_out() {
    let mut admin = Admin::typing(&["ana@x.org", "TBD,,,Ben"], "acme/api", Write);
    admin.give("ana@x.org", "acme/api", Read);
    let sent = Sent { batch: Some("b".into()), left_out: admin.review().unsent() };
    admin.draft.apply(Edit::MarkSent(Some(sent)));
    admin.reload();
    assert!(!admin.draft.has_people());
    assert_eq!(
        admin.draft.sent().unwrap().left_out,
        ["TBD (Ben): not a valid address: it has no @"]
    );

    admin.type_list(&["ana@x.org"]);
    assert_eq!(admin.draft.sent(), None);
    assert_eq!(admin.sends(), ["ana@x.org acme/api write"]);
    admin.draft.apply(Edit::Discard);
    assert!(admin.draft.is_blank());
}

#[test]
fn changes_that_failed_for_one_cause_share_a_line() {
    let failed = |n| settled("a", &format!("p{n}@x.org"), Status::Failed, 1);
    let [reason] = failure_reasons(&Vec::from_iter((0..30).map(failed))).try_into().unwrap();
    assert!(reason.starts_with("p0@x.org to acme/api, p1@x.org") && reason.contains(" more: "));
}

#[test]
fn failed_rows_replace_the_draft_with_their_own_targets_and_permissions() {
    let mut admin = Admin::typing(&["zoe@x.org"], "acme/web", Read);
    let failed = [settled("a", "ana@x.org", Status::Failed, 1)];
    admin.draft.apply(Edit::LoadFailedRows {
        rows: FailedRows::of(&failed),
        reasons: failure_reasons(&failed),
    });
    admin.reload();
    assert_eq!(admin.sends(), ["ana@x.org acme/api write"]);
    assert_eq!(admin.draft.repositories(), "");
    assert!(admin.draft.failure_reasons()[0].starts_with("ana@x.org to acme/api: "));
}
