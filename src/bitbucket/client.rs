//! Signs requests for one connection, and follows lists over their pages.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;

use super::credentials::Credentials;
use super::error::ClientError;
use super::lookup::{self, GroupAccess, Identity, Membership, Page};
use super::proxy::Proxy;
use super::reply::Reply;
use super::request::{self, Request};
use crate::domain::Millis;
use crate::domain::address::Address;
use crate::domain::outcome::{Cause, Outcome};
use crate::domain::repository::{Repository, Workspace};
use crate::domain::review::Grants;

const PAGE_LIMIT: usize = 200;

#[derive(Clone)]
pub struct Client {
    pub proxy: Arc<Proxy>,
    pub credentials: Credentials,
    /// Whether `/2.0/user` answered when the admin connected.
    pub is_identified: bool,
    writes: Arc<AtomicUsize>,
}

impl Client {
    pub fn new(proxy: Arc<Proxy>, credentials: Credentials, is_identified: bool) -> Self {
        Self { proxy, credentials, is_identified, writes: Arc::default() }
    }

    pub fn now(&self) -> Millis {
        self.proxy.transport.now()
    }

    /// Grows with every write, after which what was read before may no longer hold.
    pub fn writes(&self) -> usize {
        self.writes.load(Ordering::Relaxed)
    }

    pub async fn send(&self, request: &Request) -> Result<Reply, ClientError> {
        let reply = self.proxy.send(request, &self.credentials).await;
        if request.method != "GET" {
            self.writes.fetch_add(1, Ordering::Relaxed);
        }
        reply
    }

    /// Only a 401 is an error. A token may be able to invite and yet unable to read `/2.0/user`.
    pub async fn identify(&self) -> Result<Option<Identity>, Outcome> {
        match self.json(&request::user()).await {
            Ok(user) => Ok(lookup::identity(&user)),
            Err(error) if error.status() != Some(401) => Ok(None),
            Err(error) if self.credentials.looks_like_app_password() => {
                Err(error.outcome().because(Cause::AppPassword))
            }
            Err(error) => Err(error.outcome().because(Cause::CredentialsRefused)),
        }
    }

    /// The body of a 2xx; null if it is not JSON.
    pub async fn json(&self, request: &Request) -> Result<Value, ClientError> {
        let reply = self.send(request).await?;
        if reply.is_success() { Ok(reply.json()) } else { Err(ClientError::Refused(reply)) }
    }

    /// A 1.0 list, which is a bare array.
    pub async fn array(&self, request: &Request) -> Result<Vec<Value>, ClientError> {
        match self.json(request).await? {
            Value::Array(items) => Ok(items),
            _ => Err(ClientError::Unreadable),
        }
    }

    pub async fn page(&self, request: &Request) -> Result<Page, ClientError> {
        let json = self.json(request).await?;
        let upstream = self.proxy.health().await?.upstream;
        Page::read(json, request, &upstream).ok_or(ClientError::Unreadable)
    }

    /// A whole 2.0 list or none of it, since half a list of grants is a dangerous thing.
    pub async fn every_page(&self, mut request: Request) -> Result<Vec<Value>, ClientError> {
        let mut values = Vec::new();
        for _ in 0..PAGE_LIMIT {
            let page = self.page(&request).await?;
            values.extend(page.values);
            let Some(next) = page.next else { return Ok(values) };
            request = next;
        }
        Err(ClientError::Unreadable)
    }

    /// Those that the user administers come first.
    pub async fn workspaces(&self) -> Result<Vec<Membership>, ClientError> {
        let all = self.every_page(request::workspaces()).await?;
        let (mut own, others): (Vec<_>, Vec<_>) =
            all.iter().filter_map(lookup::membership).partition(|membership| membership.is_admin);
        own.extend(others);
        Ok(own)
    }

    /// Those of `addresses` that belong to members, each with its account id.
    pub async fn members(
        &self,
        workspace: &Workspace,
        addresses: &[Address],
    ) -> Result<Vec<(Address, String)>, ClientError> {
        let mut members = Vec::new();
        for request in request::members(workspace, addresses) {
            members.extend(self.every_page(request).await?.iter().filter_map(lookup::member));
        }
        Ok(members)
    }

    pub async fn grants(&self, repository: &Repository) -> Result<Grants, ClientError> {
        lookup::grants(&self.every_page(request::grants(repository)).await?)
            .ok_or(ClientError::Unreadable)
    }

    pub async fn groups(&self, workspace: &Workspace) -> Result<Vec<GroupAccess>, ClientError> {
        let groups = self.array(&request::groups(workspace)).await?;
        let privileges = self.array(&request::group_privileges(workspace)).await.ok();
        Ok(lookup::groups(workspace, &groups, privileges.as_deref()))
    }
}
