//! The proxy's health report from `/healthz`. No credential is sent until one has been read.

use serde_json::Value;

use super::json::text_at;
use super::reply::Reply;
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Health {
    pub upstream: String,
    pub carries_organisation_route: bool,
    /// False for the proxy's first release, which also lacks the two organisation reads.
    pub takes_request_ids: bool,
    pub oauth_client: Option<OAuthClient>,
}

/// The OAuth client whose secret the proxy holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OAuthClient {
    pub client_id: String,
    pub authorize_url: String,
}

impl OAuthClient {
    fn read(json: &Value) -> Option<Self> {
        let is_web_url = |url: &String| url.starts_with("https://") || url.starts_with("http://");
        let authorize_url = text_at(json, "/authorize_url").filter(is_web_url)?;
        Some(Self { client_id: text_at(json, "/client_id")?, authorize_url })
    }
}

impl Health {
    pub fn read(reply: &Reply) -> Result<Self, Outcome> {
        let json = reply.json();
        if reply.is_success() && json["service"] == "invites-proxy" {
            return Ok(Self {
                upstream: text_at(&json, "/upstream").unwrap_or_default(),
                carries_organisation_route: json["org_invites"] == true,
                takes_request_ids: json["request_ids"] == true,
                oauth_client: OAuthClient::read(&json["oauth"]),
            });
        }
        Err(match (reply.proxy_error.as_deref(), reply.status) {
            (Some("origin_refused" | "host_refused"), _) => {
                reply.outcome(Status::Failed, Some(ErrorCause::ProxyRefusesPanel))
            }
            (_, 500..) => Outcome::failed(ErrorCause::ProxyDown),
            _ => Outcome::failed(ErrorCause::ProxyMissing),
        })
    }
}
