//! Running text, by kind.

use super::{check, error, read, ready};

#[test]
fn pastes_from_mail_and_chat() {
    check("\"Lee, Ana\" <ana@x>, Ben <ben@x> Cy <cy@x>", "ana@x ben@x cy@x", 0);
    check(
        "Doe, Jane <jane@x>; Roe, Sam <sam@x>\nIto, Ben <ben@x>; Ode, Cy <cy@x>",
        "jane@x sam@x ben@x cy@x",
        0,
    );
    check(
        "Ana <ana@x<mailto:ana@x>>; <mailto:ben@x|Ben>; [Cy](mailto:cy%2B1@x?subject=hi)",
        "ana@x ben@x cy+1@x",
        0,
    );
    check("Emails:\n- ana@x\n• ben@x\n3. cy@x.", "ana@x ben@x cy@x", 0);
    check("Could you please invite ana@x and ben@x?", "ana@x ben@x", 0);
    check("Hi, please email these:\nana@x, ben@x", "ana@x ben@x", 0);
    check("Hello all, here are the new people\nana@x, ben@x", "ana@x ben@x", 0);
    check("Ana Lee (ana@x)\nBen Ito ben@x\nCy: cy@x", "ana@x ben@x cy@x", 0);
    check("ana@x,ben@x\ncy@x,dee@x", "ana@x ben@x cy@x dee@x", 0);
    check("ana@x\tben@x", "ana@x ben@x", 0);
    check("\"ana@x, ben@x\"；cy@x", "ana@x ben@x cy@x", 0);
    check("ana@x Ben Ito <ben@x>", "ana@x ben@x", 0);
}

#[test]
fn bystanders_in_a_paste_are_not_invited() {
    check("From: Boss <boss@x>\nTo: ana@x, ben@x", "ana@x ben@x", 1);
    check("\"boss@x\" <ana@x>", "ana@x", 0);
    check("ana@x (reports to boss@x)\nBen <ben@x> (ask boss@x)", "ana@x ben@x", 0);
}

#[test]
fn half_an_address_is_never_taken_for_a_whole_one() {
    for cut in [
        "john smith@x",
        "john. smith@x",
        "o’neil@x",
        "Ana <john smith@x>",
        "john:smith@x",
        "john(smith@x",
    ] {
        check(&format!("ana@x\n{cut}"), "ana@x", 1);
    }
    check("ana@x\nben@example.co .uk", "ana@x", 1);
    check("Name,Email\nAna,ana@x\nJo,Mary Jo smith@x\nBen,\"ben,ito@x\"", "ana@x", 2);
    check("ana@x dee.example.com", "ana@x", 1);
}

#[test]
fn a_comma_or_space_in_an_address_leaves_out_what_remains() {
    check("ana@x\nmary,jones@x\nben@x", "ana@x ben@x", 2);
    check("ana@x; mary; jones@x", "ana@x", 2);
    check("Please add ana@x and mary jones@x", "ana@x", 1);
    check("Bitte lade hans müller@x ein", "", 1);
    check("john johnson@x", "", 1);
    for cut in
        ["ben@example.co,uk", "ben@example.com;au", "ben@example.ac, jp", "ben@cs.uni,bonn.de"]
    {
        assert_eq!(ready(&read(format!("ana@example.com\n{cut}"))), "ana@x");
    }
    check("ana@x\nben@example.co uk", "ana@x", 1);
    check("Ana Lee al42@x\nBen, ben@x", "al42@x ben@x", 0);
}

#[test]
fn an_address_that_wraps_is_left_out() {
    check("Bitte ana@x und hans-\npeter@x", "", 2);
    check("Add ana@x, christo\npher@x, ben@x", "", 3);
    check("Please invite maria.\ngarcia@x\nben@x", "ben@x", 1);
    check("Add ana@x and maria.gar\ncia@x", "", 2);
    check("Add ana@x and ben@mail.example.\norg", "ana@x", 1);
    check("Add ana@x and ben@example.co\nm today", "ana@x", 1);
    check("Here are the new people.\nana@x\nben@x", "ana@x ben@x", 0);
    check("Add ana@x and\nben@x", "ana@x ben@x", 0);
}

#[test]
fn list_marks_are_stripped_only_if_every_line_has_them() {
    check("*ana@x\n*ben@x", "ana@x ben@x", 0);
    check("1.ana@x\n2.ben@x", "ana@x ben@x", 0);
    check("1)ana@x\n•ben@x\n–cy@x", "ana@x ben@x cy@x", 0);
    check("Email\n-ana@x\n-ben@x", "", 2);
    check("ana@x\n-ben@x\n7.cy@x", "ana@x", 2);
    check("- [x] ana@x\n- [ ] ben@x", "ana@x", 1);
    check("'+ana@x\nben@x", "+ana@x ben@x", 0);
}

#[test]
fn text_that_runs_into_an_address() {
    check("ana@xとben@xを招待してください", "ana@x ben@x", 0);
    check("邮箱：ana@x，ben@x。", "ana@x ben@x", 0);
    check("담당자ana@x입니다", "ana@x", 0);
    check("กรุณาเชิญana@xด้วย", "ana@x", 0);
    check("hanako@例え.jp\n用户@例子.cn", "hanako@例え.jp 用户@例子.cn", 0);
    for joined in ["почтаben@x", "ben@xThanks", "ben@x.Please", "user=ben@x", "ben@xспасибо"]
    {
        check(&format!("ana@x\n{joined}"), "ana@x", 1);
    }
}

#[test]
fn typesetting_is_undone() {
    check("jeﬀ@x\nana@x¹\n²ben@x\nｃｙ＠ｅｘａｍｐｌｅ．ｃｏｍ", "jeff@x ana@x ben@x cy@x", 0);
    check("Name,Email\nSofia,soﬁa@x\nAna,ana@x²", "sofia@x ana@x", 0);
    check("ana@x\nben@x†\ncy@x*", "ana@x", 2);
}

#[test]
fn comments_and_struck_lines_are_left_out() {
    for line in [
        "#ben@x",
        "-- ben@x",
        "; ben@x",
        "% ben@x",
        "REM ben@x",
        "<!-- ben@x -->",
        "~~ben@x~~",
        "❌ ben@x",
        "/*\nben@x\n*/",
    ] {
        check(&format!("ana@x\n{line}\ncy@x"), "ana@x cy@x", 1);
    }
    check("# New people\nana@x # ben@x", "ana@x", 1);
}

#[test]
fn a_remark_that_singles_someone_out_leaves_them_out() {
    for line in [
        "ben@x (left)",
        "ben@x - ameondoka",
        "ben@x [gekündigt]",
        "ben@x ?",
        "Not ben@x",
        "Ben Ott (INACTIVE) <ben@x>",
        "ben@x (now ben.ott@x)",
    ] {
        check(&format!("ana@x\n{line}"), "ana@x", 1);
    }
    check("ana@x (tech lead)\nben@x\ncy@x (Cy Ode)", "ana@x ben@x cy@x", 0);
    check("ana@x [Leitung] ben@x [Vertrieb]", "", 2);
    check("ana@x (Mitglied) ben@x (ausgeschieden)", "ana@x", 1);
    check("Ana <ana@x>; Ben (INACTIVE) <ben@x>; Amy Left <amy.left@x>", "ana@x amy.left@x", 1);
    check("ana@x\nRemove Ben Ott <ben@x>\nRemoved: Doe, Jane <jane@x>", "ana@x", 2);
    check("Invite ana@x but not ben@x or cy@x", "ana@x", 2);
    check("ana@x\nben@x and cy@x have left", "ana@x", 2);
    check("ana@x\nben@x -> ben.ott@x", "ana@x", 2);
    check("Joining:\nana@x\n\nDo not invite:\nben@x\n\nAlso joining:\ncy@x", "ana@x cy@x", 1);
}

#[test]
fn only_the_list_in_a_mail_is_ready() {
    for attribution in [
        "Am 03.03.2025 um 10:00 schrieb Vic <vic@x>:",
        "Le lun. 3 mars Vic (vic@x) a écrit :",
        "2025年3月3日(月) 10:00 Vic <vic@x>:",
        "*Från:* Vic <vic@x>",
        "发件人：Vic <vic@x>",
    ] {
        check(&format!("ana@x\n\n{attribution}\nTo: me@x\n> ask cy@x"), "ana@x", 3);
    }
    check("From: vic@x\nTo: me@x\n\nPlease add ana@x", "ana@x", 2);
    check("ana@x\n\nKind regards,\nVic Vendor vic@x", "ana@x", 1);
    check("Return-Path: <b1@x>\nReferences: <r1@x>\n <r2@x>\nTo: ana@x,\n ben@x", "ana@x ben@x", 0);
    let encoded = "To: ana@example.com\nContent-Transfer-Encoding: base64\n\nYmVu";
    assert!(error(encoded).contains("raw mail"));
}

#[test]
fn machines_and_placeholders_are_left_out() {
    for address in [
        "no-reply@x",
        "do_not_reply@x",
        "ci-bot@x",
        "MAILER-DAEMON@x",
        "sam@laptop.local",
        "first.last@x",
    ] {
        check(&format!("ana@x\n{address}"), "ana@x", 1);
    }
    check("amy.root@x\ntalbot@x", "amy.root@x talbot@x", 0);
}

#[test]
fn arrays_and_records() {
    check("['ana@x', 'ben@x']", "ana@x ben@x", 0);
    check("[\n  \"ana@x\",\n  \"ben@x\"\n]", "ana@x ben@x", 0);
    check(r#"{"emails": ["ana@x", "ben@x"]}"#, "ana@x ben@x", 0);
    check(
        r#"{"owner": "boss@x", "users": [{"mail": "ana@x"}, {"active": false, "mail": "ben@x"}]}"#,
        "ana@x",
        2,
    );
    check(
        "{\"email\": \"ana@x\", \"manager\": {\"email\": \"boss@x\"}}\n{\"email\": \"ben@x\"}",
        "ana@x ben@x",
        0,
    );
    check("{'email': 'ana@x', 'mkuu': 'boss@x'}", "ana@x", 1);
    check(
        "- name: Ana\n  email: ana@x\n  manager:\n    email: boss@x\n- status: left\n  email: ben@x",
        "ana@x",
        1,
    );
    check(
        "Name : Ana\nMail : ana@x\nEnabled : True\n\nName : Ben\nMail : ben@x\nEnabled : False",
        "ana@x",
        1,
    );
    check("Please add ana@x\nManager: boss@x", "ana@x", 1);
    check(
        "BEGIN:VCARD\nEMAIL;TYPE=work:christopher.\n montgomery@x\nEMAIL:home@x\nEND:VCARD",
        "christopher.montgomery@x",
        0,
    );
}

#[test]
fn nobody_vanishes_as_a_surname() {
    for lost in ["Ana Lee", "ana.lee", "ana(at)example.com", "TBD"] {
        check(&format!("{lost}, Ben Ott <ben@x>"), "ben@x", 1);
    }
    check("van der Berg, Jan <jan@x>; doe, jane <jane.doe@x>", "jan@x jane.doe@x", 0);
}

#[test]
fn an_address_in_a_remark_is_listed_as_not_used() {
    let notes = read("ana@example.com (reports to boss@example.com)").notes;
    assert!(notes.iter().any(|note| note.starts_with("line 1: boss@example.com: not used")));
}
