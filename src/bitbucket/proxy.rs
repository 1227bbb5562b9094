//! Sends requests to the proxy. No credential is sent until the proxy has identified itself, and a
//! reply counts only if it provably came from the proxy: a gateway's sign-in page is a 200 too.

use std::sync::{Arc, Mutex};

use super::auth::credentials::Credentials;
use super::transport::Transport;
use super::wire::error::ClientError;
use super::wire::health::Health;
use super::wire::reply::{REQUEST_ID, Reply};
use super::wire::request::{self, Request};
use crate::domain::Millis;
use crate::domain::history::outcome::{ErrorCause, Outcome};

/// A write goes out only if the proxy was heard from this recently. A failed `fetch` does not say
/// whether the request left, so checking first turns most "Unknown"s into "nothing was sent".
const FRESH: Millis = 1_000;

type HealthListener = Box<dyn Fn(&Result<Health, Outcome>) + Send + Sync>;

pub struct Proxy {
    pub transport: Arc<dyn Transport>,
    on_check: HealthListener,
    /// The proxy's last health report, and when it last replied. Any doubtful reply clears this.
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
                Err(Outcome::failed(ErrorCause::ProxyDownOrRefusing))
            }
            None => Err(Outcome::failed(ErrorCause::ProxyDown)),
        };
        self.note_contact(health.clone().ok());
        (self.on_check)(&health);
        health
    }

    /// The proxy's health report, which is fetched only if none is remembered.
    pub async fn health(&self) -> Result<Health, ClientError> {
        self.health_within(Millis::MAX).await
    }

    pub async fn send(
        &self,
        request: &Request,
        credentials: Option<&Credentials>,
    ) -> Result<Reply, ClientError> {
        let health = self.prepare(request).await?;
        self.send_prepared(request, credentials, health).await
    }

    /// Makes sure that the proxy is there, and that the hourly limit has room.
    pub async fn prepare(&self, request: &Request) -> Result<Health, ClientError> {
        let health = if request.is_read() {
            self.health().await?
        } else if self.transport.is_online() {
            self.health_within(FRESH).await?
        } else {
            self.check().await.map_err(ClientError::NotSent)?
        };
        if request.counts_hourly()
            && let Err(free_at) = self.transport.reserve_hourly()
        {
            let wait = free_at.saturating_sub(self.transport.now());
            return Err(ClientError::HourlyLimit { wait });
        }
        Ok(health)
    }

    /// `health` is what [`Self::prepare`] returned for this request.
    pub async fn send_prepared(
        &self,
        request: &Request,
        credentials: Option<&Credentials>,
        health: Health,
    ) -> Result<Reply, ClientError> {
        // The id also lets the proxy drop a copy that the browser sends by itself.
        let id = health.takes_request_ids.then(|| self.transport.random_id());
        let mut headers = Vec::new();
        headers
            .extend(credentials.map(|credentials| ("Authorization", credentials.authorization())));
        headers.extend(id.clone().map(|id| (REQUEST_ID, id)));
        let Some(mut reply) = self.transport.send(request, &headers).await else {
            self.note_contact(None);
            return Err(ClientError::NoReply);
        };
        if let Some(credentials) = credentials {
            reply.body = credentials.redact(&reply.body);
            reply.signed_with = Some(credentials.kind());
        }
        let is_from_proxy = match id {
            Some(_) => reply.request_id == id,
            None => self.is_from_proxy_without_id(request, &reply).await,
        };
        // A proxy that is being stopped calls itself busy, and its port is about to close.
        let is_up = is_from_proxy && reply.proxy_error.as_deref() != Some("busy");
        self.note_contact(is_up.then_some(health));
        if is_from_proxy { Ok(reply) } else { Err(ClientError::NotFromProxy(reply.into())) }
    }

    /// Checks a reply of the proxy's first release, which echoes no id. The reply must have the
    /// proxy's headers, and after a successful write the proxy must still identify itself.
    async fn is_from_proxy_without_id(&self, request: &Request, reply: &Reply) -> bool {
        let reports_a_change = !request.is_read() && reply.is_success();
        reply.has_proxy_headers && (!reports_a_change || self.check().await.is_ok())
    }

    async fn health_within(&self, age: Millis) -> Result<Health, ClientError> {
        let contact = self.contact.lock().unwrap().clone();
        match contact {
            Some((health, heard_at)) if self.transport.now().abs_diff(heard_at) <= age => {
                Ok(health)
            }
            _ => self.check().await.map_err(ClientError::NotSent),
        }
    }

    fn note_contact(&self, health: Option<Health>) {
        *self.contact.lock().unwrap() = health.map(|health| (health, self.transport.now()));
    }
}
