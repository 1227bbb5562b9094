//! Decides what to do with one request, and adds the headers that every answer carries.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use hyper::header::{self, HeaderValue};
use hyper::{Method, Uri};
use serde_json::json;

use super::config::Config;
use super::connection::Connection;
use super::error::Error;
use super::forward::Forwarder;
use super::guards::{self, Guards};
use super::log::Log;
use super::message::{Request, Response};
use super::panel::Panel;
use super::request_id::{REQUEST_ID_HEADER, RequestId};
use super::routes;

/// For a second after each answer the panel writes without checking that the proxy is there. A write to
/// a closed port would end as Unknown, since a browser is not told why a request failed.
const QUIET: Duration = Duration::from_secs(3);

pub struct Proxy {
    guards: Guards,
    panel: Panel,
    pub forwarder: Forwarder,
    health: String,
    /// When a panel was last given reason to think that the proxy is up.
    last_answer: Mutex<Option<Instant>>,
    pub client_timeout: Duration,
    pub log: Log,
}

impl Proxy {
    pub fn new(config: Config) -> Result<Self, String> {
        Ok(Self {
            forwarder: Forwarder::new(&config)?,
            health: health(&config),
            last_answer: Mutex::default(),
            guards: config.guards,
            panel: config.panel,
            client_timeout: config.client_timeout,
            log: Log::start(),
        })
    }

    /// Whether the port can close without a panel sending a write to it.
    pub fn is_quiet(&self) -> bool {
        let last_answer = *self.last_answer.lock().unwrap_or_else(PoisonError::into_inner);
        self.forwarder.is_idle() && last_answer.is_none_or(|at| at.elapsed() > QUIET)
    }

    pub async fn handle(&self, request: Request, connection: &Connection) -> Response {
        let (started, method) = (Instant::now(), request.method().clone());
        let origin = self.guards.listed_origin(request.headers());
        let (mut route, was_serving) = ("-", !self.forwarder.is_stopping());
        let (answer, id) = match RequestId::of(request.headers()) {
            Ok(id) => (self.answer(request, id.as_ref(), connection, &mut route).await, id),
            Err(error) => (Err(error), None),
        };
        let mut response = answer.unwrap_or_else(Error::response);

        let headers = response.headers_mut();
        for (name, value) in [
            (header::CACHE_CONTROL, "no-store"),
            (
                header::CONTENT_SECURITY_POLICY,
                "default-src 'none'; frame-ancestors 'none'; sandbox",
            ),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
            (header::VARY, "origin"),
        ] {
            headers.entry(name).or_insert(HeaderValue::from_static(value));
        }
        if let Some(id) = id {
            headers.insert(REQUEST_ID_HEADER, id.into());
        }
        if let Some(origin) = origin {
            guards::allow_reading(headers, origin);
        }
        if was_serving {
            *self.last_answer.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
        }
        self.log.request(&method, route, &response, started.elapsed());
        response
    }

    /// Sets `route` to a fixed name for the log, so that no text from the request is logged.
    async fn answer(
        &self,
        request: Request,
        id: Option<&RequestId>,
        connection: &Connection,
        route: &mut &'static str,
    ) -> Result<Response, Error> {
        self.guards.check(request.headers())?;
        // An absolute URL asks us to act as a forward proxy.
        if request.uri().authority().is_some() {
            return Err(Error::Route);
        }
        let (method, path) = (request.method(), request.uri().path());
        let is_read = matches!(*method, Method::GET | Method::HEAD);
        if is_read && path == "/healthz" {
            *route = "/healthz";
            if self.forwarder.is_stopping() {
                return Err(Error::Stopping);
            }
            let mut response = Response::new(self.health.clone().into());
            response
                .headers_mut()
                .insert(header::CONTENT_TYPE, HeaderValue::from_static("application/json"));
            return Ok(response);
        }
        if let Some(asked) = guards::preflight_method(method, request.headers()) {
            *route = routes::find(&asked, path)?.0.pattern;
            return Ok(guards::preflight_response());
        }
        match routes::find(method, path) {
            Ok((found, path)) => {
                *route = found.pattern;
                let target = found.with_query(path, request.uri().query())?;
                self.forwarder.forward(found, target, request, id, connection).await
            }
            Err(Error::Route) if is_read => {
                let response =
                    self.panel.serve(path, request.headers()).await.ok_or(Error::Route)?;
                *route = "panel";
                Ok(response)
            }
            Err(refusal) => Err(refusal),
        }
    }
}

fn health(config: &Config) -> String {
    let base = |url: &Uri| url.to_string().trim_end_matches('/').to_owned();
    let oauth = config.oauth_client.as_ref().map(|oauth_client| {
        let authorize_url = base(&config.oauth_upstream) + "/site/oauth2/authorize";
        json!({"client_id": oauth_client.id, "authorize_url": authorize_url})
    });
    let health = json!({
           "status": "ok",
           "service": "invites-proxy",
    "version": env!("CARGO_PKG_VERSION"),
           "upstream": base(&config.upstream),
           "org_invites": config.org_upstream.is_some(),
           "request_ids": true,
           "oauth": oauth,
       });
    health.to_string()
}
