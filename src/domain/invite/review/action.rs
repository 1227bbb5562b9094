//! What one change will do.

use std::sync::Arc;

use super::circumstances::{Choices, Circumstances};
use super::left_out::LeftOutReason;
use super::past::still_stands;
use super::routes::Route;
use crate::domain::access::account::{Access, Account};
use crate::domain::access::snapshot::Visibility;
use crate::domain::history::check::PriorAccess;
use crate::domain::history::key::PersonKey;
use crate::domain::history::record::{Record, RecordId, Task};
use crate::domain::history::step::{Organisation, Step};
use crate::domain::invite::decisions::ChangeId;
use crate::domain::invite::plan::{Change, PlannedPerson};
use crate::domain::values::address::Address;
use crate::domain::values::address_warning::look_alike;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assessment {
    pub action: Action,
    /// Why the change is expected to fail. It is then left out, unless the admin insists.
    pub failure: Option<Failure>,
    /// The person's direct access now, if they are known to have any.
    pub current: Option<Permission>,
    /// Whether the person has at least what the list gives, or an open invitation to just that.
    pub is_unchanged: bool,
    prior: Option<PriorAccess>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Invite,
    /// A member gets a mail because the admin prefers that.
    InviteMember,
    /// A member whose permission could not be read gets a mail, since giving access might lower it.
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
pub enum Failure {
    /// The address has a character that only looks like a Latin letter.
    LookAlike,
    Missing,
    ReadOnPublic,
    CannotInviteToGroups,
    /// A look-up suggests that the workspace is administered at admin.atlassian.com.
    ManagedWorkspace,
}

impl Assessment {
    pub fn of(
        person: &PlannedPerson,
        change: &Change,
        choices: &Choices,
        at: Circumstances,
    ) -> Self {
        let address = &person.address;
        let member = at.snapshot.membership(change.target.workspace(), address).account();
        let current = match member.zip(change.target.repository()) {
            Some((member, repository)) => at.snapshot.direct_access(repository, member),
            None => Access::Unknown,
        };
        let left_out = |reason: LeftOutReason| Self {
            is_unchanged: reason.leaves_nothing_to_do(change),
            action: Action::LeaveOut(reason),
            failure: None,
            current: current.level(),
            prior: None,
        };
        if person.is_left_out || change.is_left_out {
            return left_out(LeftOutReason::ByAdmin);
        }
        if let Some(reason) = reason_not_to_send(address, member, current, change, choices, at) {
            return left_out(reason);
        }
        let route = choices.routes.of(change.target.workspace());
        let action = match change.target.repository() {
            _ if !change.conflict.is_empty() => Action::LeaveOut(LeftOutReason::Conflict),
            Some(repository) => action(address, member, current, repository, choices, at),
            None if route == Route::Organisation => Action::LeaveOut(LeftOutReason::GroupsReadOnly),
            None => group_action(member, choices, at),
        };
        match failure(address, change, &action, at) {
            failure @ Some(_) if !change.is_insisted => {
                Self { failure, ..left_out(LeftOutReason::WouldFail) }
            }
            failure => Self {
                action,
                failure,
                current: current.level(),
                is_unchanged: false,
                prior: at.snapshot.prior_access(address, &change.target),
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

    /// What `Decision::GiveBack` needs to include `change`. Empty unless its access was taken away.
    pub fn inclusion(&self, change: &Change) -> Vec<(ChangeId, RecordId)> {
        let Action::LeaveOut(LeftOutReason::TakenAway(record)) = &self.action else {
            return Vec::new();
        };
        change.ids.iter().map(|id| (id.clone(), record.id.clone())).collect()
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

/// Whether Bitbucket shows that the change is not needed, or history that it is not wanted again.
fn reason_not_to_send(
    address: &Address,
    member: Option<&Account>,
    current: Access,
    change: &Change,
    choices: &Choices,
    at: Circumstances,
) -> Option<LeftOutReason> {
    let has_enough = current.level().filter(|current| *current >= change.permission);
    if let Some(current) = has_enough.filter(|_| change.conflict.is_empty()) {
        return Some(LeftOutReason::HasAccess(current));
    }
    let is_own = |member: &Account| member.is_admin(&at.snapshot.own_accounts);
    if change.target.repository().is_some() && member.is_some_and(is_own) {
        return Some(LeftOutReason::OwnAccount);
    }
    if let Target::Group(group) = &change.target {
        if member.is_some_and(|member| at.snapshot.is_in_group(group, member) == Some(true)) {
            return Some(LeftOutReason::InGroup);
        }
        if at.snapshot.invitation_to(group, address).is_some() {
            return Some(LeftOutReason::InvitedToGroup);
        }
    }
    let claim = claim(address, change.target.clone(), choices, at);
    let reduction = at.past.reduction(address, member, &change.target, change.permission);
    let departure = || at.past.departure(address, member, change.target.workspace(), at.snapshot);
    match reduction.or_else(|| departure().filter(|_| claim.is_none())) {
        Some(reduction) if change.undoes.as_ref() != Some(&reduction.id) => {
            Some(LeftOutReason::TakenAway(reduction.clone()))
        }
        // A member's earlier invitation is what gave them the access that was taken away.
        Some(_) if member.is_some() => None,
        _ => claim.map(LeftOutReason::Claimed),
    }
}

/// Finds the record that prevents sending again. One in an unfinished batch cannot be overruled.
fn claim(
    address: &Address,
    target: Target,
    choices: &Choices,
    at: Circumstances,
) -> Option<Arc<Record>> {
    let claim = at.past.claims.get(&(PersonKey::Address(address.clone()), target));
    let claim = claim.filter(|claim| still_stands(claim, at.snapshot))?;
    let is_repeated = choices.repeat_until.is_some_and(|until| claim.updated_at <= until);
    (claim.status().is_open() || !is_repeated).then(|| claim.clone())
}

fn action(
    address: &Address,
    member: Option<&Account>,
    current: Access,
    repository: &Repository,
    choices: &Choices,
    at: Circumstances,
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
            Action::InviteToOrganisation { invited: claim(address, organisation, choices, at) }
        }
        (Route::Organisation, Some(_), Access::Unknown) => {
            Action::LeaveOut(LeftOutReason::PermissionUnreadable)
        }
        (_, Some(member), _) => Action::Grant { account: member.clone() },
    }
}

/// Bitbucket's route for adding someone to a group takes only a uuid.
fn group_action(member: Option<&Account>, choices: &Choices, at: Circumstances) -> Action {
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
    at: Circumstances,
) -> Option<Failure> {
    if look_alike(address.as_str()).is_some() {
        return Some(Failure::LookAlike);
    }
    let adds_to_group =
        matches!((action, &change.target), (Action::Grant { .. }, Target::Group(_)));
    if (action.is_invitation() || adds_to_group)
        && at.snapshot.seems_managed(change.target.workspace())
    {
        return Some(Failure::ManagedWorkspace);
    }
    let Some(repository) = change.target.repository() else {
        let is_refused = action.is_invitation() && !at.abilities.can_invite_to_groups;
        return is_refused.then_some(Failure::CannotInviteToGroups);
    };
    match at.snapshot.visibility.get(repository)? {
        Visibility::Missing => Some(Failure::Missing),
        Visibility::Public if action.is_invitation() && change.permission == Permission::Read => {
            Some(Failure::ReadOnPublic)
        }
        _ => None,
    }
}
