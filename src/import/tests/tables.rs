//! Tables, by kind.

use super::{check, error, read};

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
    check("Ana,ana@x,boss@x\nBen,ben@x,boss@x", "", 4);
    check("boss@x\tana@x\nboss@x\tben@x", "", 4);
    check("Jina;Barua pepe;Mkuu\nAna;ana@x;boss@x", "", 2);
    check("Ismail,\nAna,ana@x\nBen,ben@x", "ana@x ben@x", 0);
    check("ana.email.com\nben@x", "ben@x", 1);
}

#[test]
fn addresses_only_in_notes_are_not_harvested() {
    for header in ["Name,Notes,Other", "Name,Lead,Email"] {
        assert!(
            error(format!("{header}\nAna,boss@example.com,"))
                .contains("holds no addresses except under")
        );
    }
}

#[test]
fn further_addresses_wait_unless_their_heading_says_whose_they_are() {
    check("Email address\nana@x; home@x\nLee, Ben <ben@x>", "ben@x", 2);
    check("Team email,E-mail\nboss@x,ana@x\nchief@x,ben@x", "", 4);
    let summary = read("Email,Email 2\n\"a@example.com\nb@example.com\",c@example.com");
    assert_eq!(
        summary.held,
        [
            "line 2: a@example.com: it waits for your answer about “Email, the first of several”",
            "line 2: b@example.com: it waits for your answer about “Email, after the first”"
        ]
    );
    assert_eq!(summary.notes[1..], ["line 2: c@example.com: not used: it is under “Email 2”"]);
}

#[test]
fn bots_and_suspended_people_are_left_out() {
    check("email,is_bot,deleted\nana@x,false,false\nbot@x,TRUE,false\nben@x,false,1", "ana@x", 2);
    check("mail,accountEnabled\nana@x,True\nben@x,False", "ana@x", 1);
    check(
        "email,status,team type\nana@x,Active,App development\nben@x,Deactivated user,",
        "ana@x",
        1,
    );
    check("E-Mail;Kontostatus\nana@x;Aktiv\nben@x;Gesperrt", "ana@x", 1);
}

#[test]
fn damaged_rows_lose_nobody_and_invite_nobody_else() {
    check("Name,Email\n\"Ana,ana@x\nBen,ben@x\nCy,cy@x", "ana@x ben@x cy@x", 0);
    check("Name,Email\n\"Ana,ana@x\nBen,ben@x\n\"Cy,cy@x", "ana@x ben@x cy@x", 0);
    check("Name,Manager,Email\nLee, Ana,boss@x,ana@x\nBen,boss@x,ben@x", "ben@x", 2);
}

#[test]
fn rows_left_out_name_their_line_and_reason() {
    let held = read("Name,Email\r\n\r\n\"Ana\r\nLee\",ana@example\r\n\r\n\r\nBen,\r\n").held;
    assert_eq!(
        held,
        [
            "line 3: ana@example: not a valid address: the domain has no ending such as .com",
            "line 7: Ben: no email address",
        ]
    );
}

#[test]
fn clean_exports_need_no_click() {
    for list in [
        "Name,Email,State,Type,Time zone,Pronouns\nAna,ana@x,CA,Employee,Europe/Berlin,she/her\nBen,ben@x,NY,Vendor,etc/utc,he/him",
        "Last,First,Email,MFA status,2FA enabled,Last active\nLeft,Ana,ana@x,Disabled,no,2026-01-02\nBaja,Ben,ben@x,Enabled,yes,never",
        "Name,Email,Status,Department,Title\nAna (she/her),ana@x,Full-time,Public Relations,Sales/Marketing\nRobert (Rob) Ott,ben@x,Student,IT,Admin",
        "#,Student,E-Mail,Section,Marital status,End date\n#1,LEE Ana,ana@x,Lecture,Separated,2030-01-01\n#2,OTT Ben,ben@x,Lab,Single,2031-01-01",
        "Name;E-Mail;Status;Notes;Company\nAna;ana@x;Kiswahili;starts in May;Example\nBen;ben@x;Kiswahili;;Example",
        "email,country,language,Termination Date,Suspended\nana@x,uk,ro,,FALSE\nben@x,de,ro,N/A,FALSE",
        "Name,Email,Office,SMS enabled,Days left\nAna,ana@x,Old Town (ex HQ),no,12\nBen,ben@x,Berlin,yes,1",
        "displayName,userPrincipalName,userType,accountEnabled\nAna,ana@x,Member,True\nBen,ben@x,Guest,True",
    ] {
        check(list, "ana@x ben@x", 0);
    }
}

#[test]
fn a_status_passes_only_if_it_is_known_or_the_same_for_all() {
    for (heading, stays, goes) in [
        ("Status", "Active", "Ameondoka"),
        ("Statut", "Inscrit", "Non inscrit"),
        ("Estado", "Matriculado", "Excedencia"),
        ("Beschäftigungsstatus", "", "ruht"),
        ("状態", "在職", "退職"),
        ("Hali", "Enrolled", "Waitlisted"),
        ("Is active?", "x", ""),
        ("Invite", "Y", "N"),
        ("Do not invite", "", "x"),
        ("Left", "no", "yes"),
        ("Block sign in", "No", "Yes"),
        ("Last working day", "", "2024-01-31"),
        ("Austrittsdatum", "", "31.01.2024"),
        ("deleted_at", "null", "2024-01-31"),
        ("Contract end", "", "2024-01-31"),
        ("Comment", "new", "no longer with us"),
        ("", "", "do not invite"),
    ] {
        check(&format!("Name,Email,{heading}\nAna,ana@x,{stays}\nBen,ben@x,{goes}"), "ana@x", 1);
    }
    check("Name,Email,Status\nAna,ana@x,Hai\nBen,ben@x,Ameondoka", "", 2);
    for heading in ["Still here?", "Do you need access?"] {
        check(&format!("Name,Email,{heading}\nAna,ana@x,Yes\nBen,ben@x,No"), "", 2);
    }
    check("Name,Email,Status\nAna,ana@x,Not suspended\nBen,ben@x,Active", "ben@x", 1);
}

#[test]
fn a_mark_in_a_name_or_beside_an_address_leaves_the_row_out() {
    for name in [
        "Ben Ott [deactivated]",
        "(ehemalig) Ben",
        "Ben Ott - left",
        "INACTIVE Ben",
        "zz_disabled_Ben",
        "Ben (ameondoka)",
        "# Ben",
        "e.g. Ben",
        "Beispiel: Ben",
    ] {
        check(&format!("Name,Email\nAna,ana@x\n{name},ben@x"), "ana@x", 1);
    }
    for cell in [
        "ben@x (bounces)",
        "ben@x - veraltet",
        "old: ben@x",
        "~~ben@x~~",
        "#ben@x",
        "\"ben@x\nzamani\"",
    ] {
        check(&format!("Name,Email\nAna,ana@x\nBen,{cell}"), "ana@x", 1);
    }
    check("Name,Email\nAna,ana@x\nBen,ben@x -> b2@x", "ana@x", 2);
    check("Jina,Anwani\nAna,ana@x\nBen (INACTIVE),ben@x", "ana@x", 1);
    check("Name,Email\nAna,ana@x (work)\nBen,Ben Ott <ben@x>", "ana@x ben@x", 0);
}

#[test]
fn only_the_headings_choose_between_two_columns_of_addresses() {
    for header in [
        "Name,Coach Email,Login",
        "Name,Mkuu email,Anwani",
        "Name,Private E-Mail,Benutzername",
        "Nom,Courriel perso,Messagerie",
        "Name,Mkuu,Anwani",
    ] {
        let (ready, waiting) = if header.contains("Mkuu") { ("", 4) } else { ("ana@x ben@x", 0) };
        check(&format!("{header}\nAna Lee,zed@x,ana@x\nBen Ott,yan@x,ben@x"), ready, waiting);
    }
    check("Name,Email opt-in,Kontakt\nAna,yes,a1@x\nBen,no,b2@x", "a1@x b2@x", 0);
    check("Name,Mail,Login\nAna,1 Main St,ana@x\nBen,2 High St,ben@x", "ana@x ben@x", 0);
    let only_theirs = "Student,Zzz Email\nAna,prof@example.com\nBen,prof@example.com";
    assert!(error(only_theirs).contains("except under “Zzz Email (column B)”"));
}

#[test]
fn further_headers_and_titles() {
    check("Name,Email\nAna,ana@x\nManager,E-Mail,Name\nboss@x,ben@x,Ben", "ana@x", 1);
    check("Email,Manager\nana@x,boss@x\nManager,Email\nboss@x,ben@x", "ana@x", 1);
    check(
        "Thema;E-Mail;Dauer\nStart;host@x;60\n\nName;E-Mail;Gast\nAna;ana@x;Nein\nBen;ben@x;Ja",
        "ana@x ben@x",
        1,
    );
    check(
        "Name,Email\nStaff,\nAna,ana@x\nDee,dee@x\nLeavers,\nName,Email\nBen,ben@x\n\nNew,\nCy,cy@x",
        "ana@x dee@x cy@x",
        1,
    );
    for title in ["Waitlist", "Waiting list", "Warteliste"] {
        check(&format!("Name,Email\nAna,ana@x\n\n{title}\nBen,ben@x"), "ana@x", 1);
    }
}

#[test]
fn lists_side_by_side_wait_unless_their_headings_count_people() {
    check("Gruppe 1;Gruppe 2\nana@x;ben@x\ncy@x;", "", 3);
    check("Frontend\tBackend\nana@x\tben@x\n\tcy@x", "", 3);
    check("Name,Email,Name,Email\nAna,ana@x,Ben,ben@x", "", 2);
    check("Team,Member 1 email,Member 2 email\nRed,ana@x,ben@x", "ana@x ben@x", 0);
    check("Email 1,Email 2\nana@x,home@x", "ana@x", 0);
    check("Mwanafunzi,Mkuu\nana@x,boss@x\nben@x,chief@x", "", 4);
    check("Hallo, bitte einladen\nana@x, ben@x\ncy@x, dee@x", "ana@x ben@x cy@x dee@x", 0);
    check("New starters, as promised\nana@x; ben@x\ncy@x, dee@x", "ana@x ben@x cy@x dee@x", 0);
}

#[test]
fn odd_quoting() {
    check("\tName\tEmail\t\n1\tAna\tana@x\tRed", "ana@x", 0);
    check("\"Lee; Name\";\"Email\"\n\"Lee; Ana\";\"ana@x\"", "ana@x", 0);
    check("team;role;email;manager\nRed;dev;ana@x;boss@x\n\";\";ben@x;boss@x", "ana@x ben@x", 0);
    check("email,team\nana@x,Red\nben@x,\"\ncy@x,Blue\ndee@x,\"", "ana@x ben@x cy@x dee@x", 0);
    check("id;  name;  email\n1;  \"Lee; Ana\";  ana@x", "ana@x", 0);
    check("\"Manager;Email\",,\n\"boss@x;ana@x\",,", "ana@x", 0);
    check("Name,Email,Manager;;\n\"\"\"Lee, Ana\"\",ana@x,boss@x\";;", "ana@x", 0);
}

#[test]
fn a_separator_in_an_address_leaves_the_row_out() {
    check("name,email\nAna,ana@x\nBen,ben@example.co,uk", "ana@x", 1);
    check("email;name;team\nana@x;Ana;Red\nben@example.co;uk;Ben;", "ana@x", 1);
    check("name,email\nAna,ana@x\nBen,\"ben@example.com;au\"", "ana@x", 1);
    check("name,email,manager\nAna,ana@x,boss@x\nben@x,boss@x", "ana@x", 1);
}
