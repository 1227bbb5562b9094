//! How a list differs from Bitbucket, and what matching it takes away.

use std::sync::Arc;

use proptest::prelude::*;

use super::support::Admin;
use crate::domain::access::account::Access::Level;
use crate::domain::access::account::{AccessList, Account, Holder};
use crate::domain::access::change::Caution;
use crate::domain::access::lookup::Lookup;
use crate::domain::access::samples::{account, as_grant, changed, list, row, set_membership};
use crate::domain::access::snapshot::{MemberCount, Membership, Visibility};
use crate::domain::history::check::{CannotTellReason, PriorAccess};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::invite::draft::{Edit, Mode, Obstacle};
use crate::domain::invite::review::{PastChanges, Seats, Subjects};
use crate::domain::samples::{ledger, removal, repository, seeded};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission::{self, Read, Write};
use crate::domain::view::comparison::{LossSummary, comparison_sentence, unmatched_sentence};
use crate::domain::view::seats::seats_sentence;

type Access<'a> = &'a [(&'a str, &'a str, Permission)];

/// Roger types `lines` of `name,slug[,permission[,status]]`. `access` is what acme's repositories
/// have, and whoever has any is a member. Everything that the review asks for has been read.
fn comparing(lines: &[&str], access: Access, history: &[Arc<Record>]) -> Admin {
    let line = |line: &&str| {
        let cell = |index| line.split(',').nth(index).unwrap_or_default();
        let domain = if cell(0).contains('@') { "" } else { "@example.com" };
        format!("{}{domain},acme/{},{},,,{}", cell(0), cell(1), cell(2), cell(3))
    };
    let mut admin = Admin::typing(&[], "", Write);
    admin.type_list(&Vec::from_iter(lines.iter().map(line)));
    admin.past = PastChanges::of(&ledger(history.to_vec()));
    let (subjects, known) = (Subjects::of_review(&admin.plan(), &admin.past), &mut admin.snapshot);
    (known.began_at, known.own_accounts) = (1_000, vec![account("roger")]);
    for address in &subjects.addresses {
        let name = address.as_str().trim_end_matches("@example.com");
        let member = access.iter().find(|(holder, ..)| *holder == name).map(|_| account(name));
        known.asked.insert(Lookup::Member("acme".parse().unwrap(), address.clone()));
        let membership = member.map_or(Membership::NotMember, Membership::Member);
        known.members.insert(("acme".parse().unwrap(), address.clone()), membership);
    }
    for named in subjects.repositories {
        let here = access.iter().filter(|(_, slug, _)| *slug == named.slug.as_str());
        let holders: Vec<_> = here.map(|&(name, _, permission)| (name, permission)).collect();
        known.direct.insert(named, list(&holders));
    }
    admin
}

/// What "Match this list" would take, as `name repository step`.
fn losses(admin: &Admin) -> Vec<String> {
    let tasks = admin.draft.losses(&admin.review(), Mode::Match).into_iter();
    let what = |step: &Step| match step {
        Step::PermissionChange { to, .. } => to.as_str(),
        Step::Stop(_) => "stop",
        _ => "none",
    };
    let who = |name: Option<String>| name.unwrap_or_default();
    tasks
        .map(|task| format!("{} {} {}", who(task.name), task.step.target(), what(&task.step)))
        .collect()
}

fn cautions(admin: &Admin) -> Vec<(String, Caution)> {
    let losses = admin.review().surplus.losses.into_iter();
    losses.filter_map(|loss| Some((loss.person.label(), loss.caution?))).collect()
}

fn sentence(admin: &Admin) -> String {
    comparison_sentence(&admin.review())
}

fn altered(name: &str, step: Step, status: Status) -> Arc<Record> {
    changed(row("r", name, status, None), |record| (record.step, record.updated_at) = (step, 20))
}

#[test]
fn a_second_week_is_one_sentence_and_send_takes_nothing_away() {
    let access = [
        ("ana", "api", Write),
        ("ben", "api", Write),
        ("cy", "web", Write),
        ("dee", "web", Write),
        ("eve", "web", Write),
        ("fay", "api", Read),
        ("gus", "api", Write),
    ];
    let lines = ["ana,api", "ben,web", "new,api", "dee,web,,Dropped", "eve,web,read", "fay,api"];
    let admin = comparing(&lines, &access, &[]);
    assert_eq!(sentence(&admin), "1 new, 1 moved, 2 changed, 3 no longer on the list, 1 unchanged");
    assert_eq!(admin.sends().len(), 3);
    assert_eq!(admin.draft.losses(&admin.review(), Mode::Send), []);
    assert_eq!(
        losses(&admin),
        [
            "ben acme/api none",
            "cy acme/web none",
            "dee acme/web none",
            "eve acme/web read",
            "gus acme/api none"
        ]
    );
    assert!(unmatched_sentence(&admin.review().surplus).unwrap().contains("matches cy, gus."));
}

#[test]
fn the_connected_admin_is_never_touched_and_the_doubtful_stay_unless_chosen() {
    let access = [
        ("ana", "api", Write),
        ("roger", "api", Permission::Admin),
        ("noor", "api", Permission::Admin),
        ("ben", "api", Write),
        ("cy", "api", Write),
        ("dee", "web", Write),
        ("eve", "api", Write),
        ("fay", "api", Write),
    ];
    let lines = [
        "ana,api",
        "roger,api,read",
        "ben,api,owner",
        "cy@gmial.com,api",
        "d@example,web",
        "eve,web",
        "fay,gone",
        "hal,web",
    ];
    let mut admin = comparing(&lines, &access, &[]);
    admin.snapshot.visibility.insert(repository("acme/gone"), Visibility::Missing);
    admin.leave_out("eve@example.com", "acme/web");
    assert_eq!(losses(&admin), [""; 0]);
    let expected = [
        ("ben", Caution::RowInDoubt),
        ("cy", Caution::MayBeListed),
        ("dee", Caution::MayBeListed),
        ("eve", Caution::RowInDoubt),
        ("fay", Caution::NotMoved),
        ("noor", Caution::Admin),
    ];
    assert_eq!(cautions(&admin), expected.map(|(name, caution)| (name.to_owned(), caution)));
}

#[test]
fn an_unknown_account_stays_where_someone_listed_has_yet_to_join() {
    let (access, invited) =
        ([("zed", "api", Write), ("eve", "api", Write)], [row("a", "ana", Status::Sent, None)]);
    let admin = comparing(&["ana,api", "eve,api"], &access, &invited);
    assert_eq!(cautions(&admin), [("zed".into(), Caution::MayBeListed)]);
    assert_eq!(sentence(&admin), "1 to check, 2 unchanged");
}

#[test]
fn someone_who_would_only_be_mailed_keeps_their_old_repository() {
    let mut admin = comparing(&["ana,api", "ben,web"], &[("ana", "web", Write)], &[]);
    assert_eq!(losses(&admin), ["ana acme/web none"]);
    admin.draft.apply(Edit::MailMembers(true));
    assert_eq!(cautions(&admin), [("ana".into(), Caution::NotMoved)]);
}

#[test]
fn an_incomplete_read_removes_nothing() {
    let gaps: [fn(&mut Admin); 4] = [
        |admin| drop(admin.snapshot.direct.remove(&repository("acme/web"))),
        |admin| admin.snapshot.own_accounts.clear(),
        |admin| {
            set_membership(
                &mut admin.snapshot,
                "ben",
                Membership::Unknown(CannotTellReason::LookupFailed),
            );
            admin.snapshot.asked.clear();
        },
        |admin| {
            let other_id = Account { name: "Ben".into(), ..Account::from_key("ben") };
            set_membership(&mut admin.snapshot, "ben", Membership::Member(other_id));
            let holder = Holder { account: Account::from_key("{ben}"), access: Level(Write) };
            admin.snapshot.direct.insert(repository("acme/web"), AccessList::new(vec![holder]));
        },
    ];
    for gap in gaps {
        let access = [("ana", "api", Write), ("ben", "web", Write), ("cy", "api", Write)];
        let mut admin = comparing(&["ana,api", "ben,web"], &access, &[]);
        let shown = admin.review();
        assert_eq!(losses(&admin), ["cy acme/api none"]);
        gap(&mut admin);
        assert_eq!(admin.review().surplus.losses, []);
        assert_eq!(
            admin.draft.approve(&shown, Mode::Match, admin.at(), false),
            Err(Obstacle::Changed)
        );
    }
}

#[test]
fn a_loss_that_is_left_out_stays_out_and_one_that_is_chosen_lapses_with_the_list() {
    let access = [("ana", "api", Write), ("cy", "api", Write), ("noor", "api", Permission::Admin)];
    let mut admin = comparing(&["ana,api"], &access, &[]);
    let (mut ticks, proposed) = (admin.draft.ticks().clone(), admin.review().surplus.losses);
    ticks.set(&proposed[..1], false);
    ticks.set(&proposed[1..], true);
    admin.draft.apply(Edit::SetTicks(ticks));
    admin.reload();
    assert_eq!(losses(&admin), ["noor acme/api none"]);
    admin.type_list(&["ana@example.com,acme/api"]);
    assert_eq!(losses(&admin), [""; 0]);
}

#[test]
fn the_question_is_stronger_above_a_quarter() {
    let access = ["ana", "ben", "cy", "dee"].map(|name| (name, "api", Write));
    let summary = |lines: &[&str]| {
        let admin = comparing(lines, &access, &[]);
        LossSummary::new(&admin.review().surplus, admin.draft.ticks())
    };
    let quarter = summary(&["ana,api", "ben,api", "cy,api"]);
    assert_eq!(
        (&*quarter.sentence, quarter.warning),
        (
            "1 permission will be removed: dee. Check that nobody here is on your list under another address.",
            None
        )
    );
    assert!(summary(&["ana,api", "ben,api"]).warning.unwrap().contains("2 of the 4 people"));
}

#[test]
fn a_leavers_open_invitation_is_named_and_what_has_yet_to_go_is_stopped() {
    let history = [
        row("a", "ben", Status::Sent, None),
        row("a", "cy", Status::Sent, Some(PriorAccess::NotMember)),
        row("a", "dee", Status::Queued, None),
    ];
    let admin = comparing(
        &["ana,api", "eve,api"],
        &["ana", "cy", "eve"].map(|name| (name, "api", Write)),
        &history,
    );
    let invited = admin.review().surplus.invitations.into_iter().map(|(person, _)| person.label());
    assert_eq!(Vec::from_iter(invited), ["ben@example.com"]);
    assert_eq!(losses(&admin), ["cy acme/api none", " acme/api stop"]);
    assert_eq!(sentence(&admin), "3 no longer on the list, 2 unchanged");
}

#[test]
fn a_list_gives_back_nothing_that_we_took_away_until_that_is_included() {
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
        assert_eq!(admin.sends(), ["new@example.com acme/api write"]);
        admin.fix("1 person whose access you took away", "Include");
        assert_eq!(admin.sends()[0], "ana@example.com acme/api write");

        let again = changed(history[1].clone(), |record| record.id = "s-ana".into());
        admin.past = PastChanges::of(&ledger([history[1].clone(), again]));
        assert_eq!(admin.sends().len(), 1, "an inclusion is about one removal only");
    }
}

#[test]
fn a_leaver_is_left_out_under_another_repository_too_but_a_mover_is_not() {
    let history = [altered("ana", removal("acme/api"), Status::Removed)];
    assert_eq!(
        comparing(&["ana,web"], &[], &history).problems(),
        ["1 person whose access you took away"]
    );
    let mover = comparing(&["ana,web", "ana,docs"], &[("ana", "docs", Write)], &history);
    assert_eq!(mover.sends(), ["ana@example.com acme/web write"]);
}

#[test]
fn the_connected_admin_is_given_nothing() {
    let admin = comparing(&["roger,web", "ana,api"], &[("roger", "api", Write)], &[]);
    assert_eq!(admin.sends(), ["ana@example.com acme/api write"]);
}

#[test]
fn an_account_stays_if_a_listed_name_is_one_slip_from_its_own() {
    let access = [("ben", "api", Write), ("jonathan", "api", Write)];
    let admin = comparing(&["ben,api", "jonathon,api"], &access, &[]);
    assert_eq!(cautions(&admin), [("jonathan".to_owned(), Caution::MayBeListed)]);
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
        let sentence = seats_sentence(&seats);
        assert!(sentence.starts_with("2 people are new to acme, which has"), "{sentence}");
        assert_eq!(sentence.contains("read-only"), warns, "{sentence}");
    }
    admin.snapshot = Default::default();
    let sentence = seats_sentence(&Seats::of(&admin.review(), &admin.snapshot)[0]);
    assert!(
        sentence.starts_with("3 people may be new to acme. ") && sentence.contains("read-only")
    );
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
    assert_eq!(not_joined.problems(), ["1 person already invited with another permission"]);

    let granted = [as_grant(row("a", "ana", Status::Granted, None), false)];
    let mut lost = comparing(&["ana,api"], &[("ana", "web", Read)], &granted);
    assert_eq!(lost.sends().len(), 1);
    lost.snapshot.began_at = 5;
    assert_eq!(lost.sends(), [""; 0], "what was read before the grant says nothing against it");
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
    assert_eq!(admin.problems(), ["3 repositories of course/{team} not found, 3 people"]);
    assert_eq!(admin.review().problems[0].fixes.len(), 3, "team-11 to team-13 are no fit");

    admin.give_all("course/{team}", Read);
    admin.fix("not found", "Use course/team-{team}");
    assert_eq!(admin.draft.repositories(), "course/team-{team}, course/shared");
    assert_eq!(admin.sends()[0], "p1@x.org course/team-1 read");
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn after_matching_the_named_repositories_agree_with_the_list(
        wanted in prop::collection::btree_map((0..5usize, 0..3usize), 0..2usize, 1..8),
        held in prop::collection::btree_map((0..5usize, 0..3usize), 0..2usize, 0..10),
    ) {
        let (names, slugs) = (["ana", "ben", "cy", "dee", "eve"], ["a", "b", "c"]);
        let spell = |(&(name, slug), &level): (&(usize, usize), &usize)| (names[name], slugs[slug], Permission::ALL[level]);
        let lines: Vec<_> = wanted.iter().map(spell).map(|(name, slug, level)| format!("{name},{slug},{level}")).collect();
        let mut access: Vec<_> = held.iter().map(spell).chain(names.map(|name| (name, "other", Read))).collect();
        let admin = comparing(&Vec::from_iter(lines.iter().map(String::as_str)), &access, &[]);

        let review = admin.review();
        for task in [review.tasks(&[]), admin.draft.losses(&review, Mode::Match)].concat() {
            let name = names.into_iter().find(|name| task.account_id.as_ref().unwrap().contains(name)).unwrap();
            let slug = slugs.into_iter().find(|slug| *slug == task.step.repository().unwrap().slug.as_str()).unwrap();
            access.retain(|held| (held.0, held.1) != (name, slug));
            if !matches!(task.step, Step::AccessRemoval { .. }) {
                access.push((name, slug, task.step.permission().unwrap()));
            }
        }
        let is_named = |slug: &str| wanted.keys().any(|(_, named)| slugs[*named] == slug);
        let untouched = held.iter().map(spell).filter(|(_, slug, _)| !is_named(slug));
        let mut expected: Vec<_> = wanted.iter().map(spell).chain(untouched).collect();
        access.retain(|(_, slug, _)| *slug != "other");
        access.sort();
        expected.sort();
        prop_assert_eq!(access, expected);
    }
}
