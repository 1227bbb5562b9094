//! The steps that change what a member has, other than giving them direct access. Each reads first, and
//! writes only if it finds what the admin confirmed. An error is that of a read, before which nothing
//! was changed.

use crate::bitbucket::client::Client;
use crate::bitbucket::read::access;
use crate::bitbucket::wire::call_result;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::request::{self, Request};
use crate::domain::access::account::{Access, Account};
use crate::domain::batch::CallResult;
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::history::record::Record;
use crate::domain::values::permission::{Permission, ProjectPermission};
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{Group, Project};

/// Sets direct access to `to` or, without that, removes it.
pub async fn alter_direct_access(
    client: &Client,
    record: &Record,
    repository: &Repository,
    confirmed: Permission,
    to: Option<Permission>,
) -> Result<CallResult, ClientError> {
    let nothing_there = || match to {
        None => Outcome::from(Status::NothingToRemove).into(),
        Some(_) => Outcome::failed(ErrorCause::GrantChanged).into(),
    };
    let Some(key) = &record.account_id else { return Ok(nothing_there()) };
    let own_accounts = own_accounts(client).await?;
    let Some(holder) = access::direct_of(client, repository, key).await? else {
        return Ok(nothing_there());
    };
    if holder.account.may_be_admin(&own_accounts) {
        return Ok(Outcome::failed(ErrorCause::OwnAccess).into());
    }
    let is_raised_further = to > Some(confirmed) && holder.access.level() > to;
    if holder.access.level() == to || is_raised_further {
        return Ok(Outcome::from(Status::AlreadyHasAccess).into());
    }
    if holder.access != Access::Level(confirmed) {
        return Ok(Outcome::failed(ErrorCause::GrantChanged).into());
    }

    let (request, done) = match to {
        Some(permission) => (request::grant(key, repository, permission), Status::Changed),
        None => (request::remove_grant(key, repository), Status::Removed),
    };
    client.recent_grants.lock().await.forget(repository);
    let reply = match client.send(&request).await {
        Ok(reply) => reply,
        Err(error) => return Ok(error.call_result_on_write()),
    };
    Ok(match (call_result::common_call_result(&reply), reply.status) {
        (None, 200..300) => Outcome::from(done).into(),
        (None, 404) if matches!(access::direct_of(client, repository, key).await, Ok(None)) => {
            nothing_there()
        }
        _ => call_result::grant(&reply, false),
    })
}

/// Puts the record's person into the group, or takes them out of it.
pub async fn set_group_membership(
    client: &Client,
    record: &Record,
    group: &Group,
    is_wanted: bool,
) -> Result<CallResult, ClientError> {
    let account = Account::of_record(record).ok_or(ClientError::Unreadable)?;
    let own_accounts = own_accounts(client).await?;
    let groups = access::groups(client, &group.workspace).await?;
    let details =
        groups.iter().find(|details| details.group == *group).ok_or(ClientError::Unreadable)?;
    let is_in = details.has(&account).ok_or(ClientError::Unreadable)?;
    let uuid = || account.uuid.as_deref().ok_or(ClientError::Unreadable);
    Ok(match (is_wanted, is_in) {
        (true, true) => Outcome::from(Status::AlreadyHasAccess).into(),
        (true, false) => {
            change_group(client, request::add_to_group(uuid()?, group), Status::Granted).await
        }
        (false, false) => Outcome::from(Status::NothingToRemove).into(),
        (false, true) if account.may_be_admin(&own_accounts) => {
            Outcome::failed(ErrorCause::OwnAccess).into()
        }
        (false, true) => {
            change_group(client, request::remove_from_group(uuid()?, group), Status::Removed).await
        }
    })
}

/// Gives the record's person `permission` on the project, or removes it if they have exactly that.
pub async fn set_project_access(
    client: &Client,
    record: &Record,
    project: &Project,
    permission: ProjectPermission,
    is_wanted: bool,
) -> Result<CallResult, ClientError> {
    let account = Account::of_record(record).ok_or(ClientError::Unreadable)?;
    let own_accounts = own_accounts(client).await?;
    let current = access::access_to_project(client, project)
        .await?
        .of(&account)
        .ok_or(ClientError::Unreadable)?;
    let (to, done) = match current {
        _ if is_wanted && current >= Some(permission) => {
            return Ok(Outcome::from(Status::AlreadyHasAccess).into());
        }
        _ if is_wanted => (Some(permission), Status::Granted),
        None => return Ok(Outcome::from(Status::NothingToRemove).into()),
        Some(_) if account.may_be_admin(&own_accounts) => {
            return Ok(Outcome::failed(ErrorCause::OwnAccess).into());
        }
        Some(current) if current != permission => {
            return Ok(Outcome::failed(ErrorCause::GrantChanged).into());
        }
        Some(_) => (None, Status::Removed),
    };
    let key = account.key().ok_or(ClientError::Unreadable)?;
    Ok(match client.send(&request::set_project_access(key, project, to)).await {
        Ok(reply) if reply.is_success() => Outcome::from(done).into(),
        Ok(reply) => call_result::grant(&reply, false),
        Err(error) => error.call_result_on_write(),
    })
}

pub async fn revoke(
    client: &Client,
    record: &Record,
    workspace: &Workspace,
) -> Result<CallResult, ClientError> {
    let open = access::invitations(client, workspace).await?;
    let Some(invitation) = open.iter().find(|invitation| invitation.address == record.address)
    else {
        return Ok(Outcome::from(Status::NothingToRemove).because(ErrorCause::NotOpen).into());
    };
    if invitation.revocation(workspace) != record.step {
        return Ok(Outcome::failed(ErrorCause::GrantChanged).into());
    }
    Ok(change_group(client, request::revoke(&record.address, workspace), Status::Revoked).await)
}

async fn change_group(client: &Client, request: Request, done: Status) -> CallResult {
    match client.send(&request).await {
        Ok(reply) => call_result::group_change(&reply, done),
        Err(error) => error.call_result_on_write(),
    }
}

/// Another admin may have resumed the batch, so the confirmation's own check is not enough. The list
/// is empty if Bitbucket will not say whose the credentials are.
async fn own_accounts(client: &Client) -> Result<Vec<Account>, ClientError> {
    match access::own_accounts(client).await {
        Err(error) if !error.will_repeat() => Ok(Vec::new()),
        answer => answer,
    }
}
