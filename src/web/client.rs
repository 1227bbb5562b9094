//! Talks to Bitbucket through the proxy, on behalf of one connection.

use leptos::prelude::*;
use serde_json::Value;

use super::browser::{fetch, time};
use crate::bitbucket::credentials::Credentials;
use crate::bitbucket::health::Health;
use crate::bitbucket::lookup::{self, GroupAccess, Membership, Page};
use crate::bitbucket::reply::Reply;
use crate::bitbucket::request::{self, OrganisationRequest, Request};
use crate::bitbucket::verdict;
use crate::domain::Millis;
use crate::domain::address::Address;
use crate::domain::outcome::{Cause, Outcome, Status};
use crate::domain::repository::{Repository, Workspace};
use crate::domain::review::Grants;

/// A write goes out only if the proxy was heard from this recently. A failed `fetch` does not say
/// whether the request left, so asking first is what turns most "Unknown"s into "nothing was sent".
const FRESH: Millis = 1_000;
const PAGE_LIMIT: usize = 200;

#[derive(Clone, Copy)]
pub struct Proxy {
    pub url: StoredValue<String>,
    /// `None` until it has been asked.
    pub health: RwSignal<Option<Result<Health, Outcome>>>,
    heard_at: StoredValue<Millis>,
}

#[derive(Clone)]
pub struct Client {
    pub proxy: Proxy,
    pub credentials: Credentials,
}

/// Why there is no useful reply.
#[derive(Clone, Debug)]
pub enum ClientError {
    /// Nothing was sent.
    Proxy(Outcome),
    NoReply,
    Refused(Reply),
    /// A 2xx that is not what the route should give.
    Unreadable,
}

impl Proxy {
    pub fn new(url: String) -> Self {
        Self {
            url: StoredValue::new(url),
            health: RwSignal::new(None),
            heard_at: StoredValue::new(0),
        }
    }

    pub async fn check(self) -> Result<Health, Outcome> {
        let url = format!("{}/healthz", self.url.get_value());
        let health = match fetch::get(&url).await {
            Some(reply) => Health::read(&reply),
            None if fetch::is_answering(&url).await => {
                Err(Outcome::failed(Cause::ProxyRefusesPanel))
            }
            None => Err(Outcome::failed(Cause::ProxyDown)),
        };
        self.heard_at.set_value(if health.is_ok() { time::now() } else { 0 });
        if self.health.with_untracked(|known| known.as_ref() != Some(&health)) {
            self.health.set(Some(health.clone()));
        }
        health
    }

    pub fn check_soon(self) {
        wasm_bindgen_futures::spawn_local(async move { drop(self.check().await) });
    }

    async fn send(
        self,
        request: &Request,
        credentials: &Credentials,
    ) -> Result<Reply, ClientError> {
        let heard_at = self.heard_at.get_value();
        let is_stale = time::now().abs_diff(heard_at) > FRESH || !window().navigator().on_line();
        if heard_at == 0 || request.method != "GET" && is_stale {
            self.check().await.map_err(ClientError::Proxy)?;
        }
        let reply = fetch::send(&self.url.get_value(), request, &credentials.authorization()).await;
        // A gateway's 5xx may mean that the proxy behind it has gone.
        let is_heard = reply.as_ref().is_some_and(|it| it.status < 500 || it.proxy_error.is_some());
        self.heard_at.set_value(if is_heard { time::now() } else { 0 });
        reply
            .map(|reply| Reply { body: credentials.redact(&reply.body), ..reply })
            .ok_or(ClientError::NoReply)
    }

    pub async fn send_to_organisation(
        self,
        request: &OrganisationRequest,
        key: &Credentials,
    ) -> Result<Reply, ClientError> {
        self.send(&request.0, key).await
    }
}

impl Client {
    pub async fn send(&self, request: &Request) -> Result<Reply, ClientError> {
        self.proxy.send(request, &self.credentials).await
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
        let health = self.proxy.health.get_untracked().and_then(Result::ok);
        Page::read(json, request, &health.ok_or(ClientError::Unreadable)?.upstream)
            .ok_or(ClientError::Unreadable)
    }

    /// A whole 2.0 list or none of it, since half a list of grants is a dangerous thing.
    async fn every_page(&self, mut request: Request) -> Result<Vec<Value>, ClientError> {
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
            all.iter().filter_map(lookup::membership).partition(|it| it.is_admin);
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

impl ClientError {
    pub fn status(&self) -> Option<u16> {
        match self {
            Self::Refused(reply) if reply.proxy_error.is_none() => Some(reply.status),
            _ => None,
        }
    }

    pub fn outcome(&self) -> Outcome {
        match self {
            Self::Proxy(outcome) => outcome.clone(),
            Self::NoReply => Outcome::unknown(Cause::ReplyLost),
            Self::Refused(reply) => verdict::failure(reply),
            Self::Unreadable => Outcome::from(Status::Failed).because(Cause::UnreadableReply),
        }
    }
}

impl std::fmt::Display for ClientError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.outcome().summary())
    }
}
