//! Performs one call of a batch: the requests behind each kind of step.

use std::sync::Arc;

use super::access_change::{alter_direct_access, revoke, set_group_membership, set_project_access};
use super::organisation::{self, OrganisationClient};
use crate::bitbucket::auth::credentials::{CredentialKind, Credentials};
use crate::bitbucket::client::Client;
use crate::bitbucket::read::access;
use crate::bitbucket::wire::call_result;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::reply::Reply;
use crate::bitbucket::wire::request::{self, Request};
use crate::domain::access::account::{Access, Account};
use crate::domain::batch::{CallResult, CredentialStatus};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::history::record::Record;
use crate::domain::history::step::{Organisation, Step};
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;

#[derive(Clone)]
pub struct StepExecutor {
    client: Client,
    organisation_key: Option<Credentials>,
}

impl StepExecutor {
    pub fn new(client: Client, organisation_key: Option<Credentials>) -> Self {
        Self { client, organisation_key }
    }

    /// Performs one call. `records` holds one change, or several invitations to one organisation.
    pub async fn execute(&self, records: &[Arc<Record>]) -> CallResult {
        let record = &records[0];
        match &record.step {
            Step::RepositoryInvitation { repository, permission } => {
                self.invite(request::invite(&record.address, repository, *permission)).await
            }
            Step::GroupInvitation(group) => {
                self.invite(request::invite_to_group(&record.address, group)).await
            }
            Step::DirectGrant { repository, permission, newcomer } => {
                self.change_access(self.grant(record, repository, *permission, *newcomer)).await
            }
            Step::OrganisationInvitation(organisation) => {
                self.invite_to_organisation(records, organisation).await
            }
            Step::AccessRemoval { repository, permission, .. } => {
                self.change_access(alter_direct_access(
                    &self.client,
                    record,
                    repository,
                    *permission,
                    None,
                ))
                .await
            }
            Step::PermissionChange { repository, from, to } => {
                self.change_access(alter_direct_access(
                    &self.client,
                    record,
                    repository,
                    *from,
                    Some(*to),
                ))
                .await
            }
            Step::Revocation { workspace, .. } => {
                self.settle_group_step(record, revoke(&self.client, record, workspace).await).await
            }
            Step::GroupAddition(group) | Step::GroupRemoval(group) => {
                let result = set_group_membership(
                    &self.client,
                    record,
                    group,
                    !record.step.reduces_access(),
                )
                .await;
                self.settle_group_step(record, result).await
            }
            Step::ProjectGrant { project, permission }
            | Step::ProjectRemoval { project, permission } => {
                let is_wanted = !record.step.reduces_access();
                self.change_access(set_project_access(
                    &self.client,
                    record,
                    project,
                    *permission,
                    is_wanted,
                ))
                .await
            }
            Step::Stop(_) => Outcome::from(Status::Stopped).into(),
        }
    }

    async fn settle_group_step(
        &self,
        record: &Record,
        result: Result<CallResult, ClientError>,
    ) -> CallResult {
        // Every 1.0 write is signed alike, so any of them names the credential that was used.
        let write = request::revoke(&record.address, record.step.target().workspace());
        explain_denial(result.unwrap_or_else(before_write), &self.client.signer_of(&write)).await
    }

    async fn invite(&self, request: Request) -> CallResult {
        let call_result = judge(self.client.send(&request).await, 1, call_result::invitation);
        explain_denial(call_result, &self.client.signer_of(&request)).await
    }

    /// Runs a step that reads and then writes with the API token. An `Err` is a failed read.
    async fn change_access(
        &self,
        step: impl Future<Output = Result<CallResult, ClientError>>,
    ) -> CallResult {
        let api_token = self.client.only(CredentialKind::ApiToken);
        if api_token.logins().is_empty() {
            return before_write(self.client.missing_credential());
        }
        explain_denial(step.await.unwrap_or_else(before_write), &api_token).await
    }

    /// Gives access. The PUT could lower a permission, so the current one is read again first.
    async fn grant(
        &self,
        record: &Record,
        repository: &Repository,
        permission: Permission,
        newcomer: bool,
    ) -> Result<CallResult, ClientError> {
        let Some(account_id) = self.account_id(record, repository).await? else {
            return Ok(Outcome::from(Status::Waiting).into());
        };
        if recent_grant(&self.client, repository, &account_id).await? >= Some(permission) {
            return Ok(Outcome::from(Status::AlreadyHasAccess).into());
        }
        let reply = self.client.send(&request::grant(&account_id, repository, permission)).await;
        Ok(judge(reply, 1, |reply| call_result::grant(reply, newcomer)))
    }

    async fn account_id(
        &self,
        record: &Record,
        repository: &Repository,
    ) -> Result<Option<String>, ClientError> {
        if record.account_id.is_some() {
            return Ok(record.account_id.clone());
        }
        let address = std::slice::from_ref(&record.address);
        let members = access::members(&self.client, &repository.workspace, address, false).await?;
        Ok(members.get(&record.address).and_then(Account::key).cloned())
    }

    async fn invite_to_organisation(
        &self,
        records: &[Arc<Record>],
        organisation: &Organisation,
    ) -> CallResult {
        // A seat is wasted if no API token can then give access, as is the case after Disconnect.
        if self.client.only(CredentialKind::ApiToken).logins().is_empty() {
            return judge(
                Err(self.client.missing_credential()),
                records.len(),
                call_result::invitation,
            );
        }
        let Some(key) = &self.organisation_key else {
            return CallResult::KeyRefused(Outcome::failed(ErrorCause::OrganisationKey));
        };
        let addresses: Vec<_> = records.iter().map(|record| &record.address).collect();
        let request = request::invite_to_organisation(&addresses, organisation);
        let client = OrganisationClient { proxy: self.client.proxy.clone(), key: key.clone() };
        let read = |reply: &Reply| organisation::invitation_call_result(reply, &addresses);
        judge(client.send(&request).await, addresses.len(), read)
    }
}

/// After a 401, asks `/2.0/user` with the same credential to learn why it was refused.
async fn explain_denial(call_result: CallResult, signer: &Client) -> CallResult {
    let (CallResult::Denied(outcome, CredentialStatus::Unclear), Some(login)) =
        (&call_result, signer.logins().pop())
    else {
        return call_result;
    };
    let status =
        signer.json(&request::user()).await.map_or_else(|error| error.status(), |_| Some(200));
    call_result::denial(outcome.clone(), status, login.identity.is_some(), &login.credentials)
}

/// The result of a write that was made for one or more changes. An error applies to them all.
pub fn judge(
    reply: Result<Reply, ClientError>,
    changes: usize,
    read: impl Fn(&Reply) -> CallResult,
) -> CallResult {
    let call_result = match reply {
        Ok(reply) => return read(&reply),
        Err(error) => error.call_result_on_write(),
    };
    match call_result {
        CallResult::Settled(mut one) => CallResult::Settled(vec![one.remove(0); changes]),
        call_result => call_result,
    }
}

/// The result of a step whose read failed, so that its write was never made.
pub fn before_write(error: ClientError) -> CallResult {
    error.call_result_if_unsent().unwrap_or_else(|| match error {
        ClientError::Refused(reply) => call_result::before_grant(&reply),
        ClientError::NotWorkspaceAdmin => error.outcome().into(),
        ClientError::NotFromProxy(_) => {
            CallResult::Unreached(Outcome::failed(ErrorCause::ProxyMissing))
        }
        _ => Outcome::failed(ErrorCause::PermissionUnreadable).into(),
    })
}

/// The direct access of the account that `key` names, as it was at most ten seconds ago.
pub async fn recent_grant(
    client: &Client,
    repository: &Repository,
    key: &str,
) -> Result<Option<Permission>, ClientError> {
    let (mut recent, account) = (client.recent_grants.lock().await, Account::from_key(key));
    let access = match recent.take(repository, key, client.now()) {
        Some(grants) => grants.access_of(&account),
        None => {
            let grants = access::direct(client, repository).await?;
            let access = grants.access_of(&account);
            recent.insert(repository.clone(), key, grants, client.now());
            access
        }
    };
    if access != Access::Unknown {
        return Ok(access.level());
    }
    // The list may name people only by their other kind of id.
    Ok(access::direct_of(client, repository, key).await?.and_then(|holder| holder.access.level()))
}
