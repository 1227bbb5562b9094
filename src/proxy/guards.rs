//! Who may talk to the proxy: the Host check stops DNS rebinding, the Origin check other sites.

use std::net::IpAddr;

use hyper::header::{self, HeaderMap, HeaderName, HeaderValue};
use hyper::http::uri::Authority;
use hyper::{Method, StatusCode};

use super::error::Error;
use super::message::Response;

const EXPOSED: &str = "retry-after, x-ratelimit-limit, x-ratelimit-remaining, x-ratelimit-nearlimit, \
    x-ratelimit-reset, x-ratelimit-resource, x-oauth-scopes, x-invites-proxy-error, \
    x-invites-request-id";
const ALLOWED: &str = "authorization, content-type, accept, x-invites-request-id";

pub struct Guards {
    pub origins: Vec<String>,
    pub hosts: Vec<String>,
}

impl Guards {
    pub fn check(&self, headers: &HeaderMap) -> Result<(), Error> {
        let host =
            only(headers, header::HOST).filter(|host| self.allows_host(host)).ok_or(Error::Host)?;
        if !headers.contains_key(header::ORIGIN) || self.listed_origin(headers).is_some() {
            return Ok(());
        }
        // Behind a TLS terminator the proxy cannot know its own scheme.
        let origin = only(headers, header::ORIGIN).and_then(|origin| origin.split_once("://"));
        match origin {
            Some(("http" | "https", authority)) if authority.eq_ignore_ascii_case(host) => Ok(()),
            _ => Err(Error::Origin),
        }
    }

    /// The request's origin, if it is one of `--allow-origin`.
    pub fn listed_origin(&self, headers: &HeaderMap) -> Option<HeaderValue> {
        let origin = only(headers, header::ORIGIN)?;
        self.origins.iter().any(|listed| listed == origin).then(|| headers[header::ORIGIN].clone())
    }

    fn allows_host(&self, host: &str) -> bool {
        let Ok(authority) = host.parse::<Authority>() else { return false };
        let is_listed = |listed: &String| {
            listed.eq_ignore_ascii_case(host) || listed.eq_ignore_ascii_case(authority.host())
        };
        !host.contains('@') && (is_loopback(authority.host()) || self.hosts.iter().any(is_listed))
    }
}

pub fn is_loopback(host: &str) -> bool {
    let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
    host.eq_ignore_ascii_case("localhost") || address.is_ok_and(|address| address.is_loopback())
}

/// The header's value, or `None` if it is missing or repeated.
fn only(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    let mut values = headers.get_all(name).iter();
    values.next().filter(|_| values.next().is_none())?.to_str().ok()
}

pub fn allow_reading(headers: &mut HeaderMap, origin: HeaderValue) {
    headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
    headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, HeaderValue::from_static(EXPOSED));
}

/// The method that a preflight asks about, or `None` if the request is no preflight.
pub fn preflight_method(method: &Method, headers: &HeaderMap) -> Option<Method> {
    let asked =
        only(headers, header::ACCESS_CONTROL_REQUEST_METHOD).filter(|_| method == Method::OPTIONS);
    asked?.parse().ok()
}

pub fn preflight_response() -> Response {
    let mut response = Response::default();
    *response.status_mut() = StatusCode::NO_CONTENT;
    for (name, value) in [
        (header::ACCESS_CONTROL_ALLOW_METHODS, "GET, POST, PUT, DELETE"),
        (header::ACCESS_CONTROL_ALLOW_HEADERS, ALLOWED),
        (header::ACCESS_CONTROL_MAX_AGE, "7200"),
        (header::CACHE_CONTROL, "private, max-age=7200"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
