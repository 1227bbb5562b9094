use proptest::prelude::*;
use proptest::sample::select;

use super::account::{Access, Account, Holder, Someone};
use super::directory::Directory;
use super::group::{GroupAccess, GroupDetails, OpenInvitation};
use super::holdings::Reach;
use super::lookup::{Lookup, LookupFailure};
use super::proposal::{Proposal, ProposedChange};
use super::request::{AccessRequest, Depth};
use super::samples::{account, as_grant, changed, row, set_membership, snapshot};
use super::snapshot::{Membership, Snapshot};
use crate::domain::history::check::PriorAccess::{Grant, NoGrant, NotMember};
use crate::domain::history::check::{Check, Finding};
use crate::domain::history::ledger::Ledger;
use crate::domain::history::outcome::Status::{
    AlreadyHasAccess, AlreadyInvited, Failed, Granted, Queued, Sent, Unknown, Waiting,
};
use crate::domain::history::step::Step;
use crate::domain::samples::{address, ledger, repository, seeded, targets};
use crate::domain::values::permission::Permission::{self, Admin, Read, Write};
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::Group;
use crate::domain::view::access::Gap;
use crate::domain::view::directory::{Grouping, directory_csv, directory_lines};
use crate::domain::view::holdings::{AccessReport, sources};
use crate::domain::view::invitations::find_invitations;
use crate::domain::view::person::person_label;
use crate::domain::view::proposal::{change_sentence, own_access_sentence};

fn acme() -> Workspace {
    "acme".parse().unwrap()
}

fn group(slug: &str) -> Group {
    Group { workspace: acme(), slug: slug.parse().unwrap() }
}

fn by_address(name: &str) -> Someone {
    Someone::of_address(address(&format!("{name}@example.com")))
}

fn everything_of(name: &str) -> AccessRequest {
    AccessRequest::everything_of(acme(), [by_address(name)])
}

/// Answers every look-up that the report of `request` needs.
fn complete(mut known: Snapshot, request: &AccessRequest, history: &Ledger) -> Snapshot {
    for _ in 0..3 {
        known.asked.extend(request.lookups(Depth::Workspace, &known, history));
    }
    known
}

/// Puts `name` in a group that gives Write on acme/api.
fn add_group(known: &mut Snapshot, name: &str) {
    let members = Some([account(name)].iter().collect());
    known.groups.insert(
        acme(),
        vec![GroupDetails {
            group: group("devs"),
            name: "Devs".into(),
            default: Access::None,
            members,
        }],
    );
    let given = GroupAccess {
        group: group("devs"),
        repository: repository("acme/api"),
        access: Access::Level(Write),
    };
    known.group_access.insert(acme(), vec![given]);
}

/// Each change as `name: sentence`, with a question mark if it is left out unless included.
fn changes(proposal: &Proposal) -> Vec<String> {
    let line = |change: &ProposedChange| {
        format!(
            "{}: {}{}",
            person_label(&change.person),
            change_sentence(&change.step),
            if change.caution.is_some() { "?" } else { "" }
        )
    };
    proposal.changes.iter().map(line).collect()
}

#[test]
fn all_access_is_what_bitbucket_has_and_what_we_have_yet_to_send() {
    let mut known = snapshot(&["ana"], &[("ana", Admin)], &[("ana", Write)]);
    add_group(&mut known, "ana");
    let open = OpenInvitation {
        address: address("ANA@example.com"),
        groups: vec![group("guests")],
        inviter: String::new(),
        sent_at: None,
    };
    known.invitations.insert(acme(), vec![open]);
    let history = ledger([
        row("a", "ana", Failed, None),
        row("b", "ana", Queued, None),
        row("b", "ben", Queued, None),
    ]);
    assert_eq!(
        changes(&Proposal::new(&everything_of("ana"), None, &known, &history)),
        [
            "ana: Remove direct Admin access",
            "ana: Take out of the group",
            "ana: Revoke the open invitation",
            "ana: Stop what we have not sent yet"
        ]
    );
}

#[test]
fn each_permission_names_its_sources() {
    for (direct, highest, has_groups, expected) in [
        (Some(Admin), Admin, true, "Direct access: Admin. Through the group Devs: Write."),
        (
            None,
            Admin,
            true,
            "Through the group Devs: Write. Through the project or the workspace: Admin.",
        ),
        (
            Some(Read),
            Write,
            false,
            "Direct access: Read. Through a group, the project or the workspace: Write.",
        ),
    ] {
        let mut known =
            snapshot(&["ana"], &Vec::from_iter(direct.map(|level| ("ana", level))), &[]);
        if has_groups {
            add_group(&mut known, "ana");
        }
        assert_eq!(
            sources(&Reach::new(
                repository("acme/api"),
                &account("ana"),
                Access::Level(highest),
                &known
            )),
            expected
        );
    }
}

#[test]
fn a_change_for_many_goes_up_or_down_and_leaves_out_admins() {
    let known = snapshot(
        &["ana", "ben", "cy", "dee", "roger"],
        &[("ana", Read), ("ben", Write), ("cy", Admin), ("roger", Read)],
        &[("dee", Admin)],
    );
    let request = AccessRequest::only(
        ["ana", "ben", "cy", "dee", "roger"]
            .map(|name| (by_address(name), targets("acme/api").remove(0))),
    );
    let proposal = Proposal::new(&request, Some(Write), &known, &ledger([]));
    assert_eq!(changes(&proposal), ["ana: Change Read to Write", "cy: Change Admin to Write?"]);
    assert_eq!((proposal.own[0].name(), proposal.kept[0].0.name()), ("roger", "dee"));
}

#[test]
fn taking_a_batch_back_leaves_out_whoever_may_have_had_access_without_it() {
    let retried = changed(row("a", "gus", Unknown, Some(NoGrant)), |record| {
        record.advance(AlreadyHasAccess.into(), 11)
    });
    let records = [
        row("a", "ana", Sent, Some(NotMember)),
        row("a", "ben", Granted, Some(Grant(Read))),
        row("a", "cy", Sent, None),
        row("a", "dee", AlreadyHasAccess, Some(NoGrant)),
        row("a", "eve", AlreadyInvited, Some(NotMember)),
        row("a", "fay", Granted, Some(NoGrant)),
        retried,
    ];
    let names = ["ana", "ben", "cy", "dee", "eve", "fay", "gus"];
    let known =
        snapshot(&names, &names.map(|name| (name, if name == "fay" { Admin } else { Write })), &[]);
    let proposal = Proposal::new(
        &AccessRequest::taking_back(&records),
        None,
        &known,
        &ledger(records.clone()),
    );
    let unasked = proposal.changes.iter().filter(|change| change.caution.is_none());
    assert_eq!(unasked.map(|change| change.person.name()).collect::<Vec<_>>(), ["ana", "gus"]);
    assert_eq!(proposal.changes.len(), 7);
}

#[test]
fn an_address_that_has_gone_to_someone_else_does_not_make_them_the_person() {
    for members in [&["ana"][..], &[]] {
        let known = snapshot(members, &[("old", Read)], &[]);
        let request = AccessRequest::everything_of(
            acme(),
            [Someone { account: Some(account("old")), ..by_address("ana") }],
        );
        let proposal =
            Proposal::new(&request, None, &known, &ledger([row("a", "ana", Queued, None)]));
        assert_eq!(changes(&proposal), ["old: Remove direct Read access"]);
    }
}

#[test]
fn an_invitation_that_may_be_open_keeps_someone_from_being_called_shut_out() {
    let joined = |record| {
        changed(record, |record| {
            record.set_check(Check { at: 20, finding: Finding::Joined { access: Some(Write) } })
        })
    };
    for (record, is_shut_out) in [
        (row("a", "ana", Sent, Some(Grant(Read))), false),
        (joined(row("a", "ana", Sent, None)), false),
        (row("a", "ana", Waiting, None), false),
        (
            changed(row("a", "ana", Sent, Some(NotMember)), |record| {
                record.set_check(Check { at: 20, finding: Finding::Joined { access: Some(Read) } })
            }),
            false,
        ),
        (joined(row("a", "ana", Sent, Some(NotMember))), true),
    ] {
        let (request, history) = (everything_of("ana"), ledger([record]));
        let report = AccessReport::new(
            &request,
            &complete(snapshot(&["ana"], &[], &[]), &request, &history),
            &history,
        );
        assert_eq!(
            (!report.shut_out.is_empty(), report.lines.is_empty()),
            (is_shut_out, is_shut_out)
        );
    }
}

#[test]
fn nobody_is_called_shut_out_by_an_address_alone_or_by_a_reading_older_than_our_last_change() {
    let request = everything_of("ana");
    let report = AccessReport::new(
        &request,
        &complete(snapshot(&[], &[], &[]), &request, &ledger([])),
        &ledger([]),
    );
    assert_eq!((report.shut_out.len(), report.not_members.len()), (0, 1));

    let history = ledger([changed(as_grant(row("a", "ana", Granted, None), false), |record| {
        record.updated_at = 2_000
    })]);
    let report = AccessReport::new(
        &request,
        &complete(snapshot(&["ana"], &[], &[]), &request, &history),
        &history,
    );
    assert_eq!((report.shut_out.len(), report.gaps.len()), (0, 1));
}

#[test]
fn records_are_found_by_their_account_too() {
    let under_old_address = changed(as_grant(row("a", "ana", Failed, None), false), |record| {
        record.address = address("old@example.com")
    });
    let proposal = Proposal::new(
        &everything_of("ana"),
        None,
        &snapshot(&["ana"], &[], &[]),
        &ledger([under_old_address]),
    );
    let [stop] = &*proposal.changes else { panic!("{proposal:?}") };
    assert_eq!(stop.person.task(stop.step.clone()).address, address("old@example.com"));

    let newcomer = ledger([as_grant(row("a", "ana", Granted, None), true)]);
    let proposal = Proposal::new(
        &everything_of("ana"),
        None,
        &snapshot(&[], &[("ana", Write)], &[]),
        &newcomer,
    );
    assert!(matches!(proposal.changes[0].step, Step::AccessRemoval { .. }));
}

#[test]
fn what_has_yet_to_go_is_stopped_even_for_an_account_that_may_be_the_admins() {
    let history = ledger([as_grant(row("a", "ana", Waiting, None), true)]);
    for own_accounts in [vec![], vec![Account::from_key("{roger}")]] {
        let known = Snapshot { own_accounts, ..snapshot(&[], &[("ana", Read)], &[]) };
        let proposal = Proposal::new(&everything_of("ana"), None, &known, &history);
        assert_eq!(changes(&proposal), ["ana@example.com: Stop what we have not sent yet"]);
        assert_eq!(
            own_access_sentence(&proposal, &known).unwrap(),
            "Left as it is, because it could be your own: the access of ana@example.com."
        );
    }
}

#[test]
fn an_account_that_cannot_be_compared_is_in_doubt() {
    let (request, mut known) = (everything_of("ana"), snapshot(&[], &[], &[]));
    set_membership(&mut known, "ana", Membership::Member(Account::from_key("ana")));
    let holder = Holder { account: Account::from_key("{ana}"), access: Access::Level(Admin) };
    known.listed.insert(acme(), vec![(repository("acme/api"), holder)]);
    let report = AccessReport::new(&request, &complete(known, &request, &ledger([])), &ledger([]));
    assert_eq!((report.shut_out.len(), report.gaps.len()), (0, 1));
}

#[test]
fn the_directory_is_searched_by_name_and_repository_and_exported_as_text() {
    let mut known = snapshot(&["ann"], &[("ann", Write), ("=joann", Read)], &[]);
    known.all_members.insert(acme(), vec![account("idle")]);
    let directory = Directory::new(&acme(), &known, &ledger([]));
    let found = |grouping, search| {
        directory_lines(&directory, grouping, search)
            .iter()
            .map(|line| line.summary(&directory))
            .collect::<Vec<_>>()
    };
    assert_eq!(found(Grouping::People, ""), ["acme/api (Read)", "acme/api (Write)", ""]);
    assert_eq!(found(Grouping::Repositories, "JO api"), ["=joann (Read)"]);
    assert_eq!(found(Grouping::People, "ann@example.com"), [""; 0]);

    let csv = directory_csv(
        &directory,
        &known,
        "noon",
        &[Gap { sentence: "Stopped.".into(), link: None }],
    );
    assert!(
        csv.contains(
            r#""ann","ann@example.com","ann","acme/api","write","noon","partial: Stopped.""#
        ),
        "{csv}"
    );
    assert!(csv.contains("\"'=joann\"") && csv.contains(r#""idle","","idle","","""#), "{csv}");
}

#[test]
fn the_whole_name_of_a_repository_finds_no_longer_one() {
    let mut known = Snapshot::default();
    known.administered.insert(acme(), ["acme/team-1", "acme/team-10"].map(repository).into());
    let directory = Directory::new(&acme(), &known, &ledger([]));
    let found = |search| directory_lines(&directory, Grouping::Repositories, search).len();
    let searches = ["acme/team-1", "https://bitbucket.org/acme/team-1/src", "acme/team", "team-1"];
    assert_eq!(searches.map(found), [1, 1, 2, 2]);
}

#[test]
fn a_repository_finds_the_invitations_to_groups_that_reach_it() {
    let mut known = Snapshot::default();
    add_group(&mut known, "ana");
    let open = ["devs", "guests"].map(|slug| OpenInvitation {
        address: address(&format!("{slug}@example.com")),
        groups: vec![group(slug)],
        inviter: String::new(),
        sent_at: None,
    });
    known.invitations.insert(acme(), open.to_vec());
    assert_eq!(find_invitations(&acme(), &known, "acme/api"), open[..1]);
}

#[test]
fn whoever_keeps_a_way_in_is_named() {
    let (known, history) = (
        snapshot(&["ana", "ben"], &[], &[("ana", Write)]),
        ledger([row("a", "ben", Queued, None)]),
    );
    let request = AccessRequest::everything_of(acme(), ["ana", "ben"].map(by_address));
    assert_eq!(
        AccessReport::new(&request, &known, &history).still_in,
        ["ana can still get into acme.", "ben may still get into acme."]
    );
}

#[test]
fn an_export_without_permissions_still_says_that_it_is_partial() {
    let gaps = [Gap { sentence: "Stopped.".into(), link: None }];
    let csv = directory_csv(&Directory::default(), &Snapshot::default(), "noon", &gaps);
    assert!(csv.contains(r#""noon","partial: Stopped.""#), "{csv}");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn nobody_is_called_shut_out_while_any_look_up_lacks_its_answer(missing: prop::sample::Index, has_failed: bool) {
        let (request, history) = (everything_of("ana"), ledger([]));
        let mut known = complete(snapshot(&["ana"], &[], &[]), &request, &history);
        prop_assert_eq!(AccessReport::new(&request, &known, &history).shut_out, ["ana can no longer get into acme."]);

        // Without the whole list there is nothing to fall back on.
        known.asked.remove(&Lookup::WorkspaceAccess(acme()));
        let lookup = missing.get(&request.lookups(Depth::Workspace, &known, &history)).clone();
        if has_failed {
            known.failures.insert(lookup, LookupFailure { sentence: "No.".into(), cause: None, is_refusal: false });
        } else {
            known.asked.remove(&lookup);
        }
        let report = AccessReport::new(&request, &known, &history);
        prop_assert!(report.shut_out.is_empty() && !report.gaps.is_empty());
    }

    #[test]
    fn no_proposal_touches_the_admin_or_access_that_was_not_read(
        direct in prop::array::uniform3(proptest::option::of(select(&Permission::ALL[..]))),
        level in proptest::option::of(select(&Permission::ALL[..])),
        knows_own_account: bool,
    ) {
        let names = ["ana", "ben", "roger"];
        let holders: Vec<_> = names.iter().zip(direct).filter_map(|(name, level)| Some((*name, level?))).collect();
        let mut known = snapshot(&names, &holders, &[]);
        add_group(&mut known, "roger");
        if !knows_own_account {
            known.own_accounts.clear();
        }
        let proposal = Proposal::new(&AccessRequest::everything_of(acme(), names.map(by_address)), level, &known, &ledger([]));
        let expected = holders.iter().filter(|(name, held)| knows_own_account && *name != "roger" && Some(*held) != level);
        let proposed = proposal.changes.iter().map(|change| match change.step {
            Step::AccessRemoval { permission: from, .. } | Step::PermissionChange { from, .. } => (change.person.name(), from),
            _ => panic!("{change:?}"),
        });
        prop_assert_eq!(Vec::from_iter(proposed), Vec::from_iter(expected.copied()));
    }
}
