//! Performs one call of a batch: the requests behind each kind of step.

use std::collections::HashMap;
use std::sync::Arc;

use futures::lock::Mutex;

use super::client::Client;
use super::credentials::Credentials;
use super::error::ClientError;
use super::reply::Reply;
use super::{request, verdict};
use crate::domain::Millis;
use crate::domain::batch::{Settlement, Verdict};
use crate::domain::outcome::{Cause, Outcome, Status};
use crate::domain::permission::Permission;
use crate::domain::record::Record;
use crate::domain::repository::Repository;
use crate::domain::review::{Grants, current_permission};
use crate::domain::step::{Organisation, Step};

/// A repository's grants are read again after this long. Reading them for every grant would use up
/// Bitbucket's 1,000 requests an hour.
const GRANTS_FRESH: Millis = 10_000;

#[derive(Clone)]
pub struct StepExecutor {
    client: Client,
    organisation_key: Option<Credentials>,
    grants: Arc<Mutex<HashMap<Repository, (Millis, Grants)>>>,
}

impl StepExecutor {
    pub fn new(client: Client, organisation_key: Option<Credentials>) -> Self {
        Self { client, organisation_key, grants: Arc::default() }
    }

    /// `records` are those of one call: a single row, or several invitations to one organisation.
    pub async fn execute(&self, records: &[Arc<Record>]) -> Verdict {
        let record = &records[0];
        let verdict = match &record.step {
            Step::RepositoryInvitation { repository, permission } => {
                self.invite(request::invite(&record.address, repository, *permission)).await
            }
            Step::GroupInvitation(group) => {
                self.invite(request::invite_to_group(&record.address, group)).await
            }
            Step::DirectGrant { repository, permission, newcomer } => self
                .grant(record, repository, *permission, *newcomer)
                .await
                .unwrap_or_else(grant_not_made),
            Step::OrganisationInvitation(organisation) => self.enrol(records, organisation).await,
            Step::AccessRemoval { .. } => Outcome::from(Status::Cancelled).into(),
        };
        match verdict {
            Verdict::Denied(outcome, _) => self.explain_denial(outcome).await,
            verdict => verdict,
        }
    }

    async fn invite(&self, request: request::Request) -> Verdict {
        judge(self.client.send(&request).await, 1, verdict::invitation)
    }

    /// The PUT overwrites, so the current permission is read here, whatever the review saw.
    async fn grant(
        &self,
        record: &Record,
        repository: &Repository,
        permission: Permission,
        newcomer: bool,
    ) -> Result<Verdict, ClientError> {
        let Some(account_id) = self.account_id(record, repository).await? else {
            return Ok(Outcome::from(Status::Waiting).into());
        };
        if self.current_permission(repository, &account_id).await? >= Some(permission) {
            return Ok(Outcome::from(Status::AlreadyHasAccess).into());
        }
        let reply = self.client.send(&request::grant(&account_id, repository, permission)).await;
        Ok(judge(reply, 1, |reply| verdict::grant(reply, newcomer)))
    }

    async fn account_id(
        &self,
        record: &Record,
        repository: &Repository,
    ) -> Result<Option<String>, ClientError> {
        if record.account_id.is_some() {
            return Ok(record.account_id.clone());
        }
        let members = self
            .client
            .members(&repository.workspace, std::slice::from_ref(&record.address))
            .await?;
        Ok(members.into_iter().find(|(address, _)| *address == record.address).map(|(_, id)| id))
    }

    async fn current_permission(
        &self,
        repository: &Repository,
        account_id: &str,
    ) -> Result<Option<Permission>, ClientError> {
        let mut known = self.grants.lock().await;
        if known
            .get(repository)
            .is_none_or(|(read_at, _)| self.client.now().abs_diff(*read_at) > GRANTS_FRESH)
        {
            let grants = self.client.grants(repository).await?;
            known.insert(repository.clone(), (self.client.now(), grants));
        }
        current_permission(&known[repository].1, account_id).ok_or(ClientError::Unreadable)
    }

    async fn enrol(&self, records: &[Arc<Record>], organisation: &Organisation) -> Verdict {
        let Some(key) = &self.organisation_key else {
            return Verdict::KeyRefused(Outcome::failed(Cause::OrganisationKey));
        };
        let addresses: Vec<_> = records.iter().map(|record| &record.address).collect();
        let request = request::invite_to_organisation(&addresses, organisation);
        let reply = self.client.proxy.send(&request.0, key).await;
        judge(reply, addresses.len(), |reply| verdict::organisation_invitation(reply, &addresses))
    }

    async fn explain_denial(&self, outcome: Outcome) -> Verdict {
        let status = self
            .client
            .json(&request::user())
            .await
            .map_or_else(|error| error.status(), |_| Some(200));
        verdict::denial(outcome, status, self.client.is_identified, &self.client.credentials)
    }
}

fn judge(
    reply: Result<Reply, ClientError>,
    rows: usize,
    read: impl Fn(&Reply) -> Verdict,
) -> Verdict {
    match reply {
        Ok(reply) => read(&reply),
        Err(ClientError::Proxy(outcome)) => Verdict::Unreached(outcome),
        Err(error) => Verdict::Settled(vec![Settlement::from(error.outcome()); rows]),
    }
}

fn grant_not_made(error: ClientError) -> Verdict {
    match error {
        ClientError::Proxy(outcome) => Verdict::Unreached(outcome),
        ClientError::Refused(reply) => verdict::before_grant(&reply),
        ClientError::NoReply | ClientError::Unreadable => {
            Outcome::failed(Cause::PermissionUnreadable).into()
        }
    }
}
