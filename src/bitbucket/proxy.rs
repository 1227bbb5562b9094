//! The way to the proxy. No credential takes it until the proxy has answered as itself.

use std::sync::{Arc, Mutex};

use super::credentials::Credentials;
use super::error::ClientError;
use super::health::Health;
use super::reply::Reply;
use super::request::{self, Request};
use super::transport::Transport;
use crate::domain::Millis;
use crate::domain::outcome::{Cause, Outcome};

/// A write goes out only if the proxy was heard from this recently. A failed `fetch` does not say
/// whether the request left, so asking first is what turns most "Unknown"s into "nothing was sent".
const FRESH: Millis = 1_000;

type HealthListener = Box<dyn Fn(&Result<Health, Outcome>) + Send + Sync>;

pub struct Proxy {
    pub transport: Arc<dyn Transport>,
    on_check: HealthListener,
    /// What it last said of itself, and when it was last heard. `None` after any doubt.
    contact: Mutex<Option<(Health, Millis)>>,
}

impl Proxy {
    pub fn new(transport: Arc<dyn Transport>, on_check: HealthListener) -> Self {
        Self { transport, on_check, contact: Mutex::new(None) }
    }

    pub async fn check(&self) -> Result<Health, Outcome> {
        let request = request::health();
        let health = match self.transport.send(&request, &[]).await {
            Some(reply) => Health::read(&reply),
            None if self.transport.is_answered(&request).await => {
                Err(Outcome::failed(Cause::ProxyRefusesPanel))
            }
            None => Err(Outcome::failed(Cause::ProxyDown)),
        };
        self.note_contact(health.clone().ok());
        (self.on_check)(&health);
        health
    }

    /// What the proxy said of itself, asking only if that is not known.
    pub async fn health(&self) -> Result<Health, ClientError> {
        self.health_within(Millis::MAX).await
    }

    pub async fn send(
        &self,
        request: &Request,
        credentials: &Credentials,
    ) -> Result<Reply, ClientError> {
        let health = match request.method {
            "GET" => self.health().await?,
            _ if self.transport.is_online() => self.health_within(FRESH).await?,
            _ => self.check().await.map_err(ClientError::Proxy)?,
        };
        let headers = [("Authorization", credentials.authorization())];
        let reply = self.transport.send(request, &headers).await;
        // A gateway's 5xx may mean that the proxy behind it has gone.
        let is_heard =
            reply.as_ref().is_some_and(|reply| reply.status < 500 || reply.proxy_error.is_some());
        self.note_contact(is_heard.then_some(health));
        let reply = reply.ok_or(ClientError::NoReply)?;
        Ok(Reply { body: credentials.redact(&reply.body), ..reply })
    }

    async fn health_within(&self, age: Millis) -> Result<Health, ClientError> {
        let contact = self.contact.lock().unwrap().clone();
        match contact {
            Some((health, heard_at)) if self.transport.now().abs_diff(heard_at) <= age => {
                Ok(health)
            }
            _ => self.check().await.map_err(ClientError::Proxy),
        }
    }

    fn note_contact(&self, health: Option<Health>) {
        *self.contact.lock().unwrap() = health.map(|health| (health, self.transport.now()));
    }
}
