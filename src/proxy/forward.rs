//! Passes one request on and brings its reply back, within limits and with listed headers only.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bytes::Bytes;
use http_body_util::Full;
use hyper::body::Incoming;
use hyper::header::{self, HeaderMap, HeaderValue};
use hyper::http::request::Parts;
use hyper::{Method, StatusCode, Uri};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::timeout_at;

use super::body;
use super::config::Config;
use super::connection::Connection;
use super::error::Error;
use super::message::{Reply, Request, Response, UpstreamRequest};
use super::oauth::OAuthClient;
use super::recent_writes::{RecentWrites, WriteAttempt};
use super::request_id::RequestId;
use super::routes::{Route, Service};
use super::upstream::Upstream;

const USER_AGENT: &str = concat!("invites-proxy/", env!("CARGO_PKG_VERSION"));

pub struct Forwarder {
    pub recent_writes: RecentWrites,
    bitbucket: Upstream,
    organisation: Option<Upstream>,
    oauth: Option<(Upstream, OAuthClient)>,
    permits: Arc<Semaphore>,
    client_timeout: Duration,
    upstream_timeout: Duration,
}

impl Forwarder {
    pub fn new(config: &Config) -> Result<Self, String> {
        let upstream = |url: &Uri| Upstream::new(url, config.upstream_timeout / 3);
        let oauth = match &config.oauth_client {
            Some(oauth_client) => Some((upstream(&config.oauth_upstream)?, oauth_client.clone())),
            None => None,
        };
        Ok(Self {
            recent_writes: RecentWrites::default(),
            bitbucket: upstream(&config.upstream)?,
            organisation: config.org_upstream.as_ref().map(upstream).transpose()?,
            oauth,
            permits: Arc::new(Semaphore::new(config.max_requests)),
            client_timeout: config.client_timeout,
            upstream_timeout: config.upstream_timeout,
        })
    }

    /// From now on nothing new is forwarded. A resend still gets the answer to its first copy.
    pub fn stop(&self) {
        self.permits.close();
    }

    pub fn is_stopping(&self) -> bool {
        self.permits.is_closed()
    }

    /// Each request in flight holds a reference to the permits.
    pub fn is_idle(&self) -> bool {
        Arc::strong_count(&self.permits) == 1
    }

    pub async fn forward(
        &self,
        route: &Route,
        target: String,
        request: Request,
        id: Option<&RequestId>,
        connection: &Connection,
    ) -> Result<Response, Error> {
        let (head, body) = request.into_parts();
        let (upstream, oauth_client) = self.upstream_for(route, &head.headers)?;
        let may_be_resent = route.is_write && (id.is_some() || is_from_browser(&head.headers));
        // The body is read first, so that a slow sender holds no permit.
        let body = body::read_request(body, self.client_timeout).await.map_err(|error| {
            // The error would say that nothing was forwarded, which is untrue of a resend.
            let is_resend = id.is_some_and(|id| self.recent_writes.contains(id));
            if is_resend { Error::RequestIdReused } else { error }
        })?;
        let mut request = upstream_request(head, target, body)?;

        let reply = if let Some(oauth_client) = oauth_client {
            oauth_client.sign(&mut request)?;
            let mut reply = self.send(upstream, request, connection).await?;
            oauth_client.redact(&mut reply);
            reply
        } else if may_be_resent {
            self.send_once(upstream, request, id, connection).await?
        } else {
            self.send(upstream, request, connection).await?
        };
        Ok(reply.map(Full::new))
    }

    fn upstream_for(
        &self,
        route: &Route,
        headers: &HeaderMap,
    ) -> Result<(&Upstream, Option<&OAuthClient>), Error> {
        match route.service {
            Service::Bitbucket => Ok((&self.bitbucket, None)),
            Service::OAuth => {
                let (upstream, oauth_client) = self.oauth.as_ref().ok_or(Error::OAuthOff)?;
                Ok((upstream, Some(oauth_client)))
            }
            Service::Organisation => {
                let upstream = self.organisation.as_ref().ok_or(Error::OrgInvitesOff)?;
                // Basic auth can only carry a Bitbucket token, which must not go to another host.
                if !headers.get(header::AUTHORIZATION).is_none_or(is_bearer) {
                    return Err(Error::WrongCredential);
                }
                Ok((upstream, None))
            }
        }
    }

    async fn send_once(
        &self,
        upstream: &Upstream,
        request: UpstreamRequest,
        id: Option<&RequestId>,
        connection: &Connection,
    ) -> Result<Reply, Error> {
        match self.recent_writes.register(id, &request, connection.status(), Instant::now())? {
            WriteAttempt::First(first) => {
                let result = self.send(upstream, request, connection).await;
                first.finish(&result, Instant::now());
                result
            }
            WriteAttempt::Resend(resend) => {
                // A resend holds no permit, so only a deadline limits how many can wait.
                connection.deadline.allow(self.upstream_timeout + self.client_timeout);
                resend.first_answer().await
            }
        }
    }

    async fn send(
        &self,
        upstream: &Upstream,
        request: UpstreamRequest,
        connection: &Connection,
    ) -> Result<Reply, Error> {
        let permit = self
            .permits
            .clone()
            .try_acquire_owned()
            .map_err(|_| if self.is_stopping() { Error::Stopping } else { Error::Busy })?;
        connection.deadline.suspend();
        let end = tokio::time::Instant::now() + self.upstream_timeout;
        let reply =
            timeout_at(end, upstream.send(request)).await.map_err(|_| Error::ReplyTimeout)??;
        let status = reply.status();
        timeout_at(end, relay(reply, permit)).await.unwrap_or(Err(Error::ReplyUnreadable(status)))
    }
}

/// Only a browser resends by itself. Whatever a script repeats, it means to repeat.
fn is_from_browser(headers: &HeaderMap) -> bool {
    let is_browser = |agent: &HeaderValue| agent.as_bytes().starts_with(b"Mozilla/");
    headers.contains_key(header::ORIGIN) && headers.get(header::USER_AGENT).is_some_and(is_browser)
}

fn is_bearer(authorization: &HeaderValue) -> bool {
    let scheme = authorization.as_bytes().get(..7);
    scheme.is_some_and(|scheme| scheme.eq_ignore_ascii_case(b"bearer "))
}

fn upstream_request(head: Parts, target: String, body: Bytes) -> Result<UpstreamRequest, Error> {
    let mut request =
        UpstreamRequest::new(if head.method == Method::GET { Bytes::new() } else { body });
    *request.method_mut() = head.method;
    *request.uri_mut() = target.try_into().map_err(|_| Error::Query)?;
    *request.headers_mut() =
        copy(&head.headers, |name| matches!(name, "authorization" | "content-type" | "accept"));
    request.headers_mut().insert(header::USER_AGENT, HeaderValue::from_static(USER_AGENT));
    Ok(request)
}

async fn relay(
    reply: hyper::Response<Incoming>,
    permit: OwnedSemaphorePermit,
) -> Result<Reply, Error> {
    let (head, body) = reply.into_parts();
    let status = head.status;
    // A browser reacts to a 408 or a 421 by sending the request again by itself.
    let causes_resend =
        matches!(status, StatusCode::REQUEST_TIMEOUT | StatusCode::MISDIRECTED_REQUEST);
    if status.is_redirection() || status.is_informational() || causes_resend {
        return Err(Error::NotRelayed(status));
    }
    let body = body::read_reply(body, permit).await.ok_or(Error::ReplyUnreadable(status))?;

    let mut reply = Reply::new(body);
    *reply.status_mut() = status;
    *reply.headers_mut() = copy(&head.headers, |name| {
        matches!(name, "retry-after" | "x-oauth-scopes") || name.starts_with("x-ratelimit-")
    });
    let is_json = head
        .headers
        .get(header::CONTENT_TYPE)
        .is_some_and(|value| value.as_bytes().starts_with(b"application/json"));
    let content_type = if is_json { "application/json" } else { "text/plain; charset=utf-8" };
    reply.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(content_type));
    Ok(reply)
}

fn copy(headers: &HeaderMap, is_listed: fn(&str) -> bool) -> HeaderMap {
    let mut copied = HeaderMap::with_capacity(8);
    for name in headers.keys().filter(|name| is_listed(name.as_str())) {
        copied.insert(name, headers[name].clone());
    }
    copied
}
