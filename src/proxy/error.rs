//! The proxy's own errors. Each says whether the request had been passed on.

use hyper::StatusCode;
use hyper::header::{CONNECTION, CONTENT_TYPE, HeaderName, HeaderValue, RETRY_AFTER};
use serde_json::json;

use super::message::Response;

/// This header carries the error's code. It is never relayed, so no upstream can pose as the proxy.
pub const ERROR_HEADER: HeaderName = HeaderName::from_static("x-invites-proxy-error");

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("This host name is not loopback and not in --allow-host.")]
    Host,
    #[error("This origin is not the proxy's own and not in --allow-origin.")]
    Origin,
    #[error("The proxy does not carry this route.")]
    Route,
    #[error("The proxy does not carry this method on this route.")]
    Method,
    #[error("The query has a key that this route does not take, or has one twice.")]
    Query,
    #[error("Organisation invitations need the proxy to be started with --enable-org-invites.")]
    OrgInvitesOff,
    #[error("This route takes only an organisation API key, as a Bearer token.")]
    WrongCredential,
    #[error("Signing in needs the proxy to be started with --oauth-client-id.")]
    OAuthOff,
    #[error(
        "This route takes a form with grant_type authorization_code and its code, \
        or refresh_token and its token, each once."
    )]
    Grant,
    #[error("x-invites-request-id must be given once, as 16 to 64 letters, digits and hyphens.")]
    RequestId,
    #[error(
        "A different request with this x-invites-request-id may have been passed on. This one was not."
    )]
    RequestIdReused,
    #[error(
        "This request was passed on before. The upstream answered {0}, and its reply was not kept."
    )]
    ReplyNotKept(StatusCode),
    #[error("The request body is larger than 64 KiB.")]
    BodyTooLarge,
    #[error("The request body did not arrive in full within --client-timeout.")]
    BodyIncomplete,
    #[error("The proxy is forwarding as many requests as --max-requests allows.")]
    Busy,
    #[error("The proxy is being stopped.")]
    Stopping,
    #[error("The proxy could not connect to its upstream: {0}.")]
    Unreachable(&'static str),
    #[error("The request was passed on, and the connection broke before a reply.")]
    ReplyLost,
    #[error("The request was passed on, and no reply came within --upstream-timeout.")]
    ReplyTimeout,
    #[error("The upstream answered {0}, but its body was cut short, too slow or over 4 MiB.")]
    ReplyUnreadable(StatusCode),
    #[error("The upstream answered {0}, which is neither followed nor relayed.")]
    NotRelayed(StatusCode),
}

impl Error {
    fn status_and_code(self) -> (StatusCode, &'static str) {
        match self {
            Self::Host => (StatusCode::FORBIDDEN, "host_refused"),
            Self::Origin => (StatusCode::FORBIDDEN, "origin_refused"),
            Self::Route => (StatusCode::NOT_FOUND, "route_refused"),
            Self::Method => (StatusCode::METHOD_NOT_ALLOWED, "method_refused"),
            Self::Query => (StatusCode::BAD_REQUEST, "query_refused"),
            Self::OrgInvitesOff => (StatusCode::NOT_FOUND, "org_invites_off"),
            Self::WrongCredential => (StatusCode::BAD_REQUEST, "wrong_credential"),
            Self::OAuthOff => (StatusCode::NOT_FOUND, "oauth_off"),
            Self::Grant => (StatusCode::BAD_REQUEST, "grant_refused"),
            Self::RequestId => (StatusCode::BAD_REQUEST, "request_id_refused"),
            Self::RequestIdReused => (StatusCode::CONFLICT, "request_id_reused"),
            Self::ReplyNotKept(_) => (StatusCode::BAD_GATEWAY, "reply_not_kept"),
            Self::BodyTooLarge => (StatusCode::PAYLOAD_TOO_LARGE, "body_too_large"),
            Self::BodyIncomplete => (StatusCode::REQUEST_TIMEOUT, "body_incomplete"),
            Self::Busy | Self::Stopping => (StatusCode::SERVICE_UNAVAILABLE, "busy"),
            Self::Unreachable(_) => (StatusCode::BAD_GATEWAY, "upstream_unreachable"),
            Self::ReplyLost => (StatusCode::BAD_GATEWAY, "reply_lost"),
            Self::ReplyTimeout => (StatusCode::GATEWAY_TIMEOUT, "reply_timeout"),
            Self::ReplyUnreadable(_) => (StatusCode::BAD_GATEWAY, "reply_unreadable"),
            Self::NotRelayed(_) => (StatusCode::BAD_GATEWAY, "reply_not_relayed"),
        }
    }

    pub fn was_forwarded(self) -> bool {
        matches!(self, Self::ReplyLost | Self::ReplyTimeout | Self::RequestIdReused)
            || self.upstream_status().is_some()
    }

    fn upstream_status(self) -> Option<u16> {
        match self {
            Self::ReplyUnreadable(status)
            | Self::NotRelayed(status)
            | Self::ReplyNotKept(status) => Some(status.as_u16()),
            _ => None,
        }
    }

    pub fn response(self) -> Response {
        let (status, code) = self.status_and_code();
        let error = json!({
            "code": code,
            "message": self.to_string(),
            "forwarded": self.was_forwarded(),
            "upstream_status": self.upstream_status(),
        });
        let mut response =
            Response::new(json!({"type": "proxy_error", "error": error}).to_string().into());
        *response.status_mut() = status;
        let headers = response.headers_mut();
        headers.insert(CONTENT_TYPE, HeaderValue::from_static("application/json"));
        headers.insert(ERROR_HEADER, HeaderValue::from_static(code));
        match self {
            Self::Busy | Self::Stopping => {
                headers.insert(RETRY_AFTER, HeaderValue::from_static("1"))
            }
            Self::BodyTooLarge | Self::BodyIncomplete => {
                headers.insert(CONNECTION, HeaderValue::from_static("close"))
            }
            _ => None,
        };
        response
    }
}
