use super::support::*;
use crate::domain::access::account::Access;
use crate::domain::access::export::access_csv;
use crate::domain::access::invitations::find_invitations;
use crate::domain::access::read_warning::ReadWarning;
use crate::domain::access::samples::{account, changed, row, snapshot};
use crate::domain::access::search::Search;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::access::workspace::WorkspaceAccess;
use crate::domain::history::outcome::Status;
use crate::domain::samples::history_of;
use crate::domain::values::permission::Permission::{Admin, Read, Write};
use crate::domain::values::permission::ProjectPermission;

fn everyone(known: &Snapshot) -> WorkspaceAccess {
    WorkspaceAccess::new(&acme(), known, &history_of([]))
}

#[test]
fn people_are_found_by_name_repository_permission_and_part_of_a_known_address() {
    let mut known =
        snapshot(&["ann", "joann"], &[("ann", Write), ("joann", Read), ("zed", Read)], &[]);
    known.all_members.insert(acme(), vec![account("idle")]);
    let all = everyone(&known);
    for (text, filter, expected) in [
        ("", None, "ann idle joann zed"),
        ("JO api", None, "joann"),
        ("@example.com", None, "ann joann"),
        ("ann@example.com", None, "ann"),
        ("", Some(Access::Level(Read)), "joann zed"),
        ("", Some(Access::None), "idle"),
    ] {
        let found = Search::new(text, filter, &all).people(&all, None, true);
        assert_eq!(
            Vec::from_iter(found.iter().map(|&place| all.users[place].person.name())).join(" "),
            expected
        );
    }
    assert_eq!(Search::new("", Some(Access::None), &all).people(&all, None, false), [0; 0]);
}

#[test]
fn a_person_is_found_by_the_name_under_which_they_were_invited() {
    let known = snapshot(&["ann", "bob"], &[("ann", Write), ("bob", Read)], &[]);
    let invited =
        changed(row("b", "ann", Status::Sent, None), |own| own.name = Some("Ann Müller".into()));
    let all = WorkspaceAccess::new(&acme(), &known, &history_of([invited]));
    let found = Search::new("müller", None, &all).people(&all, None, true);
    assert_eq!(Vec::from_iter(found.iter().map(|&place| all.users[place].person.name())), ["ann"]);
}

#[test]
fn the_whole_name_of_a_repository_finds_no_longer_one() {
    let mut known = Snapshot::default();
    ["acme/team-1", "acme/team-10"]
        .iter()
        .for_each(|name| add_listed(&mut known, "ana", name, Read));
    let all = everyone(&known);
    let searches =
        ["acme/team-1", "https://bitbucket.org/acme/team-1/src", "acme/team", "team-1", "ana"];
    assert_eq!(
        searches.map(|text| Search::new(text, None, &all).repositories(&all, None, true).len()),
        [1, 1, 2, 2, 2]
    );
}

#[test]
fn the_export_lists_every_source_in_its_last_column() {
    let mut known = snapshot(&["ana"], &[("ana", Read), ("=joann", Read)], &[("ana", Admin)]);
    add_group(&mut known, "ana");
    add_project(&mut known, "ana", ProjectPermission::CreateRepo, 0);
    known.all_members.insert(acme(), vec![account("idle")]);
    let csv = access_csv(&everyone(&known), None, &known, "noon", &[]);
    let sources =
        "direct (read); group Devs (write); project Platform (create-repo); unknown (admin)";
    let ana = format!(
        r#""ana","ana@example.com","ana","acme/api","admin","noon","complete","{sources}""#
    );
    assert!(
        csv.contains(&ana)
            && csv.contains("\"'=joann\"")
            && csv.contains(r#""idle","","idle","","""#),
        "{csv}"
    );
}

#[test]
fn an_export_without_permissions_still_says_that_it_is_partial() {
    let (known, read_warnings) =
        (Snapshot::default(), [ReadWarning { sentence: "Stopped.".into(), link: None }]);
    let csv = access_csv(&everyone(&known), None, &known, "noon", &read_warnings);
    assert!(csv.contains(r#""noon","partial: Stopped.""#), "{csv}");
}

#[test]
fn a_repository_finds_the_invitations_to_groups_that_reach_it() {
    let mut known = Snapshot::default();
    add_group(&mut known, "ana");
    let open = ["devs", "guests"].map(|slug| invitation(slug, slug));
    known.invitations.insert(acme(), open.to_vec());
    assert_eq!(find_invitations(&acme(), &known, "acme/api"), open[..1]);
}
