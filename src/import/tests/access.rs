//! A repository or permission that the list gives is used, or the admin is told that it is not.

use super::{check, read};

#[test]
fn columns_are_known_by_heading_or_by_content() {
    for header in [
        "email,Repo URL,Access level",
        "E-Mail,Projekt,Rechte",
        "Anwani,Hifadhi,Ruhusa",
        "email,project,role",
    ] {
        check(
            &format!("{header}\nana@x,acme/api,write\nben@x,acme/web,admin"),
            "ana@x\tacme/api\twrite ben@x\tacme/web\tadmin",
            0,
        );
    }
    check("read\thttps://bitbucket.org/acme/api\tana@x", "ana@x\tacme/api\tread", 0);
    check("ana@x,api,write\nben@x,docs,read", "", 2);
    check("email,team,permission\nana@x,team-1,write", "ana@x\t\twrite", 0);
    check("ana@x,acme/api,writ\nben@x,acme/web,read", "ben@x\tacme/web\tread", 1);
    check("email,zzz\nana@x,red\nben@x,blue\ncy@x,read", "ana@x ben@x cy@x", 0);
    check("Permission,Email\nWRITE,ana@x\n,ben@x", "ana@x\t\twrite ben@x", 0);
    check("email,access\nana@x,write\nben@x,read-only", "ana@x\t\twrite ben@x\t\tread", 0);
}

#[test]
fn a_job_is_no_permission() {
    check("email,role,status\nana@x,admin,Admin\nben@x,member,Member", "ana@x ben@x", 0);
    let summary = read("email,role\nana@example.com,admin");
    assert_eq!(summary.ready, ["ana@example.com\t\t"]);
    assert!(summary.notes[1].starts_with("role (column B) may give repositories or permissions"));
}

#[test]
fn conflicting_permissions_are_left_out() {
    check("email,permission\nana@x,read\nANA@x,admin\nben@x,read\nBEN@x,read", "ben@x\t\tread", 2);
    check("email,permission,access\nana@x,write,read", "", 1);
}

#[test]
fn a_row_may_name_several_repositories() {
    check("email,repos\nana@x,\"acme/api, acme/web\"", "ana@x\tacme/api ana@x\tacme/web", 0);
    check(
        "email,repo 1,permission 1,repo 2,permission 2\nana@x,acme/api,write,acme/web,read",
        "ana@x\tacme/api\twrite ana@x\tacme/web\tread",
        0,
    );
}

#[test]
fn a_grid_gives_what_is_marked() {
    check(
        "Name;acme/api;E-Mail;acme/web\nAna;x;ana@x;-\nBen;;ben@x;Admin\nCy;no;cy@x;",
        "ana@x\tacme/api ben@x\tacme/web\tadmin",
        1,
    );
    check(
        "email,permission,acme/api,acme/web\nana@x,write,✓,read",
        "ana@x\tacme/api\twrite ana@x\tacme/web\tread",
        0,
    );
    check("email,acme/api,acme/web\nana@x,W,read", "ana@x\tacme/web\tread", 1);
    check("email,api,web\nana@x,write,read", "", 2);
}

#[test]
fn a_line_of_text_may_give_its_own() {
    check("ana@x acme/api write\nben@x read\ncy@x", "ana@x\tacme/api\twrite ben@x\t\tread cy@x", 0);
    check("Ana Lee, ana@x, acme/api, admin", "ana@x\tacme/api\tadmin", 0);
    check("ana@x (admin)\nben@x admin", "", 2);
}

#[test]
fn the_form_never_stands_in_for_a_repository_that_is_named() {
    check("Please add ana@x and ben@x to acme/api.", "ana@x\tacme/api ben@x\tacme/api", 0);
    check("Access to acme/api\nName,Email\nAna,ana@x", "ana@x\tacme/api", 0);
    check("Name,Email,Notes\nAna,ana@x,only acme/docs\nBen,ben@x,", "ben@x", 1);
    check("repository,ana@x,ben@x\nacme/api,write,read", "", 2);
}

#[test]
fn a_blank_line_does_not_lead_back_to_an_earlier_group() {
    for (above, ready) in [
        ("acme/api: ana@x\nacme/web: cy@x", "ana@x\tacme/api cy@x\tacme/web"),
        ("Give admin access to ana@x\nGive read access to cy@x", "ana@x\t\tadmin cy@x\t\tread"),
        ("Admin access:\nana@x\nGive read access to cy@x", "ana@x\t\tadmin cy@x\t\tread"),
        ("Admin access:\nana@x\n\nHello\nGive read access to cy@x", "ana@x\t\tadmin cy@x\t\tread"),
    ] {
        check(&format!("{above}\n\ndee@x"), ready, 1);
    }
    check("Please add:\nana@x\nPlease remove: cy@x\n\ndee@x", "ana@x", 2);
    check("acme/api: ana@x\n\ndee@x", "ana@x\tacme/api dee@x\tacme/api", 0);
}
