//! A decision stays with its person, and reaches nobody else.

use serde_json::Value;

use super::support::{Admin, list};
use crate::domain::invite::decisions::{Correction, Decision, TargetSlot};
use crate::domain::invite::draft::Draft;
use crate::domain::invite::draft::Edit;
use crate::domain::invite::draft::sending::SendError;
use crate::domain::list::entry::{List, Written};
use crate::domain::values::permission::Permission::{Admin as AdminAccess, Read, Write};

/// Ana has Read on acme/api and nothing on acme/web. Ben has the form's Write on both.
fn with_ana_restricted() -> Admin {
    let mut admin = Admin::typing(&["ana@gmial.com", "ben@x.org"], "acme/api acme/web", Write);
    admin.give("ana@gmial.com", "acme/api", Read);
    admin.leave_out("ana@gmial.com", "acme/web");
    admin
}

const RESTRICTED: [&str; 3] =
    ["ana@gmail.com acme/api read", "ben@x.org acme/api write", "ben@x.org acme/web write"];

#[test]
fn decisions_outlive_a_correction_in_the_review() {
    let mut admin = with_ana_restricted();
    admin.correct("ana@gmial.com", "ana@gmail.com");
    assert_eq!(admin.sends(), RESTRICTED);
}

#[test]
fn restrictions_outlive_whatever_is_typed_on_the_way() {
    let mut admin = with_ana_restricted();
    for text in
        [&["ben@x.org"][..], &[], &["an", "ben@x.org"], &["ANA@gmial.com,,,Ana", "ben@x.org"]]
    {
        admin.type_list(text);
    }
    assert_eq!(admin.sends()[0].to_lowercase(), "ana@gmial.com acme/api read");
    assert_eq!(admin.sends()[1..], RESTRICTED[1..]);
    assert_eq!(admin.plan().lost, []);
}

#[test]
fn a_restriction_whose_address_is_gone_is_named_before_send_each_time() {
    let mut admin = with_ana_restricted();
    let send_errors = |admin: &Admin| admin.draft.send_errors(&admin.review(), false);
    for _ in 0..2 {
        admin.type_list(&["ana@gmail.com", "ben@x.org"]);
        assert_eq!(send_errors(&admin), [SendError::LostDecisions]);
        let sentence = admin.plan().lost.remove(0).sentence;
        assert!(sentence.starts_with("Leaving out ana@gmial.com"), "{sentence}");
        admin.decide(Decision::Acknowledge(vec![sentence]));
        assert_eq!(send_errors(&admin), []);

        admin.type_list(&["ana@gmial.com", "ben@x.org"]);
        admin.leave_out("ana@gmial.com", "acme/api");
    }
}

#[test]
fn decisions_follow_the_person_when_lines_move() {
    let mut admin = with_ana_restricted();
    admin.correct("ana@gmial.com", "ana@gmail.com");
    admin.type_list(&["zoe@x.org", "ben@x.org", "ana@gmial.com"]);
    assert_eq!(admin.sends()[..2], ["zoe@x.org acme/api write", "zoe@x.org acme/web write"]);
    assert_eq!(admin.sends()[4..], ["ana@gmail.com acme/api read"]);
}

#[test]
fn what_permits_lapses_when_the_text_may_name_someone_else() {
    let mut admin = Admin::typing(&["p1@x.org", "old1@x.org,,,,,Dropped"], "acme/api", Read);
    admin.give("p1@x.org", "acme/api", AdminAccess);
    admin.include_rows();
    admin.type_list(&["p2@x.org", "old2@x.org,,,,,Dropped"]);
    assert_eq!(admin.sends(), ["p2@x.org acme/api read"]);
}

#[test]
fn restrictions_outlive_a_corrected_repository() {
    let mut admin =
        Admin::typing(&["ana@x.org", "ben@x.org", "cy@x.org"], "acme/apii acme/web", Write);
    admin.leave_out("ana@x.org", "acme/apii");
    admin.leave_out("ben@x.org", "acme/apii");
    admin.leave_out("ben@x.org", "acme/web");
    admin.give_all("acme/apii", Read);
    admin.type_repositories("acme/");
    admin.type_repositories("acme/mobile, acme/web, acme/api");
    assert_eq!(
        admin.sends(),
        [
            "ana@x.org acme/mobile write",
            "ana@x.org acme/web write",
            "cy@x.org acme/mobile write",
            "cy@x.org acme/web write",
            "cy@x.org acme/api read",
        ]
    );
}

#[test]
fn a_rename_in_the_review_keeps_every_decision_and_corrects_the_form() {
    let mut admin = Admin::typing(&["ana@x.org", "ben@x.org"], "acme/apii acme/web", Read);
    admin.leave_out("ana@x.org", "acme/apii");
    admin.give_all("acme/apii", Write);
    admin.rename("acme/apii", "acme/api");
    assert_eq!(admin.draft.repositories(), "acme/api, acme/web");
    assert_eq!(
        admin.sends(),
        ["ana@x.org acme/web read", "ben@x.org acme/api write", "ben@x.org acme/web read"]
    );
}

#[test]
fn a_change_keeps_its_lowered_permission_when_its_own_repository_is_corrected() {
    let mut admin = Admin::typing(&["ana@x.org,acme/apii"], "", Write);
    admin.give_all("acme/apii", Read);
    let correction = admin.plan().people[0].correction();
    let repository = Some((TargetSlot::Own, "acme/api".into()));
    admin.decide(Decision::Correct(Correction { repository, ..correction }));
    assert_eq!(admin.sends(), ["ana@x.org acme/api read"]);
}

#[test]
fn nothing_decided_about_one_file_applies_to_the_next() {
    let file = ["ana@x.org", "old@x.org,,,,,Dropped", "ben@x.org,acme/opss,read"];
    let mut admin = Admin::typing(&[], "acme/api", Read);
    admin.upload(&file);
    let untouched = admin.sends();
    admin.give("ana@x.org", "acme/api", AdminAccess);
    admin.include_rows();
    admin.give_all("acme/opss", Write);
    admin.rename("acme/opss", "acme/ops");
    admin.fix("overrides", "Give them the form's repositories too");
    assert_eq!(admin.sends().len(), 4);
    admin.upload(&file);
    assert_eq!(admin.sends(), untouched);
}

#[test]
fn leaving_out_outlives_other_settings_of_the_same_file() {
    let mut admin = Admin::typing(&[], "acme/api", Read);
    admin.upload(&["ana@x.org", "ben@x.org", "cy@x.org"]);
    admin.leave_out("cy@x.org", "acme/api");
    let key = admin.draft.file().unwrap().key.clone();
    admin
        .draft
        .apply(Edit::FileRead { key: key.clone(), list: Ok(list(&["ana@x.org", "ben@x.org"])) });
    admin.leave_out("ben@x.org", "acme/api");
    let with_repositories = list(&["ana@x.org,acme/a", "ben@x.org,acme/b", "cy@x.org,acme/c"]);
    admin.draft.apply(Edit::FileRead { key, list: Ok(with_repositories) });
    assert_eq!(admin.sends(), ["ana@x.org acme/a read"]);
}

#[test]
fn restrictions_outlive_another_address_column() {
    let mut admin = Admin::typing(&[], "acme/api", Write);
    admin.upload(&["ana@work.org", "ben@work.org", "cy@work.org"]);
    admin.leave_out("ana@work.org", "acme/api");
    admin.give("ben@work.org", "acme/api", Read);
    admin.give("cy@work.org", "acme/api", AdminAccess);
    let mut private = List::clone(&list(&["a@home.org", "b@home.org", "c@home.org"]));
    for (entry, before) in private.entries.iter_mut().zip(&admin.draft.lists().file.entries) {
        entry.id.row = before.id.row;
    }
    let key = admin.draft.file().unwrap().key.clone();
    admin.draft.apply(Edit::FileRead { key, list: Ok(private.into()) });
    assert_eq!(admin.sends(), ["b@home.org acme/api read", "c@home.org acme/api write"]);
}

#[test]
fn correcting_only_the_address_keeps_a_change_with_its_renamed_repository() {
    let mut admin = Admin::typing(&["ana@x.ogr,acme/opss"], "", Read);
    admin.rename("acme/opss", "acme/ops");
    admin.give_all("acme/ops", Write);
    let typed = Written { repository: "acme/ops".into(), ..Written::address("ana@x.org") };
    admin.decide(Decision::Correct(admin.plan().people[0].correction().filled_in(typed)));
    assert_eq!(admin.sends(), ["ana@x.org acme/ops write"]);
}

#[test]
fn correcting_one_placeholder_leaves_the_others() {
    let mut admin = Admin::typing(&["TBD,,,Ana", "TBD,,,Ben", "TBD,,,Cy"], "acme/api", Read);
    admin.correct_left_out(1, "ben@x.org");
    let left_out = |admin: &Admin| {
        admin.plan().left_out.into_iter().map(|left_out| left_out.name.clone()).collect::<Vec<_>>()
    };
    assert_eq!(left_out(&admin), ["Ana", "Cy"]);
    admin.type_list(&["TBD,,,Ben", "TBD,,,Cy"]);
    assert_eq!(left_out(&admin), ["Cy"]);
    admin.type_list(&["TBD,,,Zoe", "TBD,,,Cy"]);
    assert_eq!(left_out(&admin), ["Zoe", "Cy"]);
}

#[test]
fn correcting_an_address_does_not_include_someone_who_has_left() {
    let mut admin = Admin::typing(&["old@x,,,,,Dropped", "ana@x.org"], "acme/api", Read);
    admin.correct_left_out(0, "old@x.org");
    assert_eq!(admin.plan().left_out[0].error.leaving_words(), Some("Dropped"));
    admin.include_rows();
    assert_eq!(admin.sends()[0], "old@x.org acme/api read");
}

#[test]
fn a_correction_reaches_every_duplicate_and_revives_nobody() {
    let mut admin =
        Admin::typing(&["ana@x.ogr", "ana@x.ogr", "ben@x.org", "TBD"], "acme/api", Read);
    admin.correct("ana@x.ogr", "ana@x.org");
    admin.leave_out("ben@x.org", "acme/api");
    admin.correct_left_out(0, "ben@x.org");
    assert_eq!(admin.sends(), ["ana@x.org acme/api read"]);
}

#[test]
fn whoever_was_lowered_never_ends_up_above_the_others() {
    let mut admin = Admin::typing(&["ana@x.org", "ben@x.org"], "acme/api", AdminAccess);
    admin.give("ana@x.org", "acme/api", Write);
    admin.give_all("acme/api", Read);
    assert_eq!(admin.sends(), ["ana@x.org acme/api read", "ben@x.org acme/api read"]);
    admin.give_all("acme/api", AdminAccess);
    assert_eq!(admin.sends(), ["ana@x.org acme/api write", "ben@x.org acme/api admin"]);
}

#[test]
fn lowering_the_form_overrules_a_raise_in_the_summary() {
    let mut admin = Admin::typing(&["ana@x.org"], "acme/api", Write);
    admin.give_all("acme/api", AdminAccess);
    admin.draft.apply(Edit::SetPermission(Read));
    assert_eq!(admin.sends(), ["ana@x.org acme/api read"]);
}

#[test]
fn a_reload_keeps_everything_but_the_wish_to_repeat() {
    let mut admin = with_ana_restricted();
    admin.correct("ana@gmial.com", "ana@gmail.com");
    admin.draft.apply(Edit::RepeatUntil(Some(5)));
    admin.reload();
    assert_eq!(admin.sends(), RESTRICTED);
    assert_eq!(admin.draft.choices().repeat_until, None);
}

/// A field that is renamed and has a default would be lost in silence.
#[test]
fn every_field_of_a_stored_draft_is_read_and_written_back() {
    fn assert_kept(stored: &Value, written: &Value, path: &str) {
        match stored {
            Value::Object(fields) => fields.iter().for_each(|(name, own)| {
                assert_kept(own, &written[name], &format!("{path}.{name}"))
            }),
            Value::Array(items) => {
                items.iter().enumerate().for_each(|(at, own)| assert_kept(own, &written[at], path))
            }
            _ => assert_eq!(stored, written, "{path}"),
        }
    }
    let text = include_str!("../../../../../tests/fixtures/draft-v2.json").replace("false", "true");
    let mut stored: Value = serde_json::from_str(&text).unwrap();
    stored["inputs"]["refusal"] = "Cannot use list.pdf.".into();
    let draft: Draft = serde_json::from_str(&stored.to_string()).unwrap();
    assert_kept(
        &stored,
        &serde_json::from_str(&serde_json::to_string(&draft).unwrap()).unwrap(),
        "",
    );
}

#[test]
fn a_draft_of_each_version_opens_whole() {
    for stored in [
        include_str!("../../../../../tests/fixtures/draft-v1.json"),
        include_str!("../../../../../tests/fixtures/draft-v2.json"),
    ] {
        let mut admin = Admin::default();
        admin.draft = serde_json::from_str(stored).unwrap();
        admin.draft.migrate();
        let text = admin.draft.text().clone();
        let typed = list(&text.lines().collect::<Vec<_>>());
        admin.draft.apply(Edit::TextRead { text, list: Ok(typed) });
        admin.draft.apply(Edit::FileRead {
            key: "1".into(),
            list: Ok(list(&["old@x.org,acme/opss,,,,Dropped"])),
        });
        assert_eq!(admin.sends()[0], "old@x.org acme/ops read");
        assert_eq!(admin.sends()[1..], RESTRICTED);
        assert_eq!(admin.plan().lost, []);
    }
}
