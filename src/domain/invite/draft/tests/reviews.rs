//! What each change does, given history, members and credentials.

use super::support::Admin;
use crate::domain::access::account::{Access, AccessList, Account, Holder};
use crate::domain::access::samples::{account, set_membership};
use crate::domain::access::snapshot::{Membership, Visibility};
use crate::domain::history::check::PriorAccess;
use crate::domain::history::outcome::Status;
use crate::domain::history::step::Step;
use crate::domain::invite::draft::{ChosenGroup, Edit, SendError};
use crate::domain::invite::review::{Action, LeftOutReason, PastChanges};
use crate::domain::samples::{history_of, organisation, repository, settled};
use crate::domain::values::permission::Permission::{self, Read, Write};
use crate::domain::values::target::Group;

const MEMBERS: [&str; 4] =
    ["ana@example.com", "ben@example.com", "cy@example.com", "dee@example.com"];

/// Ana reads acme/api, Ben administers it, Cy has no direct access and Dee's level is unknown.
fn with_members(list: &[&str], repositories: &str) -> Admin {
    let mut admin = Admin::typing(list, repositories, Write);
    for name in ["ana", "ben", "cy", "dee"] {
        set_membership(&mut admin.snapshot, name, Membership::Member(account(name)));
    }
    let direct = [
        ("ana", Access::Level(Read)),
        ("ben", Access::Level(Permission::Admin)),
        ("dee", Access::Unknown),
    ];
    let holders = direct.map(|(name, access)| Holder { account: account(name), access });
    admin.snapshot.direct.insert(repository("acme/api"), AccessList::new(holders.into()));
    admin
}

fn add_group(admin: &mut Admin) {
    let group = Group { workspace: "acme".parse().unwrap(), slug: "devs".parse().unwrap() };
    admin.draft.apply(Edit::AddGroup(ChosenGroup {
        group,
        name: "Devs".into(),
        access: String::new(),
    }));
}

fn actions(admin: &Admin) -> Vec<Action> {
    let review = admin.review();
    let changes = review.lines.iter().flat_map(|line| line.changes());
    changes.map(|(_, assessment)| assessment.action.clone()).collect()
}

#[test]
fn members_are_given_access_and_never_lowered() {
    let mut admin = with_members(&[&MEMBERS[..], &["new@example.com"]].concat(), "acme/api");
    assert_eq!(
        actions(&admin),
        [
            Action::Grant { account: account("ana") },
            Action::LeaveOut(LeftOutReason::HasAccess(Permission::Admin)),
            Action::Grant { account: account("cy") },
            Action::InviteUnreadMember,
            Action::Invite,
        ]
    );
    assert_eq!(
        admin.table(),
        [
            "Give access to 2: +ana +cy",
            "2 people could not be checked: dee +new",
            "1 unchanged: ben"
        ]
    );
    assert_eq!(admin.review().totals.action(), "Invite 1, give access to 2");
    admin.tick(&["dee"], true);
    assert_eq!(admin.review().totals.action(), "Invite 2, give access to 2");
}

#[test]
fn a_member_is_added_to_a_group_with_no_mail_if_the_credentials_allow() {
    let mut admin = with_members(&["ana@example.com", "new@example.com"], "");
    add_group(&mut admin);
    let tasks = admin.review().tasks(&[]);
    assert!(matches!(
        (&tasks[0].step, tasks[0].uuid.as_deref()),
        (Step::GroupAddition(_), Some("{ana}"))
    ));
    assert!(matches!(tasks[1].step, Step::GroupInvitation(_)));

    admin.draft.apply(Edit::MailMembers(true));
    assert_eq!(actions(&admin), [Action::InviteMember, Action::Invite]);
}

#[test]
fn a_member_with_only_a_uuid_is_given_access_by_that() {
    let mut admin = with_members(&MEMBERS[..1], "acme/api");
    set_membership(&mut admin.snapshot, "ana", Membership::Member(Account::from_key("{ana}")));
    assert_eq!(actions(&admin), [Action::Grant { account: Account::from_key("{ana}") }]);
}

#[test]
fn no_grant_is_made_where_the_current_permission_is_unknown() {
    let mut admin = with_members(&MEMBERS[..1], "acme/web");
    assert_eq!(actions(&admin), [Action::InviteUnreadMember]);
    admin.use_organisation("acme");
    assert_eq!(actions(&admin), [Action::LeaveOut(LeftOutReason::PermissionUnreadable)]);
}

#[test]
fn credentials_that_cannot_grant_mail_members_and_take_no_seat() {
    let mut admin = with_members(&[MEMBERS[0], MEMBERS[1], "new@example.com"], "acme/api");
    admin.abilities.can_grant = false;
    let has_access = Action::LeaveOut(LeftOutReason::HasAccess(Permission::Admin));
    assert_eq!(actions(&admin), [Action::InviteMemberWithoutToken, has_access, Action::Invite]);

    admin.use_organisation("acme");
    assert_eq!(admin.review().tasks(&[organisation()]), []);
    assert_eq!(admin.warnings(), ["acme needs an API token, 2 people"]);
    assert_eq!(admin.draft.send_errors(&admin.review(), false), [SendError::NeedsApiToken]);
}

#[test]
fn credentials_that_cannot_invite_to_groups_leave_those_out() {
    let mut admin = Admin::typing(&["new@x.org"], "acme/api", Read);
    add_group(&mut admin);
    admin.abilities.can_invite_to_groups = false;
    assert_eq!(admin.sends(), ["new@x.org acme/api read"]);
    admin.fix("cannot invite to groups", "Send anyway");
    assert_eq!(admin.sends()[1], "new@x.org group:acme/devs ");
}

#[test]
fn history_leaves_a_change_out_unless_asked_and_an_unfinished_batch_always_does() {
    let mut admin = Admin::typing(&MEMBERS, "acme/api", Write);
    admin.past = PastChanges::of(&history_of([
        settled("a", "ANA@example.com", Status::Sent, 1),
        settled("b", "ben@example.com", Status::Unknown, 1),
        settled("c", "cy@example.com", Status::Failed, 1),
        settled("d", "dee@example.com", Status::Queued, 1),
    ]));
    let sent = |admin: &Admin| actions(admin).iter().map(Action::is_invitation).collect::<Vec<_>>();
    assert_eq!(sent(&admin), [false, false, true, false]);
    admin.draft.apply(Edit::RepeatUntil(Some(1)));
    assert_eq!(sent(&admin), [true, true, true, false]);
    admin.type_list(&MEMBERS);
    assert_eq!(sent(&admin), [false, false, true, false]);
}

#[test]
fn a_newcomer_is_invited_to_the_organisation_once_and_only_where_needed() {
    let mut admin = with_members(&["new@example.com"], "acme/api acme/web other/app");
    add_group(&mut admin);
    admin.use_organisation("acme");
    let steps: Vec<_> =
        admin.review().tasks(&[organisation()]).into_iter().map(|task| task.step).collect();
    let grant = |name| Step::DirectGrant {
        repository: repository(name),
        permission: Write,
        newcomer: true,
    };
    let invitation =
        Step::RepositoryInvitation { repository: repository("other/app"), permission: Write };
    assert_eq!(
        steps,
        [
            Step::OrganisationInvitation(organisation()),
            grant("acme/api"),
            grant("acme/web"),
            invitation
        ]
    );
    assert_eq!(actions(&admin)[3], Action::LeaveOut(LeftOutReason::GroupsReadOnly));
}

#[test]
fn nobody_takes_a_seat_for_a_repository_that_is_not_found() {
    let mut admin = Admin::typing(&["new@x.org"], "acme/gone", Write);
    admin.use_organisation("acme");
    admin.snapshot.visibility.insert(repository("acme/gone"), Visibility::Missing);
    assert_eq!(admin.review().tasks(&[organisation()]), []);
}

#[test]
fn each_task_notes_the_access_that_was_found_before_it() {
    let list = [MEMBERS[0], MEMBERS[2], MEMBERS[3], "new@example.com", "unasked@example.com"];
    let mut admin = with_members(&list, "acme/api");
    set_membership(&mut admin.snapshot, "new", Membership::NotMember);
    admin.tick(&["dee"], true);
    let priors: Vec<_> = admin.review().tasks(&[]).into_iter().map(|task| task.prior).collect();
    assert_eq!(
        priors,
        [
            Some(PriorAccess::Grant(Read)),
            Some(PriorAccess::NoGrant),
            None,
            Some(PriorAccess::NotMember),
            None
        ]
    );
}
