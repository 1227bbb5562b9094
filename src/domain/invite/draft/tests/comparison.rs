//! How a list differs from Bitbucket and from history, and what finding that out costs.

use std::sync::Arc;

use super::acme::{comparing, matching};
use super::support::Admin;
use crate::domain::access::lookup::Lookup;
use crate::domain::access::samples::{account, as_grant, changed, list, row};
use crate::domain::access::snapshot::{MemberCount, Visibility};
use crate::domain::history::check::{Check, CheckResult, PriorAccess};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::invite::draft::{ChosenGroup, Edit};
use crate::domain::invite::review::{PastChanges, Seats, Subjects};
use crate::domain::samples::{history_of, removal, repository};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission::{self, Read, Write};
use crate::domain::values::target::Group;

const TAKEN_AWAY: &str = "1 person whose access was taken away: ana";

fn altered(name: &str, step: Step, status: Status) -> Arc<Record> {
    changed(row("r", name, status, None), |record| (record.step, record.updated_at) = (step, 20))
}

#[test]
fn a_list_gives_back_nothing_that_we_took_away_until_that_is_ticked() {
    let lowering =
        Step::PermissionChange { repository: repository("acme/api"), from: Write, to: Read };
    let by_account = changed(altered("ana", removal("acme/api"), Status::Removed), |record| {
        (record.address, record.account_id) = (Address::unknown(), Some("{ana}".into()));
    });
    for reduction in [
        altered("ana", removal("acme/api"), Status::Removed),
        altered("ana", removal("acme/api"), Status::Unknown),
        altered("ana", lowering, Status::Changed),
        altered("ana", Step::Stop("acme/api".parse().unwrap()), Status::Stopped),
        by_account,
    ] {
        let history = [row("a", "ana", Status::Sent, None), reduction];
        let mut admin = comparing(&["ana,api", "new,api"], &[("ana", "web", Read)], &history);
        assert_eq!(admin.table(), ["Invite 1: +new", TAKEN_AWAY]);
        admin.tick(&["ana"], true);
        assert_eq!(admin.sends()[0], "ana@example.com acme/api write");

        let again = changed(history[1].clone(), |record| record.id = "s-ana".into());
        admin.past = PastChanges::of(&history_of([history[1].clone(), again]));
        assert_eq!(admin.sends().len(), 1, "a tick is about one removal only");
    }
}

#[test]
fn a_leaver_waits_under_another_repository_too_but_a_mover_does_not() {
    let history = [altered("ana", removal("acme/api"), Status::Removed)];
    assert_eq!(comparing(&["ana,web"], &[], &history).table(), [TAKEN_AWAY]);
    let mover = comparing(&["ana,web", "ana,docs"], &[("ana", "docs", Write)], &history);
    assert_eq!(mover.sends(), ["ana@example.com acme/web write"]);
}

#[test]
fn someone_who_was_seen_with_the_access_and_has_lost_it_waits_for_a_tick() {
    let joined = |prior| {
        let check = Check { at: 11, result: CheckResult::Joined { access: Some(Write) } };
        changed(row("a", "ana", Status::Sent, prior), |record| record.check = Some(check))
    };
    let given = as_grant(row("a", "ana", Status::Granted, None), false);
    for record in [joined(Some(PriorAccess::NotMember)), joined(None), given] {
        for access in [&[][..], &[("ana", "web", Read)], &[("ana", "api", Read)]] {
            let mut admin = comparing(&["ana,api"], access, std::slice::from_ref(&record));
            assert_eq!(admin.table(), [TAKEN_AWAY]);
            admin.tick(&["ana"], true);
            assert_eq!(admin.sends(), ["ana@example.com acme/api write"]);

            admin.snapshot.history_time = 5;
            assert_eq!(admin.table(), ["1 unchanged: ana"], "an older reading says nothing of it");
        }
    }
}

#[test]
fn only_direct_access_shows_that_an_invitation_was_accepted() {
    let invited = [row("a", "ana", Status::Sent, Some(PriorAccess::NotMember))];
    let direct = comparing(&["ana,api"], &[("ana", "api", Write)], &invited);
    assert_eq!(direct.past.newly_accepted(&direct.snapshot), invited);

    let mut by_group = comparing(&["ana,api"], &[("ana", "web", Read)], &invited);
    by_group.snapshot.effective.insert(repository("acme/api"), list(&[("ana", Write)]));
    assert_eq!(by_group.past.newly_accepted(&by_group.snapshot), []);
}

#[test]
fn a_group_invitation_that_bitbucket_no_longer_lists_is_not_open() {
    let group = Group { workspace: "acme".parse().unwrap(), slug: "devs".parse().unwrap() };
    let mut admin = Admin::typing(&["ana@example.com"], "", Write);
    admin.draft.apply(Edit::AddGroup(ChosenGroup {
        group: group.clone(),
        name: "Devs".into(),
        access: String::new(),
    }));
    admin.past =
        PastChanges::of(&history_of([altered("ana", Step::GroupInvitation(group), Status::Sent)]));
    admin.compare(&[]);
    assert_eq!(admin.table(), ["Invite 1: +ana"]);
    admin.snapshot.invitations.clear();
    assert_eq!(admin.table(), ["1 unchanged: ana"], "a list that was not read says nothing");
}

#[test]
fn the_connected_admin_is_given_nothing() {
    let admin = comparing(&["roger,web", "ana,api"], &[("roger", "api", Write)], &[]);
    assert_eq!(admin.sends(), ["ana@example.com acme/api write"]);
}

#[test]
fn direct_access_is_read_only_where_the_workspaces_list_cannot_tell() {
    let names: Vec<_> = (0..20).map(|number| format!("p{number}")).collect();
    let lines: Vec<_> = names.iter().map(|name| format!("{name},{name}")).collect();
    let lines: Vec<_> = lines.iter().map(String::as_str).collect();
    let mut access: Vec<_> = names.iter().map(|name| (&**name, &**name, Write)).collect();
    access[3].2 = Read;
    access.push(("cy", "p7", Write));
    let read = |admin: &Admin| {
        let mut slugs: Vec<_> =
            admin.snapshot.direct.keys().map(|named| named.slug.to_string()).collect();
        slugs.sort();
        slugs
    };
    assert_eq!(read(&comparing(&lines, &access, &[])), ["p3"]);
    assert_eq!(read(&matching(&lines, &access, &[])), ["p3", "p7"]);

    access.extend(names.iter().map(|name| ("sam", &**name, Permission::Admin)));
    let mut admin = matching(&lines, &access, &[]);
    assert_eq!(read(&admin).len(), 20, "nothing explains what Sam has");
    admin.snapshot.direct.retain(|named, _| ["p3", "p7"].contains(&named.slug.as_str()));
    assert!(!admin.review().is_matched);
    admin.snapshot.admins.insert("acme".parse().unwrap(), [account("sam")].into_iter().collect());
    assert!(admin.review().is_matched);
}

#[test]
fn a_large_class_learns_who_has_accepted() {
    let lines = ["ana,api", "ben,b", "cy,c", "dee,d", "eve,e", "fay,f"];
    let access =
        lines.map(|line| line.split_once(',').map(|(name, slug)| (name, slug, Write)).unwrap());
    let invited = [row("a", "ana", Status::Sent, Some(PriorAccess::NotMember))];
    let admin = comparing(&lines, &access, &invited);
    assert_eq!(
        (admin.snapshot.direct.len(), admin.past.newly_accepted(&admin.snapshot)),
        (1, invited.into())
    );
}

#[test]
fn someone_whom_history_knows_as_a_member_is_not_mailed_unchecked() {
    let given = [as_grant(row("a", "ana", Status::Granted, None), false)];
    let mut admin = comparing(&["ana,web", "ben,web"], &[], &given);
    admin.snapshot.members.clear();
    assert_eq!(admin.table(), ["2 people could not be checked: ana +ben"]);
}

#[test]
fn only_a_match_looks_up_the_addresses_in_history() {
    let history = [row("a", "ben", Status::Sent, None)];
    let members = |admin: Admin| {
        admin.snapshot.asked.iter().filter(|lookup| matches!(lookup, Lookup::Member(..))).count()
    };
    assert_eq!(members(comparing(&["ana,api"], &[], &history)), 1);
    assert_eq!(members(matching(&["ana,api"], &[], &history)), 2);
}

#[test]
fn a_tick_needs_no_new_look_up() {
    let mut admin = comparing(&["ana,api", "ben,web"], &[], &[]);
    let before = Subjects::new(&admin.plan(), &admin.past, true);
    admin.tick(&["ana"], false);
    assert_eq!(Subjects::new(&admin.plan(), &admin.past, true), before);
}

#[test]
fn newcomers_are_counted_once_and_the_free_plan_is_named_where_they_could_pass_it() {
    let mut admin =
        comparing(&["ana,api", "ana,web", "ben,api", "cy,web"], &[("cy", "api", Read)], &[]);
    for (members, warns) in [
        (MemberCount::Exactly(3), false),
        (MemberCount::Exactly(4), true),
        (MemberCount::Exactly(6), false),
        (MemberCount::MoreThan(100), false),
    ] {
        admin.snapshot.member_counts.insert("acme".parse().unwrap(), members);
        let [seats] = Seats::of(&admin.review(), &admin.snapshot).try_into().unwrap();
        assert_eq!(seats.warning().is_some(), warns, "{members:?}");
        assert!(Seats::sentences(&[seats]).contains("2 people are new to acme, which has"));
    }
    admin.snapshot = Default::default();
    let seats = Seats::of(&admin.review(), &admin.snapshot);
    assert!(Seats::sentences(&seats).contains("3 people may be new to acme."));
    assert!(seats[0].warning().is_some());
}

#[test]
fn history_counts_only_for_invitations_that_may_be_open() {
    let with_read = |record: Arc<Record>| {
        changed(record, |record| {
            record.step =
                Step::RepositoryInvitation { repository: repository("acme/api"), permission: Read }
        })
    };
    let invited = [with_read(row("a", "ana", Status::Sent, None))];
    let joined = comparing(&["ana,api"], &[("ana", "api", Read)], &invited);
    assert_eq!(joined.sends(), ["ana@example.com acme/api write"]);

    let not_joined = comparing(&["ana,api"], &[], &invited);
    assert_eq!(not_joined.sends(), [""; 0]);
    assert_eq!(not_joined.warnings(), ["1 person already invited with another permission"]);
}

#[test]
fn a_permission_chosen_for_a_repository_outlives_sending() {
    let mut admin = Admin::typing(&["ana@x.org", "ben@x.org"], "acme/api acme/shared", Write);
    admin.give_all("acme/shared", Read);
    admin.draft.apply(Edit::MarkSent(None));
    admin.reload();
    admin.type_list(&["late@x.org"]);
    assert_eq!(admin.sends(), ["late@x.org acme/api write", "late@x.org acme/shared read"]);

    admin.type_repositories("acme/shared");
    assert!(!admin.draft.is_single());
    admin.type_repositories("acme/other");
    assert!(admin.draft.is_single());
    assert_eq!(admin.sends(), ["late@x.org acme/other write"]);
}

#[test]
fn a_pattern_that_finds_nothing_is_one_problem_with_the_pattern_that_fits() {
    let lines = Vec::from_iter((1..=3).map(|team| format!("p{team}@x.org,,,,{team}")));
    let mut admin = Admin::typing(&[], "course/{team} course/shared", Write);
    admin.type_list(&lines);
    let missing = (1..=3).map(|team| (repository(&format!("course/{team}")), Visibility::Missing));
    admin.snapshot.visibility.extend(missing);
    let existing = (1..=30).map(|team| repository(&format!("course/team-{team}")));
    admin.snapshot.administered.insert("course".parse().unwrap(), existing.collect());
    assert_eq!(admin.warnings(), ["3 repositories of course/{team} not found, 3 people"]);
    assert_eq!(admin.review().warnings[0].fixes.len(), 3, "team-11 to team-13 are no fit");

    admin.give_all("course/{team}", Read);
    admin.fix("not found", "Use course/team-{team}");
    assert_eq!(admin.draft.repositories(), "course/team-{team}, course/shared");
    assert_eq!(admin.sends()[0], "p1@x.org course/team-1 read");
}
