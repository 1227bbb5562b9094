//! Passes one request on and brings its reply back, within limits and with listed headers only.

use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Incoming};
use hyper::header::{self, HeaderMap, HeaderName, HeaderValue};
use hyper::{StatusCode, Uri};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Instant, timeout, timeout_at};

use super::config::Config;
use super::error::Error;
use super::routes::{Route, Service};
use super::server::Deadline;
use super::upstream::Upstream;
use super::{Request, Response};

const BODY_LIMIT: usize = 64 * 1024;
const REPLY_LIMIT: usize = 4 * 1024 * 1024;
const USER_AGENT: &str = concat!("invites-proxy/", env!("CARGO_PKG_VERSION"));

pub struct Forwarder {
    bitbucket: Upstream,
    organisation: Option<Upstream>,
    places: Arc<Semaphore>,
    client_timeout: Duration,
    upstream_timeout: Duration,
}

impl Forwarder {
    pub fn new(config: &Config) -> Result<Self, String> {
        let upstream = |url: &Uri| Upstream::new(url, config.upstream_timeout / 3);
        Ok(Self {
            bitbucket: upstream(&config.upstream)?,
            organisation: config.org_upstream.as_ref().map(upstream).transpose()?,
            places: Arc::new(Semaphore::new(config.max_requests)),
            client_timeout: config.client_timeout,
            upstream_timeout: config.upstream_timeout,
        })
    }

    pub async fn forward(
        &self,
        route: &Route,
        target: String,
        request: Request,
        deadline: &Deadline,
    ) -> Result<Response, Error> {
        let (head, body) = request.into_parts();
        let upstream = self.upstream_for(route, &head.headers)?;
        // The body comes first, so that a slow sender holds no place.
        let body = self.read_body(body).await?;
        let place = self.places.clone().try_acquire_owned().map_err(|_| Error::Busy)?;

        let mut request =
            hyper::Request::new(Full::new(if route.method == "GET" { Bytes::new() } else { body }));
        *request.method_mut() = head.method;
        *request.headers_mut() =
            copy(&head.headers, |name| matches!(name, "authorization" | "content-type" | "accept"));
        request.headers_mut().insert(header::USER_AGENT, HeaderValue::from_static(USER_AGENT));

        deadline.suspend();
        let end = Instant::now() + self.upstream_timeout;
        let reply = timeout_at(end, upstream.send(target, request))
            .await
            .map_err(|_| Error::ReplyTimeout)??;
        let status = reply.status();
        timeout_at(end, relay(reply, place)).await.unwrap_or(Err(Error::ReplyUnreadable(status)))
    }

    fn upstream_for(&self, route: &Route, headers: &HeaderMap) -> Result<&Upstream, Error> {
        if route.service == Service::Bitbucket {
            return Ok(&self.bitbucket);
        }
        let upstream = self.organisation.as_ref().ok_or(Error::OrgInvitesOff)?;
        // Basic can only be a Bitbucket token, which must not go to another host.
        let is_bearer = |it: &HeaderValue| {
            it.as_bytes().get(..7).is_some_and(|it| it.eq_ignore_ascii_case(b"bearer "))
        };
        headers
            .get(header::AUTHORIZATION)
            .is_none_or(is_bearer)
            .then_some(upstream)
            .ok_or(Error::WrongCredential)
    }

    async fn read_body(&self, body: Incoming) -> Result<Bytes, Error> {
        if body.size_hint().lower() > BODY_LIMIT as u64 {
            return Err(Error::BodyTooLarge);
        }
        match timeout(self.client_timeout, read(body, BODY_LIMIT)).await {
            Ok(Ok(body)) => Ok(body.into()),
            Ok(Err(error)) if error.is::<LengthLimitError>() => Err(Error::BodyTooLarge),
            _ => Err(Error::BodyIncomplete),
        }
    }
}

async fn relay(
    reply: hyper::Response<Incoming>,
    place: OwnedSemaphorePermit,
) -> Result<Response, Error> {
    let (head, body) = reply.into_parts();
    let status = head.status;
    // A browser answers these two by sending the request again by itself.
    let invites_retry =
        matches!(status, StatusCode::REQUEST_TIMEOUT | StatusCode::MISDIRECTED_REQUEST);
    if status.is_redirection() || status.is_informational() || invites_retry {
        return Err(Error::NotRelayed(status));
    }
    if body.size_hint().lower() > REPLY_LIMIT as u64 {
        return Err(Error::ReplyUnreadable(status));
    }
    let body = read(body, REPLY_LIMIT).await.map_err(|_| Error::ReplyUnreadable(status))?;

    let mut response = Response::new(Full::new(Bytes::from_owner(Held { body, _place: place })));
    *response.status_mut() = status;
    *response.headers_mut() =
        copy(&head.headers, |name| name == "retry-after" || name.starts_with("x-ratelimit-"));
    let is_json = head
        .headers
        .get(header::CONTENT_TYPE)
        .is_some_and(|it| it.as_bytes().starts_with(b"application/json"));
    let content_type = if is_json { "application/json" } else { "text/plain; charset=utf-8" };
    response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(content_type));
    Ok(response)
}

/// Copies as it reads, so that a body sent in crumbs takes no more memory than its size.
async fn read(
    body: Incoming,
    limit: usize,
) -> Result<Vec<u8>, Box<dyn std::error::Error + Send + Sync>> {
    let (mut body, mut bytes) = (Limited::new(body, limit), Vec::new());
    while let Some(frame) = body.frame().await {
        bytes.extend_from_slice(frame?.data_ref().map_or(&[], |data| data));
    }
    Ok(bytes)
}

/// A reply keeps its place until it has been written, which bounds the memory that replies take.
struct Held {
    body: Vec<u8>,
    _place: OwnedSemaphorePermit,
}

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.body
    }
}

fn copy(headers: &HeaderMap, is_listed: fn(&str) -> bool) -> HeaderMap {
    let mut copied = HeaderMap::with_capacity(8);
    for name in headers.keys().filter(|name: &&HeaderName| is_listed(name.as_str())) {
        copied.insert(name, headers[name].clone());
    }
    copied
}
