//! The six rules of docs/lists.md, and the repairs of structure that go with them.

use super::{check, list_of, read};
use crate::domain::list::question::Topic;
use crate::domain::values::permission::Permission;
use crate::import::{Document, Role, Settings};

fn document(text: &str) -> Document {
    Document::from_text(&text.replace("@x", "@example.com")).unwrap()
}

fn notes(text: &str) -> String {
    read(text.replace("@x", "@example.com")).notes.join("\n")
}

#[test]
fn an_unused_column_with_few_values_is_shown_and_one_press_lets_it_decide() {
    let list = "Email,Number,NDA signed\nana@x,101,Yes\nben@x,102,No\ncy@x,103,Yes";
    check(list, "ana@x ben@x cy@x", 0);
    assert!(notes(list).contains("“NDA signed” is not used: Yes (2), No (1)."));
    assert!(!notes(list).contains("Number"));

    let deciding = Settings::default().with_role(2, Role::Decides);
    let ready = |settings: &Settings| {
        list_of(&document(list), settings)
            .entries
            .iter()
            .filter(|entry| entry.reading.is_ok())
            .count()
    };
    assert_eq!(ready(&deciding), 0);
    assert_eq!(
        ready(&deciding.with_answer(&Topic::Column("NDA signed".into()), &["Yes".into()], true)),
        2
    );
}

#[test]
fn a_line_that_is_passed_over_is_shown() {
    let list = "Hi Sam,\n\nana@x\nben@x\n\nBen turned the offer down.";
    assert!(notes(list).contains("line 6: not used: Ben turned the offer down."));
}

#[test]
fn a_secret_is_never_shown() {
    let table = "Email,Initial password\nana@x,hunter2\nben@x,hunter2\n,P@ss.word";
    for list in [table, "ana@x\nben@x\n\nPassword: hunter2"] {
        let shown = format!(
            "{:?} {:?}",
            read(list.replace("@x", "@example.com")),
            document(list).preview(&Settings::default())
        );
        assert!(!shown.contains("hunter2") && !shown.contains("P@ss"), "{shown}");
    }
}

#[test]
fn few_things_decide() {
    check("Email,Decision\nana@x,Accepted\nben@x,Maybe", "ana@x", 1);
    check("Email,Bitbucket\nana@x,Yes\nben@x,No", "ana@x", 1);
    check("Email,Last day\nana@x,\nben@x,2026-03-01", "ana@x", 1);
    check("Email,Laptop\nana@x,Yes\nben@x,No", "ana@x ben@x", 0);
    check("Email,Team\nana@x,Mobile\nben@x,Left in May\ncy@x,A quitté Acme", "ana@x", 2);
    check("Email,Surname\nana@x,Lee\nben@x,Left", "ana@x ben@x", 0);
}

#[test]
fn a_column_that_would_leave_everyone_out_asks() {
    let list = list_of(&document("Email,Active\nana@x,No\nben@x,No"), &Settings::default());
    assert_eq!(list.questions[0].waiting().count(), 1);
}

#[test]
fn what_speaks_against_an_address_once_holds_for_all_its_rows() {
    check("Email,Status\nana@x,Active\nben@x,Active\nANA@x,Dropped", "ben@x", 2);
    check("Please add:\nana@x\nben@x\n\nLeavers:\nana@x\ncy@x", "ben@x", 3);
}

#[test]
fn rival_addresses_wait_together_unless_a_marker_settles_it() {
    check("Name,Email,E-mail address\nAna,ana@x,lee@x\nBen,ben@x,ott@x", "", 4);
    check("Name,Email\nAna,ana@x; lee@x\nBen,ben@x", "ben@x", 2);
    check("Name,proxyAddresses\nAna,smtp:lee@x;SMTP:ana@x\nBen,SMTP:ben@x", "ana@x ben@x", 0);
}

#[test]
fn a_permission_counts_wherever_it_stands() {
    check("Read,Write\nana@x,ben@x", "ana@x\t\tread ben@x\t\twrite", 0);
    check("Email,Read,Write\nana@x,x,\nben@x,x,x\ncy@x,,", "ana@x\t\tread ben@x\t\twrite", 1);
    check("E-Mail;Lesen;Schreiben\nana@x;X;\nben@x;X;X", "ana@x\t\tread ben@x\t\twrite", 0);
}

#[test]
fn nobody_who_is_included_gets_more_than_their_title_says() {
    let document = document("Developers:\nana@x\n\nAuditors (read only):\nben@x\ncy@x");
    let settings =
        Settings::default().with_answer(&Topic::Titles, &["Auditors (read only):".into()], true);
    let ben = list_of(&document, &settings).entries.remove(1).reading.unwrap();
    assert_eq!(ben.permission, Some(Permission::Read));
}

#[test]
fn one_list_is_ready_and_several_need_plain_titles() {
    check("Wakaguzi:\nana@x\nben@x", "ana@x ben@x", 0);
    check("Team 1:\nana@x\nben@x\n\nWakaguzi:\ncy@x\ndee@x", "ana@x ben@x", 2);
    check("Please add:\nana@x\nben@x\n\nThanks,\ncy@x", "ana@x ben@x", 1);
    check("ana@x\nManager: boss@x\nben@x", "ana@x", 2);
    check("Ana Lee\nana@x\n\nBen Ott\nben@x", "ana@x ben@x", 0);
}

#[test]
fn structure_is_read_as_it_is_meant() {
    check("Name    Email           Enabled\n----    -----           -------\nAna Lee ana@x True\nBen Ott ben@x False".replace("@x", "@example.com").as_str(), "ana@x", 1);
    check("Here is the class\nAna Lee\tana@x\nBen Ott\tben@x\nSee you on Monday", "ana@x ben@x", 0);
    check("Email,End date\nana@x,3 Mwezi 2027\nben@x,3 Mwezi 2025", "ana@x", 1);
    check("ana@x\nbot-1@connect.atlassian.com", "ana@x", 1);
}

#[test]
fn an_address_that_a_comma_cut_is_not_ready_behind_a_list_number() {
    check("1)ana@x\n2)ben,ott@x", "ana@x", 2);
}

#[test]
fn nothing_is_asked_about_someone_who_is_left_out_anyway() {
    let mail = document("Please add:\nana@x\nben@x\n\nThanks,\nPat\npat@x | +1 555 0100");
    let topics = |settings: &Settings| {
        Vec::from_iter(list_of(&mail, settings).questions.into_iter().map(|own| own.topic))
    };
    assert_eq!(topics(&Settings::default()), [Topic::Titles]);
    let with_pat = Settings::default().with_answer(&Topic::Titles, &["Thanks, Pat".into()], true);
    assert_eq!(topics(&with_pat), [Topic::Titles, Topic::Remarks]);
}
