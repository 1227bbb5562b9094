use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::select;

use super::{CheckReport, InvitationStatus, next_check, outstanding, status_lookups};
use crate::domain::access::account::Access;
use crate::domain::access::group::{GroupDetails, OpenInvitation};
use crate::domain::access::lookup::{Lookup, LookupError};
use crate::domain::access::samples::{account, as_grant, changed, row, set_membership, snapshot};
use crate::domain::access::snapshot::{Membership, Snapshot};
use crate::domain::history::check::CannotTellReason::{LookupFailed, NotWorkspaceAdmin};
use crate::domain::history::check::PriorAccess::{Grant, NoGrant, NotMember};
use crate::domain::history::check::{Check, CheckResult};
use crate::domain::history::outcome::Status::{self, Failed, Granted, Sent, Unknown, Waiting};
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::samples::{history_of, organisation, repository, seeded};
use crate::domain::values::permission::Permission::{self, Admin, Read, Write};
use crate::domain::values::target::Group;

const NOW: u64 = 86_400_000 * 3;

/// The first of `history`, after a check.
fn check(history: &[Arc<Record>], known: &Snapshot) -> Arc<Record> {
    let report = CheckReport::new(&history[..1], known, &history_of(history.to_vec()), NOW);
    report.changed.first().unwrap_or(&history[0]).clone()
}

fn result(history: &[Arc<Record>], known: &Snapshot) -> (Status, CheckResult) {
    let record = check(history, known);
    (record.status(), record.check.unwrap().result)
}

fn joined(access: Permission) -> CheckResult {
    CheckResult::Joined { access: Some(access) }
}

fn unproven(access: Permission) -> CheckResult {
    CheckResult::Unproven { access: Some(access) }
}

fn found(record: Arc<Record>, result: CheckResult) -> Arc<Record> {
    changed(record, |record| record.set_check(Check { at: 50, result }))
}

#[test]
fn only_a_grant_that_the_invitation_can_have_made_means_joined() {
    for (prior, grant, group, expected) in [
        (Some(NotMember), Some(Write), None, joined(Write)),
        (Some(NotMember), Some(Write), Some(Admin), joined(Write)),
        (Some(NotMember), Some(Read), None, joined(Read)),
        (Some(NoGrant), Some(Read), None, unproven(Read)),
        (None, Some(Write), None, joined(Write)),
        (Some(Grant(Read)), Some(Write), None, joined(Write)),
        (Some(Grant(Read)), Some(Read), None, CheckResult::NotYet),
        (None, None, Some(Write), CheckResult::NotYet),
        (None, Some(Admin), None, unproven(Admin)),
        (None, Some(Read), None, unproven(Read)),
    ] {
        let held = |level: Option<Permission>| Vec::from_iter(level.map(|level| ("ana", level)));
        let known = snapshot(&["ana"], &held(grant), &held(group));
        assert_eq!(
            result(&[row("a", "ana", Sent, prior)], &known),
            (Sent, expected),
            "{prior:?} {grant:?}"
        );
    }
}

#[test]
fn an_unknown_row_is_settled_only_by_access_that_nothing_else_explains() {
    let accepted = snapshot(&["ana"], &[("ana", Write)], &[]);
    let unknown = |prior| row("a", "ana", Unknown, prior);
    assert_eq!(result(&[unknown(Some(NotMember))], &accepted), (Sent, joined(Write)));
    assert_eq!(
        result(&[as_grant(unknown(Some(Grant(Read))), false)], &accepted),
        (Granted, joined(Write))
    );

    assert_eq!(result(&[unknown(None)], &accepted), (Unknown, unproven(Write)));
    let twice = [unknown(Some(NotMember)), row("b", "ana", Sent, None)];
    assert_eq!(result(&twice, &accepted), (Unknown, unproven(Write)));
    let by_group = snapshot(&["ana"], &[], &[("ana", Write)]);
    assert_eq!(result(&[unknown(Some(NotMember))], &by_group), (Unknown, CheckResult::NotYet));
}

#[test]
fn access_that_we_set_ourselves_does_not_show_that_an_invitation_was_used() {
    let raised = changed(row("b", "ana", Status::Changed, None), |record| {
        record.step =
            Step::PermissionChange { repository: repository("acme/api"), from: Read, to: Write }
    });
    let checked = check(
        &[row("a", "ana", Sent, Some(Grant(Read))), raised],
        &snapshot(&["ana"], &[("ana", Write)], &[]),
    );
    assert!(!checked.has_joined() && checked.may_be_open());
}

#[test]
fn a_settled_row_keeps_the_time_of_its_attempt() {
    let settled = check(
        &[row("a", "ana", Unknown, Some(NotMember))],
        &snapshot(&["ana"], &[("ana", Write)], &[]),
    );
    assert!(settled.updated_at < 20);
    assert_eq!((settled.check.unwrap().at, settled.earlier[0].outcome.status), (NOW, Unknown));
    assert_eq!(settled.account_id.as_deref(), Some("ana"));
}

#[test]
fn a_check_that_finds_nothing_is_evidence_for_the_next() {
    let early = check(&[row("a", "ana", Unknown, None)], &snapshot(&[], &[], &[]));
    assert_eq!(
        result(&[early], &snapshot(&["ana"], &[("ana", Write)], &[])),
        (Sent, joined(Write))
    );
}

#[test]
fn a_failed_look_up_says_so_and_replaces_no_answer() {
    let mut refused = snapshot(&[], &[("ana", Write)], &[]);
    set_membership(&mut refused, "ana", Membership::Unknown(NotWorkspaceAdmin));
    let invitation = row("a", "ana", Sent, None);
    assert_eq!(
        result(std::slice::from_ref(&invitation), &refused).1,
        CheckResult::CannotTell(NotWorkspaceAdmin)
    );
    assert_eq!(
        result(&[found(invitation.clone(), CheckResult::NotYet)], &refused).1,
        CheckResult::NotYet
    );
    assert_eq!(
        result(&[as_grant(row("a", "ana", Granted, None), false)], &refused).1,
        joined(Write)
    );

    let unread =
        Snapshot { direct: Default::default(), ..snapshot(&["ana"], &[("ana", Write)], &[]) };
    assert_eq!(result(&[invitation], &unread).1, CheckResult::CannotTell(LookupFailed));
}

#[test]
fn a_newcomer_has_joined_only_as_a_member_and_a_waiting_grant_is_then_offered() {
    let early_grant = snapshot(&[], &[("ana", Write)], &[]);
    assert_eq!(
        result(&[as_grant(row("a", "ana", Granted, None), true)], &early_grant).1,
        CheckResult::NotYet
    );

    let waiting =
        check(&[as_grant(row("a", "ana", Waiting, None), true)], &snapshot(&["ana"], &[], &[]));
    assert_eq!(waiting.status(), Waiting);
    assert!(waiting.has_joined());
}

#[test]
fn a_group_invitation_is_settled_by_a_pending_one_of_its_own_time() {
    let group = Group { workspace: "acme".parse().unwrap(), slug: "guests".parse().unwrap() };
    let invitation = changed(row("a", "ana", Unknown, None), |record| {
        (record.step, record.created_at) = (Step::GroupInvitation(group.clone()), 900_000);
    });
    let history = [invitation.clone()];
    let mut known = snapshot(&[], &[], &[]);
    let acme = group.workspace.clone();
    known.asked.extend([Lookup::Groups(acme.clone()), Lookup::Invitations(acme.clone())]);
    for (sent_at, status) in [(899_000, Sent), (1_000, Unknown)] {
        let open = OpenInvitation {
            address: invitation.address.clone(),
            groups: vec![group.clone()],
            inviter: String::new(),
            sent_at: Some(sent_at),
        };
        known.invitations.insert(acme.clone(), vec![open]);
        assert_eq!(result(&history, &known), (status, CheckResult::NotYet));
    }
    set_membership(&mut known, "ana", Membership::Member(account("ana")));
    let members = Some([account("ana")].into_iter().collect());
    known.groups.insert(
        acme,
        vec![GroupDetails { group, name: String::new(), default: Access::None, members }],
    );
    assert_eq!(result(&history, &known), (Unknown, CheckResult::Unproven { access: None }));
}

#[test]
fn a_row_that_changed_meanwhile_or_was_not_reached_is_left_alone() {
    let (before, accepted) =
        (row("a", "ana", Unknown, Some(NotMember)), snapshot(&["ana"], &[("ana", Write)], &[]));
    let retried = changed(before.clone(), |record| record.advance(Status::Sending.into(), 99));
    let rows = [before];
    assert_eq!(
        CheckReport::new(&rows, &accepted, &history_of([retried]), NOW),
        CheckReport::default()
    );
    assert_eq!(CheckReport::new(&rows, &accepted, &history_of([]), NOW), CheckReport::default());
    let cut_short = CheckReport::new(&rows, &Snapshot::default(), &history_of(rows.clone()), NOW);
    assert_eq!((cut_short.changed.len(), cut_short.unreached), (0, 1));
}

#[test]
fn a_note_that_was_added_meanwhile_neither_voids_the_check_nor_is_lost() {
    let rows = [row("a", "ana", Sent, None)];
    let noted = check(&rows, &snapshot(&[], &[], &[]));
    let accepted = snapshot(&["ana"], &[("ana", Write)], &[]);
    let report = CheckReport::new(&rows, &accepted, &history_of([noted]), NOW);
    assert!(report.changed.first().is_some_and(|record| record.has_used_invitation()));
}

#[test]
fn people_are_counted_once_and_by_the_row_that_is_furthest_behind() {
    let organisation_invitation = |name| {
        changed(row("e", name, Sent, None), |record| {
            record.step = Step::OrganisationInvitation(organisation())
        })
    };

    let rows = [
        found(row("a", "ana", Sent, None), joined(Write)),
        found(row("a", "ben", Sent, None), joined(Write)),
        found(row("b", "ben", Sent, None), CheckResult::NotYet),
        row("a", "cy", Failed, None),
        row("a", "dee", Unknown, None),
        found(organisation_invitation("eve"), CheckResult::Joined { access: None }),
        row("a", "eve", Granted, None),
        found(organisation_invitation("fay"), CheckResult::Joined { access: None }),
        row("a", "fay", Granted, None),
    ];
    let history = history_of(rows.iter().cloned());
    let ids: Vec<_> = outstanding(&history).iter().map(|record| record.id.to_string()).collect();
    assert_eq!(ids, ["a-dee", "a-eve", "a-fay", "b-ben"]);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn someone_whose_grant_never_changed_settles_nothing(
        grant in proptest::option::of(select(&Permission::ALL[..])),
        group in proptest::option::of(select(&Permission::ALL[..])),
        knows_prior: bool,
        is_direct: bool,
    ) {
        let held = |level: Option<Permission>| Vec::from_iter(level.map(|level| ("ana", level)));
        let known = snapshot(&["ana"], &held(grant), &held(group));
        let mut record = row("a", "ana", Unknown, knows_prior.then_some(grant.map_or(NoGrant, Grant)));
        if is_direct {
            record = as_grant(record, false);
        }
        for _ in 0..3 {
            record = check(&[record], &known);
            prop_assert_eq!((record.status(), record.has_joined()), (Unknown, false));
        }
    }
}

#[test]
fn an_invitation_has_the_status_that_bitbucket_shows_now_and_history_never_unlearns_joining() {
    let mut record = row("a", "ana", Sent, Some(NotMember));
    let mut status_by = |known: Snapshot| {
        record = check(&[record.clone()], &known);
        (InvitationStatus::of(&record, &known), record.has_used_invitation(), record.joined_at)
    };
    assert_eq!(status_by(snapshot(&[], &[], &[])), (InvitationStatus::NotJoined, false, None));
    let accepted = snapshot(&["ana"], &[("ana", Write)], &[]);
    assert_eq!(status_by(accepted), (InvitationStatus::Joined, true, Some(NOW)));
    let removed = snapshot(&["ana"], &[], &[("ana", Write)]);
    assert_eq!(status_by(removed), (InvitationStatus::Removed, true, Some(NOW)));
    let unread = InvitationStatus::CannotTell(LookupFailed);
    assert_eq!(status_by(Snapshot::default()), (unread, true, Some(NOW)));
}

#[test]
fn a_time_of_joining_is_not_made_up_for_a_record_of_an_earlier_release() {
    let joined = changed(found(row("a", "ana", Sent, None), joined(Write)), |record| {
        record.joined_at = None
    });
    assert_eq!(check(&[joined], &snapshot(&["ana"], &[("ana", Write)], &[])).joined_at, None);
}

#[test]
fn watching_an_invitation_takes_a_small_part_of_the_hourly_limit_and_ends() {
    let waiting = row("a", "ana", Sent, Some(NoGrant));
    let names: Vec<_> = (0..1_000).map(|number| format!("p{number}")).collect();
    for others in [0, 1_000] {
        let grants: Vec<_> = names[..others].iter().map(|name| (name.as_str(), Read)).collect();
        let known = snapshot(&["ana"], &grants, &[]);
        let (mut time, mut requests) = (0, 0);
        while time < 3_600_000 {
            time += next_check(&waiting, &known, time).unwrap();
            requests += others.div_ceil(100).max(1);
        }
        assert!(requests <= 60, "{requests} requests with {others} others");
    }

    let mut known = snapshot(&[], &[], &[]);
    assert_eq!(next_check(&found(waiting.clone(), joined(Write)), &known, 0), None);
    let refusal = LookupError { sentence: "No.".into(), cause: None, is_refusal: true };
    known.failures.insert(status_lookups(&waiting, &known).remove(0), refusal);
    assert_eq!(next_check(&waiting, &known, 0), None);
}
