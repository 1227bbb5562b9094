//! What one change will do.

use std::sync::Arc;

use super::circumstances::{Choices, Circumstances};
use super::routes::Route;
use crate::domain::access::account::{Access, Account};
use crate::domain::access::snapshot::Visibility;
use crate::domain::history::check::PriorAccess;
use crate::domain::history::record::{Record, Task};
use crate::domain::history::step::{Organisation, Step};
use crate::domain::invite::plan::{Change, Person};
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
        account_id: String,
        current: Option<Permission>,
    },
    /// Invite to the organisation, unless history shows that done, then give access.
    InviteToOrganisation {
        invited: Option<Arc<Record>>,
    },
    LeaveOut(LeftOutReason),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LeftOutReason {
    ByAdmin,
    Claimed(Arc<Record>),
    HasAccess(Permission),
    WouldFail,
    Conflict,
    /// The organisation route always ends in giving access, which needs an API token.
    NeedsApiToken,
    PermissionUnreadable,
    GroupsReadOnly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The address has a character that only looks like a Latin letter.
    LookAlike,
    Missing,
    ReadOnPublic,
    CannotInviteToGroups,
}

impl Assessment {
    pub fn of(person: &Person, change: &Change, choices: &Choices, at: Circumstances) -> Self {
        let left_out =
            |reason| Self { action: Action::LeaveOut(reason), failure: None, prior: None };
        if person.is_left_out || change.is_left_out {
            return left_out(LeftOutReason::ByAdmin);
        }
        if let Some(claim) = claim(&person.address, change.target.clone(), choices, at) {
            return left_out(LeftOutReason::Claimed(claim));
        }
        let route = choices.routes.of(change.target.workspace());
        let action = match change.target.repository() {
            _ if !change.conflict.is_empty() => Action::LeaveOut(LeftOutReason::Conflict),
            Some(repository) => action(&person.address, repository, change.permission, choices, at),
            None if route == Route::Organisation => Action::LeaveOut(LeftOutReason::GroupsReadOnly),
            None => Action::Invite,
        };
        match failure(&person.address, change, &action, at) {
            failure @ Some(_) if !change.is_insisted => {
                Self { failure, ..left_out(LeftOutReason::WouldFail) }
            }
            failure => Self {
                action,
                failure,
                prior: at.snapshot.prior_access(&person.address, &change.target),
            },
        }
    }

    pub fn is_sent(&self) -> bool {
        !matches!(self.action, Action::LeaveOut(_))
    }

    /// Whether the change needs no attention: the admin left it out, or there is nothing to do.
    pub fn is_settled(&self) -> bool {
        matches!(
            self.action,
            Action::LeaveOut(
                LeftOutReason::ByAdmin | LeftOutReason::Claimed(_) | LeftOutReason::HasAccess(_)
            )
        )
    }

    pub fn is_for_newcomer(&self) -> bool {
        matches!(self.action, Action::InviteToOrganisation { invited: None })
    }

    pub(super) fn task(&self, address: &Address, change: &Change) -> Option<Task> {
        let permission = change.permission;
        let grant = |repository, newcomer| Step::DirectGrant { repository, permission, newcomer };
        let (step, account_id) = match (&self.action, change.target.clone()) {
            (Action::LeaveOut(_), _) | (_, Target::Organisation(_) | Target::Workspace(_)) => {
                return None;
            }
            (_, Target::Group(group)) => (Step::GroupInvitation(group), None),
            (Action::Grant { account_id, .. }, Target::Repository(repository)) => {
                (grant(repository, false), Some(account_id.clone()))
            }
            (Action::InviteToOrganisation { invited }, Target::Repository(repository)) => {
                let account_id = invited.as_ref().and_then(|record| record.account_id.clone());
                (grant(repository, true), account_id)
            }
            (_, Target::Repository(repository)) => {
                (Step::RepositoryInvitation { repository, permission }, None)
            }
        };
        Some(Task { address: address.clone(), name: None, step, account_id, prior: self.prior })
    }

    /// The invitation to the organisation that must be sent before this change gives access.
    pub(super) fn organisation_invitation(
        &self,
        address: &Address,
        organisation: &Organisation,
    ) -> Task {
        let step = Step::OrganisationInvitation(organisation.clone());
        Task { address: address.clone(), name: None, step, account_id: None, prior: self.prior }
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

/// Finds the record that prevents sending again. One in an unfinished batch cannot be overruled.
fn claim(
    address: &Address,
    target: Target,
    choices: &Choices,
    at: Circumstances,
) -> Option<Arc<Record>> {
    let claim = at.claims.get(&(address.clone(), target))?;
    let is_repeated = choices.repeat_until.is_some_and(|until| claim.updated_at <= until);
    (claim.status().is_open() || !is_repeated).then(|| claim.clone())
}

fn action(
    address: &Address,
    repository: &Repository,
    permission: Permission,
    choices: &Choices,
    at: Circumstances,
) -> Action {
    let workspace = &repository.workspace;
    let member = at.snapshot.membership(workspace, address).account();
    let current =
        member.map_or(Access::Unknown, |member| at.snapshot.direct_access(repository, member));
    if let Some(current) = current.level().filter(|current| *current >= permission) {
        return Action::LeaveOut(LeftOutReason::HasAccess(current));
    }
    match (choices.routes.of(workspace), member.and_then(Account::key), current) {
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
        (_, Some(key), current) => {
            Action::Grant { account_id: key.clone(), current: current.level() }
        }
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
