use proptest::prelude::*;
use proptest::sample::select;

use super::support::*;
use crate::domain::access::account::Account;
use crate::domain::access::change::ProposedChange;
use crate::domain::access::group::OpenInvitation;
use crate::domain::access::lookup::Lookup;
use crate::domain::access::person::Person;
use crate::domain::access::proposal::Proposal;
use crate::domain::access::reading::AccessReading;
use crate::domain::access::request::AccessRequest;
use crate::domain::access::samples::{account, as_grant, changed, row, snapshot};
use crate::domain::access::selection::Selection;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::check::PriorAccess::{Grant, NoGrant, NotMember};
use crate::domain::history::outcome::Status::{
    AlreadyHasAccess, AlreadyInvited, Failed, Granted, Queued, Sent, Unknown, Waiting,
};
use crate::domain::history::step::Step;
use crate::domain::history::store::History;
use crate::domain::samples::{address, history_of, repository, seeded};
use crate::domain::values::permission::Permission::{self, Admin, Read, Write};
use crate::domain::values::permission::ProjectPermission;
use crate::domain::values::target::Target;

fn propose(request: &AccessRequest, known: Snapshot, history: &History) -> Proposal {
    Proposal::new(request, &read(request, known, history))
}

/// Each change as `name: label`, with a question mark if it is left out unless included.
fn changes(proposal: &Proposal) -> Vec<String> {
    let line = |change: &ProposedChange| {
        format!(
            "{}: {}{}",
            change.person.label(),
            change.label_and_detail().0,
            if change.warning.is_some() { "?" } else { "" }
        )
    };
    proposal.changes.iter().map(line).collect()
}

#[test]
fn all_access_is_every_source_and_what_we_have_yet_to_send() {
    let mut known = snapshot(&["ana"], &[("ana", Admin)], &[("ana", Write)]);
    add_group(&mut known, "ana");
    add_project(&mut known, "ana", ProjectPermission::CreateRepo, 0);
    known.invitations.insert(acme(), vec![invitation("ANA", "guests")]);
    let history = history_of([
        row("a", "ana", Failed, None),
        row("b", "ana", Queued, None),
        row("b", "ben", Queued, None),
    ]);
    assert_eq!(
        changes(&propose(&everything_of(&["ana"]), known, &history)),
        [
            "ana: Admin on acme/api",
            "ana: The group Devs",
            "ana: The project Platform",
            "ana: An open invitation to guests",
            "ana: What is still unsent for acme/api"
        ]
    );
}

#[test]
fn making_a_repository_read_only_leaves_out_admins_and_names_who_can_still_push() {
    let direct = [("ana", Write), ("ben", Read), ("cy", Admin), ("roger", Write)];
    let mut known = snapshot(&["ana", "ben", "cy", "dee"], &direct, &[("dee", Write)]);
    add_group(&mut known, "dee");
    known.invitations.insert(acme(), vec![invitation("fay", "devs"), invitation("gus", "guests")]);
    let request = AccessRequest::of_repositories([repository("acme/api")]).with_level(Some(Read));
    let reading = read(&request, known, &history_of([row("a", "eve", Sent, Some(NotMember))]));
    let proposal = Proposal::new(&request, &reading);

    let mut proposed = changes(&proposal);
    proposed.sort();
    assert_eq!(
        proposed,
        ["ana: From Write to Read on acme/api", "cy: From Admin to Read on acme/api?"]
    );
    assert!(proposal.own_access.as_ref().unwrap().contains("roger"));
    let mut remaining =
        lines(&reading.remaining(&request, &Selection::default().chosen(&proposal.changes)));
    remaining.sort();
    assert_eq!(
        remaining,
        [
            "cy: Direct access: Admin on api",
            "dee: The group Devs: Write on api",
            "eve@example.com: Our invitation to acme/api, which may still be accepted: Write on api",
            "fay@example.com: An open invitation to devs: Write on api",
        ]
    );
}

#[test]
fn where_the_hour_is_too_short_only_what_no_other_source_explains_is_read() {
    let (request, history) = (everything_of(&["ana"]), history_of([]));
    for (room, reads, has_read_warning) in [(1_000, 602, false), (650, 1, true)] {
        let mut known = Snapshot { hourly_room: room, ..snapshot(&["ana"], &[], &[]) };
        add_project(&mut known, "ana", ProjectPermission::Write, 600);
        add_listed(&mut known, "ana", "acme/web", Read);
        let known = complete(known, &request, &history);
        let lookups = AccessReading::lookups(&request, &known, &history);
        assert_eq!(
            lookups.iter().filter(|lookup| matches!(lookup, Lookup::DirectAccess(_))).count(),
            reads
        );
        assert!(lookups.contains(&Lookup::DirectAccess(repository("acme/web"))));
        assert_eq!(
            !AccessReading::new(&request, known, &history).read_warnings.is_empty(),
            has_read_warning
        );
    }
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
    let proposal =
        propose(&AccessRequest::taking_back(&records), known, &history_of(records.clone()));
    let unasked = proposal.changes.iter().filter(|change| change.warning.is_none());
    assert_eq!(unasked.map(|change| change.person.name()).collect::<Vec<_>>(), ["ana", "gus"]);
    assert_eq!(proposal.changes.len(), 7);
}

#[test]
fn an_address_that_has_gone_to_someone_else_does_not_make_them_the_person() {
    let old = Person { account: Some(account("old")), ..by_address("ana") };
    let request = AccessRequest::of_people([old], &Target::Workspace(acme()));
    let remembered = changed(as_grant(row("b", "ana", Granted, None), false), |record| {
        record.account_id = Some("old".into())
    });
    for members in [&["ana"][..], &[]] {
        let history = history_of([row("a", "ana", Queued, None), remembered.clone()]);
        assert_eq!(
            changes(&propose(&request, snapshot(members, &[("old", Read)], &[]), &history)),
            ["old: Read on acme/api"]
        );
    }
}

#[test]
fn records_are_found_by_their_account_too() {
    let under_old_address = changed(as_grant(row("a", "ana", Failed, None), false), |record| {
        record.address = address("old@example.com")
    });
    let proposal = propose(
        &everything_of(&["ana"]),
        snapshot(&["ana"], &[], &[]),
        &history_of([under_old_address]),
    );
    let [stop] = &*proposal.changes else { panic!("{proposal:?}") };
    assert_eq!(stop.person.task(stop.step.clone()).address, address("old@example.com"));

    // Bitbucket does not list a newcomer to an organisation, who can have direct access all the same.
    let newcomer = history_of([as_grant(row("a", "ana", Granted, None), true)]);
    let known = Snapshot { listed: [].into(), ..snapshot(&[], &[("ana", Write)], &[]) };
    assert_eq!(
        changes(&propose(&everything_of(&["ana"]), known, &newcomer)),
        ["ana: Write on acme/api"]
    );
}

#[test]
fn what_has_yet_to_go_is_stopped_even_for_an_account_that_may_be_the_admins() {
    let history = history_of([as_grant(row("a", "ana", Waiting, None), true)]);
    for own_accounts in [vec![], vec![Account::default()]] {
        let known =
            Snapshot { own_accounts, listed: [].into(), ..snapshot(&[], &[("ana", Read)], &[]) };
        let proposal = propose(&everything_of(&["ana"]), known, &history);
        assert_eq!(changes(&proposal), ["ana: What is still unsent for acme/api"]);
        assert!(proposal.own_access.unwrap().contains("could be your own"));
    }
}

#[test]
fn an_invitation_to_no_group_can_be_revoked_too() {
    let open = OpenInvitation { groups: Vec::new(), ..invitation("ana", "devs") };
    let request = AccessRequest::revoking(&acme(), &[open]);
    let reading = read(&request, snapshot(&[], &[], &[]), &history_of([]));
    let proposal = Proposal::new(&request, &reading);
    assert_eq!(changes(&proposal), ["ana@example.com: The open invitation to acme"]);
    assert_eq!(reading.remaining(&request, &Selection::default().chosen(&proposal.changes)), []);
}

proptest! {
    #![proptest_config(seeded(500))]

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
        add_project(&mut known, "roger", ProjectPermission::Admin, 0);
        if !knows_own_account {
            known.own_accounts.clear();
        }
        let proposal = propose(&everything_of(&names).with_level(level), known, &history_of([]));
        let expected = holders.iter().filter(|(name, held)| knows_own_account && *name != "roger" && Some(*held) != level);
        let proposed = proposal.changes.iter().map(|change| match change.step {
            Step::AccessRemoval { permission: from, .. } | Step::PermissionChange { from, .. } => (change.person.name(), from),
            _ => panic!("{change:?}"),
        });
        prop_assert_eq!(Vec::from_iter(proposed), Vec::from_iter(expected.copied()));
    }
}
