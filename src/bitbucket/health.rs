//! What the proxy says of itself at `/healthz`. No credential is sent until it has said so.

use super::json::text_at;
use super::reply::Reply;
use crate::domain::outcome::{Cause, Outcome, Status};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Health {
    pub upstream: String,
    pub carries_organisation_route: bool,
}

impl Health {
    pub fn read(reply: &Reply) -> Result<Self, Outcome> {
        let json = reply.json();
        if reply.is_success() && json["service"] == "invites-proxy" {
            return Ok(Self {
                upstream: text_at(&json, "/upstream").unwrap_or_default(),
                carries_organisation_route: json["org_invites"] == true,
            });
        }
        Err(match (reply.proxy_error.as_deref(), reply.status) {
            (Some("origin_refused" | "host_refused"), _) => {
                reply.outcome(Status::Failed, Some(Cause::ProxyRefusesPanel))
            }
            (None, 500..) => Outcome::failed(Cause::ProxyDown),
            _ => Outcome::failed(Cause::ProxyMissing),
        })
    }
}
