//! What one change will do.

use std::sync::Arc;

use super::context::{Choices, ReviewContext};
use super::left_out::LeftOutReason;
use super::past::still_stands;
use super::routes::Route;
use crate::domain::access::account::{Access, Account};
use crate::domain::access::snapshot::{Membership, Snapshot, Visibility};
use crate::domain::history::check::PriorAccess;
use crate::domain::history::key::PersonKey;
use crate::domain::history::record::{Record, Task};
use crate::domain::history::step::{Organisation, Step};
use crate::domain::invite::plan::{Change, PlannedPerson};
use crate::domain::values::address::Address;
use crate::domain::values::address_warning::look_alike;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assessment {
    pub action: Action,
    /// Why the change is expected to fail. It is then left out, unless the admin forces it.
    pub failure: Option<ExpectedError>,
    /// The person's direct access now, if they are known to have any.
    pub current: Option<Permission>,
    /// Whether the person has at least what the list gives, or an open invitation to just that.
    pub is_unchanged: bool,
    /// Whether it could not be read what the person has, although that decides the action.
    pub is_unchecked: bool,
    /// Whether Bitbucket or, where it could not be asked, history knows them as a member.
    is_member: bool,
    /// The record that shows the access as taken away, if the change would give it back.
    pub taken_away: Option<Arc<Record>>,
    prior: Option<PriorAccess>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Invite,
    /// A member gets a mail because the admin prefers that.
    InviteMember,
    /// A member whose permission could not be read can only get a mail, since giving access might lower it.
    InviteUnreadMember,
    /// A member gets a mail because the credentials cannot give access.
    InviteMemberWithoutToken,
    Grant {
        account: Account,
    },
    /// Invite to the organisation, unless history shows that done, then give access.
    InviteToOrganisation {
        invited: Option<Arc<Record>>,
    },
    LeaveOut(LeftOutReason),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExpectedError {
    /// The address has a character that only looks like a Latin letter.
    LookAlike,
    Missing,
    ReadOnPublic,
    CannotInviteToGroups,
    /// A look-up suggests that the workspace is administered at admin.atlassian.com.
    ManagedWorkspace,
}

impl Assessment {
    /// Says what the change does if its person is ticked.
    pub fn of(
        person: &PlannedPerson,
        change: &Change,
        choices: &Choices,
        at: ReviewContext,
    ) -> Self {
        let (address, known) = (&person.address, at.snapshot);
        let membership = known.membership(change.target.workspace(), address);
        let member = membership.account();
        let current = match member.zip(change.target.repository()) {
            Some((member, repository)) => known.direct_access(repository, member),
            None => Access::Unknown,
        };
        let is_member = member.is_some()
            || *membership != Membership::NotMember
                && at.past.was_member(address, change.target.workspace());
        let left_out = |reason: LeftOutReason| Self {
            is_unchanged: reason.leaves_nothing_to_do(change),
            is_unchecked: reason == LeftOutReason::PermissionUnreadable,
            action: Action::LeaveOut(reason),
            failure: None,
            current: current.level(),
            is_member,
            taken_away: None,
            prior: None,
        };
        if let Some(reason) = reason_not_to_send(address, member, current, change, known) {
            return left_out(reason);
        }
        let reduction = at.past.reduction(address, change, known);
        // A member's earlier invitation is what gave them the access that was taken away.
        let sent_record = sent_record(address, change.target.clone(), choices, at);
        if let Some(sent_record) = sent_record.filter(|_| reduction.is_none() || member.is_none()) {
            return left_out(LeftOutReason::Claimed(sent_record));
        }
        let route = choices.routes.of(change.target.workspace());
        let action = match change.target.repository() {
            _ if !change.conflict.is_empty() => Action::LeaveOut(LeftOutReason::Conflict),
            Some(repository) => action(address, member, current, repository, choices, at),
            None if route == Route::Organisation => Action::LeaveOut(LeftOutReason::GroupsReadOnly),
            None => group_action(member, choices, at),
        };
        let is_unread = match (&change.target, member) {
            (_, None) => matches!(membership, Membership::Unknown(_)),
            (Target::Group(group), Some(member)) => known.is_in_group(group, member).is_none(),
            _ => current == Access::Unknown,
        };
        let departure = || at.past.departure(address, member, change.target.workspace(), known);
        match (failure(address, change, &action, at), action) {
            (failure @ Some(_), _) if !change.is_forced => {
                Self { failure, ..left_out(LeftOutReason::WouldFail) }
            }
            (failure, Action::LeaveOut(reason)) => Self { failure, ..left_out(reason) },
            (failure, action) => Self {
                is_unchecked: is_unread && !matches!(action, Action::Grant { .. }),
                action,
                failure,
                current: current.level(),
                is_unchanged: false,
                is_member,
                taken_away: reduction.or_else(departure).cloned(),
                prior: known.prior_access(address, &change.target),
            },
        }
    }

    pub fn is_sent(&self) -> bool {
        !matches!(self.action, Action::LeaveOut(_))
    }

    /// Whether the change needs no attention: the admin left it out, or there is nothing to do.
    pub fn is_settled(&self) -> bool {
        self.is_unchanged
            || matches!(
                self.action,
                Action::LeaveOut(LeftOutReason::ByAdmin | LeftOutReason::Claimed(_))
            )
    }

    /// Whether the change would mail a member who may have the access already.
    pub fn mails_unchecked_member(&self) -> bool {
        self.is_unchecked && self.action.is_invitation() && self.is_member
    }

    pub fn is_for_newcomer(&self) -> bool {
        matches!(self.action, Action::InviteToOrganisation { invited: None })
    }

    pub fn task(&self, person: &PlannedPerson, change: &Change) -> Option<Task> {
        let permission = change.permission;
        let grant = |repository, newcomer| Step::DirectGrant { repository, permission, newcomer };
        let (step, account) = match (&self.action, change.target.clone()) {
            (Action::LeaveOut(_), _)
            | (_, Target::Organisation(_) | Target::Workspace(_) | Target::Project(_)) => {
                return None;
            }
            (Action::Grant { account }, Target::Group(group)) => {
                (Step::GroupAddition(group), Some(account.clone()))
            }
            (_, Target::Group(group)) => (Step::GroupInvitation(group), None),
            (Action::Grant { account }, Target::Repository(repository)) => {
                (grant(repository, false), Some(account.clone()))
            }
            (Action::InviteToOrganisation { invited }, Target::Repository(repository)) => {
                (grant(repository, true), invited.as_deref().and_then(Account::of_record))
            }
            (_, Target::Repository(repository)) => {
                (Step::RepositoryInvitation { repository, permission }, None)
            }
        };
        let (account_id, uuid) =
            account.map(|account| (account.key().cloned(), account.uuid)).unwrap_or_default();
        Some(Task { account_id, uuid, prior: self.prior, ..person.task(step) })
    }

    /// The invitation to the organisation that must be sent before this change gives access.
    pub(super) fn organisation_invitation(
        &self,
        person: &PlannedPerson,
        organisation: &Organisation,
    ) -> Task {
        let step = Step::OrganisationInvitation(organisation.clone());
        Task { prior: self.prior, ..person.task(step) }
    }
}

impl Action {
    pub fn is_invitation(&self) -> bool {
        matches!(
            self,
            Self::Invite
                | Self::InviteMember
                | Self::InviteUnreadMember
                | Self::InviteMemberWithoutToken
        )
    }
}

/// Whether the admin has left the change out, or Bitbucket shows that it is not needed.
fn reason_not_to_send(
    address: &Address,
    member: Option<&Account>,
    current: Access,
    change: &Change,
    known: &Snapshot,
) -> Option<LeftOutReason> {
    if change.is_left_out {
        return Some(LeftOutReason::ByAdmin);
    }
    match &change.target {
        Target::Repository(repository) => {
            let highest = known.effective_access(repository, member?).level().max(current.level());
            match highest.filter(|highest| *highest >= change.permission) {
                Some(highest) if change.conflict.is_empty() => {
                    Some(LeftOutReason::HasAccess(highest))
                }
                _ => member?.is_admin(&known.own_accounts).then_some(LeftOutReason::OwnAccount),
            }
        }
        Target::Group(group) => {
            if member.is_some_and(|member| known.is_in_group(group, member) == Some(true)) {
                return Some(LeftOutReason::InGroup);
            }
            known.invitation_to(group, address).map(|_| LeftOutReason::InvitedToGroup)
        }
        _ => None,
    }
}

/// Finds the record that prevents sending again. One in an unfinished batch cannot be overruled.
fn sent_record(
    address: &Address,
    target: Target,
    choices: &Choices,
    at: ReviewContext,
) -> Option<Arc<Record>> {
    let sent_record = at.past.sent_records.get(&(PersonKey::Address(address.clone()), target));
    let sent_record = sent_record.filter(|sent_record| still_stands(sent_record, at.snapshot))?;
    let is_repeated = choices.repeat_until.is_some_and(|until| sent_record.updated_at <= until);
    (sent_record.status().is_open() || !is_repeated).then(|| sent_record.clone())
}

fn action(
    address: &Address,
    member: Option<&Account>,
    current: Access,
    repository: &Repository,
    choices: &Choices,
    at: ReviewContext,
) -> Action {
    let workspace = &repository.workspace;
    match (choices.routes.of(workspace), member.filter(|member| member.key().is_some()), current) {
        (Route::Bitbucket, None, _) => Action::Invite,
        (Route::Bitbucket, ..) if !at.abilities.can_grant => Action::InviteMemberWithoutToken,
        (Route::Bitbucket, ..) if choices.mail_members => Action::InviteMember,
        (Route::Bitbucket, Some(_), Access::Unknown) => Action::InviteUnreadMember,
        (Route::Organisation, ..) if !at.abilities.can_grant => {
            Action::LeaveOut(LeftOutReason::NeedsApiToken)
        }
        (Route::Organisation, None, _) => {
            let organisation = Target::Organisation(workspace.clone());
            Action::InviteToOrganisation {
                invited: sent_record(address, organisation, choices, at),
            }
        }
        (Route::Organisation, Some(_), Access::Unknown) => {
            Action::LeaveOut(LeftOutReason::PermissionUnreadable)
        }
        (_, Some(member), _) => Action::Grant { account: member.clone() },
    }
}

/// Bitbucket's route for adding someone to a group takes only a uuid.
fn group_action(member: Option<&Account>, choices: &Choices, at: ReviewContext) -> Action {
    match member.filter(|member| member.uuid.is_some() && at.abilities.can_invite_to_groups) {
        Some(member) if !choices.mail_members && !member.is_admin(&at.snapshot.own_accounts) => {
            Action::Grant { account: member.clone() }
        }
        Some(_) => Action::InviteMember,
        None => Action::Invite,
    }
}

fn failure(
    address: &Address,
    change: &Change,
    action: &Action,
    at: ReviewContext,
) -> Option<ExpectedError> {
    if look_alike(address.as_str()).is_some() {
        return Some(ExpectedError::LookAlike);
    }
    let adds_to_group =
        matches!((action, &change.target), (Action::Grant { .. }, Target::Group(_)));
    if (action.is_invitation() || adds_to_group)
        && at.snapshot.seems_managed(change.target.workspace())
    {
        return Some(ExpectedError::ManagedWorkspace);
    }
    let Some(repository) = change.target.repository() else {
        let is_refused = action.is_invitation() && !at.abilities.can_invite_to_groups;
        return is_refused.then_some(ExpectedError::CannotInviteToGroups);
    };
    match at.snapshot.visibility.get(repository)? {
        Visibility::Missing => Some(ExpectedError::Missing),
        Visibility::Public if action.is_invitation() && change.permission == Permission::Read => {
            Some(ExpectedError::ReadOnPublic)
        }
        _ => None,
    }
}
