//! Pastes and tables, by kind.

use super::{check, read, refusal};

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
    check("Hi, please email these:\nana@x, ben@x", "ana@x ben@x", 1);
    check("Hello all, here are the new people\nana@x, ben@x", "ana@x ben@x", 1);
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
        "invite john. smith@x",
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
fn separators_line_ends_and_titles() {
    for separator in [",", ";", "\t", "|", ", "] {
        for end in ["\n", "\r\n", "\r"] {
            let rows =
                ["Email list", "", "NAME,E-MAIL,MANAGER", "Ana,ana@x,boss@x", ",,", "Ben,ben@x,"];
            check(&rows.join(end).replace(',', separator), "ana@x ben@x", 0);
        }
    }
    check("Email\nana\0@x\n\u{1a}", "ana@x", 0);
    check("sep=;\nName;Email\nLee, Ana;ana@x", "ana@x", 0);
    check("| Name | Email |\n|---|---|\n| Ana | ana@x |", "ana@x", 0);
    check("Name,Email\nAna,ana@x\nName,Email\nBen,ben@x", "ana@x ben@x", 0);
    check("Contact,boss@x\nName,Email\nAna,ana@x", "ana@x", 1);
    check("Questions to boss@x\nEmail\nana@x\nben@x", "ana@x ben@x", 0);
    check("Spring intake\nStudent emails\nana@x\nben@x", "ana@x ben@x", 0);
    check("Name:,Email:\nAna,ana@x", "ana@x", 0);
}

#[test]
fn the_persons_own_column_is_chosen() {
    for header in [
        "Manager Email,Email",
        "Email (manager),Email Address",
        "Recovery email,primaryEmail",
        "Personal email,Work email",
        "Team email,E-mail",
        "E-Mail Vorgesetzter,E-Mail-Adresse",
        "Courriel du responsable,Adresse courriel",
        "Notas,Correo electrónico",
        "Почта руководителя,Электронная почта",
        "備考,メールアドレス",
        "Supervisor,Contact",
        "Buddy,user.email",
        "Teacher email,Student email",
        "Tuteur,Adresse électronique",
    ] {
        check(&format!("{header}\nboss@x,ana@x\nchief@x,ben@x"), "ana@x ben@x", 0);
    }
}

#[test]
fn columns_aligned_with_spaces_are_columns() {
    let table = [
        "Name      Email            Manager",
        "Ana Lee   ana@example.org  boss@example.org",
        "Ben Ito                    boss@example.org",
        "          cy@example.org",
    ];
    check(&table.join("\n"), "ana@example.org cy@example.org", 1);
}

#[test]
fn tables_without_a_known_header() {
    check("Ana,ana@x,boss@x\nBen,ben@x,boss@x", "ana@x ben@x", 0);
    check("boss@x\tana@x\nboss@x\tben@x", "ana@x ben@x", 0);
    check("Jina;Barua pepe;Mkuu\nAna;ana@x;boss@x", "ana@x", 0);
    check("Ismail,\nAna,ana@x\nBen,ben@x", "ana@x ben@x", 1);
    check("ana.email.com\nben@x", "ben@x", 1);
}

#[test]
fn addresses_only_in_notes_are_not_harvested() {
    for header in ["Name,Notes,Other", "Name,Lead,Email"] {
        assert!(
            refusal(format!("{header}\nAna,boss@example.com,"))
                .contains("holds no addresses except under")
        );
    }
}

#[test]
fn several_addresses_give_the_first_and_a_note() {
    check("Email address\nana@x; home@x\nLee, Ben <ben@x>", "ana@x ben@x", 0);
    let notes = read("Email,Email 2\n\"a@example.com\nb@example.com\",c@example.com").notes;
    assert!(notes.contains(&"line 2: a@example.com: Took the first address; not used: b@example.com, c@example.com.".to_owned()));
}

#[test]
fn bots_and_suspended_people_are_held() {
    check("email,is_bot,deleted\nana@x,false,false\nbot@x,TRUE,false\nben@x,false,1", "ana@x", 2);
    check("mail,accountEnabled\nana@x,True\nben@x,False", "ana@x", 1);
    check(
        "email,status,team type\nana@x,Not suspended,App development\nben@x,Deactivated user,",
        "ana@x",
        1,
    );
    check("E-Mail;Kontostatus\nana@x;Aktiv\nben@x;Gesperrt", "ana@x", 1);
}

#[test]
fn only_a_permission_column_sets_a_permission() {
    check("email,role,access level,status\nana@x,admin,write,Admin", "ana@x", 0);
    check("Permission,Email\nWRITE,ana@x\n,ben@x", "ana@x\t\twrite ben@x", 0);
    check("email,permission\nana@x,read\nANA@x,admin\nben@x,read\nBEN@x,read", "ben@x\t\tread", 2);
}

#[test]
fn damaged_rows_lose_nobody_and_invite_nobody_else() {
    check("Name,Email\n\"Ana,ana@x\nBen,ben@x\nCy,cy@x", "ana@x ben@x cy@x", 0);
    check("Name,Email\n\"Ana,ana@x\nBen,ben@x\n\"Cy,cy@x", "ana@x ben@x cy@x", 0);
    check("Name,Manager,Email\nLee, Ana,boss@x,ana@x\nBen,boss@x,ben@x", "ben@x", 1);
}

#[test]
fn held_entries_name_their_line_and_reason() {
    let held = read("Name,Email\r\n\r\n\"Ana\r\nLee\",ana@example\r\n\r\n\r\nBen,\r\n").held;
    assert_eq!(
        held,
        [
            "line 3: ana@example: not a valid address: the domain has no ending such as .com",
            "line 7: Ben: no email address",
        ]
    );
}
