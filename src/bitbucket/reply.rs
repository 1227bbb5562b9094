//! A reply as the panel receives it, from Bitbucket or from the proxy itself.

use std::time::UNIX_EPOCH;

use serde_json::Value;

use super::json::{items, text_at};
use crate::domain::Millis;
use crate::domain::address::visible;
use crate::domain::outcome::{Cause, Outcome, Status};

const LONGEST_WORDS: usize = 600;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reply {
    pub status: u16,
    /// Empty if it could not be read.
    pub body: String,
    /// How long the server asks us to wait.
    pub wait: Option<Millis>,
    /// The proxy's code for an error of its own.
    pub proxy_error: Option<String>,
}

impl Reply {
    pub fn new(
        status: u16,
        header: impl Fn(&str) -> Option<String>,
        body: String,
        now: Millis,
    ) -> Self {
        let wait =
            ["retry-after", "x-ratelimit-reset"].iter().find_map(|name| wait(&header(name)?, now));
        let reply = Self { status, body, wait, proxy_error: header("x-invites-proxy-error") };
        // The proxy got Bitbucket's status but not its body. The status is what counts.
        let relayed = reply
            .proxy_error
            .as_ref()
            .and_then(|_| reply.json()["error"]["upstream_status"].as_u64());
        match relayed.and_then(|status| u16::try_from(status).ok()) {
            Some(status) if !(300..400).contains(&status) => {
                Self { status, wait, ..Self::default() }
            }
            _ => reply,
        }
    }

    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// Null if the body is not JSON.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_default()
    }

    /// An outcome that carries this reply's status and words.
    pub fn outcome(&self, status: Status, cause: Option<Cause>) -> Outcome {
        Outcome { status, cause, http_status: Some(self.status), words: self.words() }
    }

    /// What an error body says, as one line of plain text.
    fn words(&self) -> String {
        let json = self.json();
        let messages = [
            "/error/message",
            "/error/detail",
            "/error",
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
        let text =
            if parts.is_empty() { page_title(&self.body).to_owned() } else { parts.join(" ") };
        let line = visible(&text).split_whitespace().collect::<Vec<_>>().join(" ");
        match line.char_indices().nth(LONGEST_WORDS) {
            Some((end, _)) => format!("{}…", &line[..end]),
            None => line,
        }
    }
}

/// A gateway's HTML page has nothing to say beyond its title.
fn page_title(body: &str) -> &str {
    let title = body.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
    title.filter(|_| body.trim_start().starts_with('<')).map_or(body, |(title, _)| title)
}

/// Reads seconds to wait, seconds since the epoch, or an HTTP date.
fn wait(value: &str, now: Millis) -> Option<Millis> {
    const EPOCH_SECONDS: u64 = 1_000_000_000;
    let until = match value.trim().parse::<u64>() {
        Ok(seconds) if seconds < EPOCH_SECONDS => return Some(seconds * 1000),
        Ok(seconds) => seconds,
        Err(_) => httpdate::parse_http_date(value).ok()?.duration_since(UNIX_EPOCH).ok()?.as_secs(),
    };
    until.saturating_mul(1000).checked_sub(now)
}
