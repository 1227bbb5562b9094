//! A reply as the panel receives it, from Bitbucket or from the proxy itself.

use std::time::{SystemTime, UNIX_EPOCH};

use serde_json::Value;

use super::json::{items, text_at};
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::domain::Millis;
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::values::address::visible;

pub const REQUEST_ID: &str = "x-invites-request-id";
const LONGEST_WORDS: usize = 600;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reply {
    pub status: u16,
    /// The body, which is empty if it could not be read.
    pub body: String,
    /// How long the server asks us to wait.
    pub wait: Option<Millis>,
    /// The proxy's code for an error of its own.
    pub proxy_error: Option<String>,
    /// The request's id, as the proxy echoed it.
    pub request_id: Option<String>,
    /// Whether the headers fit a reply of the proxy, which is always `no-store` and never HTML.
    pub has_proxy_headers: bool,
    /// The credential's scopes, if Bitbucket names them in a header.
    pub scopes: String,
    pub signed_with: Option<CredentialKind>,
    /// Whether the caller is known to belong to the request's workspace. The client finds this out
    /// only after a reply that denies access to that workspace.
    pub caller_is_member: bool,
}

impl Reply {
    pub fn new(
        status: u16,
        header: impl Fn(&str) -> Option<String>,
        body: String,
        now: Millis,
    ) -> Self {
        let text = |name| header(name).unwrap_or_default();
        // Any reply may say when the limit is reset, but only a 429 asks us to wait until then.
        let reset = header("x-ratelimit-reset").filter(|_| status == 429);
        let waits = [header("retry-after"), reset];
        let reply = Self {
            status,
            wait: waits.iter().flatten().find_map(|value| wait(value, now)),
            proxy_error: header("x-invites-proxy-error"),
            request_id: header(REQUEST_ID),
            has_proxy_headers: text("cache-control").contains("no-store")
                && !text("content-type").contains("html"),
            scopes: text("x-oauth-scopes"),
            signed_with: None,
            caller_is_member: false,
            body,
        };
        // If the proxy got Bitbucket's status but not its body, the reply takes that status.
        let relayed = reply
            .proxy_error
            .as_ref()
            .and_then(|_| reply.json()["error"]["upstream_status"].as_u64());
        match relayed.and_then(|status| u16::try_from(status).ok()) {
            Some(status) if !(300..400).contains(&status) => {
                Self { status, body: String::new(), proxy_error: None, ..reply }
            }
            _ => reply,
        }
    }

    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// The body as JSON, or null if it is not JSON.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_default()
    }

    /// An outcome that carries this reply's status and words.
    pub fn outcome(&self, status: Status, cause: Option<ErrorCause>) -> Outcome {
        Outcome { status, cause, http_status: Some(self.status), words: self.words() }
    }

    /// What an error body says, as one line of plain text.
    fn words(&self) -> String {
        let json = self.json();
        let messages = [
            "/error/message",
            "/error/detail",
            "/error",
            "/error_description",
            "/message",
            "/errors/0/title",
            "/errors/0/detail",
        ];
        let mut parts: Vec<_> =
            messages.iter().filter_map(|pointer| text_at(&json, pointer)).collect();
        for (label, key) in [("Required", "required"), ("Granted", "granted")] {
            let scopes: Vec<_> =
                items(&json["error"]["detail"][key]).iter().filter_map(Value::as_str).collect();
            parts.extend((!scopes.is_empty()).then(|| format!("{label}: {}.", scopes.join(", "))));
        }
        for reasons in [&json["error"]["fields"], &json["error"]["data"]["arguments"]] {
            parts.extend(flattened(reasons));
        }
        parts.extend(text_at(&json, "/error/data/announcement_url"));
        let text =
            if parts.is_empty() { page_title(&self.body).to_owned() } else { parts.join(" ") };
        one_line(&text)
    }
}

/// The texts in a 400's reasons, each field's after its name. A field may have one text or a list.
fn flattened(reasons: &Value) -> Vec<String> {
    match reasons {
        Value::String(text) => vec![text.clone()],
        Value::Array(list) => list.iter().flat_map(flattened).collect(),
        Value::Object(fields) => {
            let field = |(name, reasons)| format!("{name}: {}", flattened(reasons).join(" "));
            fields.iter().map(field).collect()
        }
        _ => Vec::new(),
    }
}

/// Makes a server's text fit to show and to store: one visible line of limited length.
pub fn one_line(text: &str) -> String {
    let line = visible(text).split_whitespace().collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(LONGEST_WORDS) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

/// Reduces an HTML page to its title, since a gateway's error page says nothing more.
fn page_title(body: &str) -> &str {
    let title = body.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
    title.filter(|_| body.trim_start().starts_with('<')).map_or(body, |(title, _)| title)
}

/// Reads a wait given as seconds, a Unix time, an HTTP date or the admin API's ISO 8601 time.
fn wait(value: &str, now: Millis) -> Option<Millis> {
    const EPOCH_SECONDS: u64 = 1_000_000_000;
    let until = match value.trim().parse::<u64>() {
        Ok(seconds) if seconds < EPOCH_SECONDS => return Some(seconds * 1000),
        Ok(seconds) => seconds,
        Err(_) => date(value)?.duration_since(UNIX_EPOCH).ok()?.as_secs(),
    };
    until.saturating_mul(1000).checked_sub(now)
}

fn date(value: &str) -> Option<SystemTime> {
    let iso = |value: &str| humantime::parse_rfc3339(value).ok();
    let with_seconds = value.replace('Z', ":00Z");
    httpdate::parse_http_date(value).ok().or_else(|| iso(value)).or_else(|| iso(&with_seconds))
}
