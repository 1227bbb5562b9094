//! The reply to a repository invitation, arranged for a person. No field is required or dropped.

use serde_json::Value;

use super::json::{person_name, text_at};
use crate::domain::values::phrase::isolated;
use crate::domain::values::repository::Repository;

pub const SIZE_LIMIT: usize = 1_000_000;
const AVATAR_DOMAINS: [&str; 4] =
    ["atl-paas.net", "atlassian.com", "bitbucket.org", "gravatar.com"];
const LABELS: [(&str, &str); 23] = [
    ("account_id", "Account ID"),
    ("created_on", "Created"),
    ("display_name", "Name"),
    ("email_mailinglist", "Mailing list"),
    ("email_writers", "Emails writers"),
    ("fork_of", "Fork of"),
    ("has_issues", "Issue tracker"),
    ("has_wiki", "Wiki"),
    ("is_fork", "Fork"),
    ("is_mq", "Patch queue"),
    ("is_private", "Private"),
    ("is_team", "Team account"),
    ("last_updated", "Last updated"),
    ("mq_of", "Patch queue of"),
    ("no_public_forks", "Public forks forbidden"),
    ("owner", "Workspace"),
    ("read_only", "Read-only"),
    ("resource_uri", "Resource URI"),
    ("sent_on", "Sent"),
    ("utc_created_on", "Created (UTC)"),
    ("utc_last_updated", "Last updated (UTC)"),
    ("utc_sent_on", "Sent (UTC)"),
    ("uuid", "UUID"),
];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Invitation(Value);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum InvitationError {
    #[error("That is more than 1 MB, and an invitation is about 1 kB.")]
    TooLarge,
    #[error("Paste Bitbucket's reply first, or choose its file.")]
    Empty,
    #[error(
        "That is not JSON, or it is cut short. Paste the whole reply, from its first “{{” to its last “}}”."
    )]
    NotJson,
    #[error(
        "That JSON is not an invitation: it has no “email”. To restore an export, use History."
    )]
    NoEmail,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReplyField {
    pub label: String,
    pub value: FieldValue,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FieldValue {
    Absent,
    Flag(bool),
    Text(String),
    /// A link, which is always an http or https URL.
    Link(String),
    /// A time as Bitbucket wrote it. It is Amsterdam time unless it has an offset or `is_utc`.
    Time {
        written: String,
        is_utc: bool,
    },
    Bytes(usize),
    Nested(Vec<ReplyField>),
}

impl Invitation {
    /// The JSON in what curl prints, with or without the headers that `--include` puts first.
    pub fn body_of(text: &str) -> Result<&str, InvitationError> {
        if text.len() > SIZE_LIMIT {
            return Err(InvitationError::TooLarge);
        }
        let text = text.trim_start_matches('\u{feff}').trim_start();
        let body =
            text.find("\n{").filter(|_| text.starts_with("HTTP/")).map_or(text, |at| &text[at..]);
        let json = serde_json::from_str(body).map_err(|_| {
            if text.is_empty() { InvitationError::Empty } else { InvitationError::NotJson }
        })?;
        Self(json).email().map(|_| body.trim()).ok_or(InvitationError::NoEmail)
    }

    /// Never fails: a body that is not JSON gives an invitation without fields.
    pub fn from_reply(body: &str) -> Self {
        Self(serde_json::from_str(body).unwrap_or_default())
    }

    pub fn email(&self) -> Option<String> {
        text_at(&self.0, "/email")
    }

    pub fn permission(&self) -> Option<String> {
        text_at(&self.0, "/permission")
    }

    pub fn inviter(&self) -> Option<String> {
        person_name(&self.0["invited_by"]).map(|name| isolated(&name))
    }

    pub fn repository(&self) -> Option<Repository> {
        let part = |pointers: [&str; 2]| {
            pointers
                .iter()
                .find_map(|pointer| text_at(&self.0["repository"], pointer))?
                .parse()
                .ok()
        };
        Some(Repository {
            workspace: part(["/owner", "/owner/username"])?,
            slug: part(["/slug", "/name"])?,
        })
    }

    /// When the invitation was sent. The UTC field is preferred, since it is never ambiguous.
    pub fn sent_on(&self) -> Option<FieldValue> {
        let times = ["utc_sent_on", "sent_on"].map(|key| value(key, &self.0[key]));
        times.into_iter().find(|time| matches!(time, FieldValue::Time { .. }))
    }

    /// The inviter's picture, only from Atlassian or Gravatar: another host would learn who looked.
    pub fn avatar(&self) -> Option<String> {
        let url = text_at(&self.0, "/invited_by/avatar")?;
        let host = url.strip_prefix("https://")?.split(['/', '?']).next()?;
        let is_within = |domain| {
            host.strip_suffix(domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        };
        let is_plain = host.chars().all(|c| c.is_ascii_alphanumeric() || c == '.' || c == '-');
        (is_plain && AVATAR_DOMAINS.into_iter().any(is_within)).then_some(url)
    }

    /// The inviter's nickname, which older replies call their username.
    pub fn inviter_nickname(&self) -> Option<String> {
        ["/invited_by/nickname", "/invited_by/username"].iter().find_map(|at| text_at(&self.0, at))
    }

    /// One field of the repository, such as `description`.
    pub fn repository_field(&self, key: &str) -> FieldValue {
        value(key, &self.0["repository"][key])
    }

    pub fn fields(&self) -> Vec<ReplyField> {
        fields(&self.0)
    }
}

fn fields(object: &Value) -> Vec<ReplyField> {
    let field =
        |(key, json): (&String, &Value)| ReplyField { label: label(key), value: value(key, json) };
    object.as_object().into_iter().flatten().map(field).collect()
}

fn label(key: &str) -> String {
    if let Some((_, label)) = LABELS.iter().find(|(known, _)| *known == key) {
        return (*label).to_owned();
    }
    let mut letters = key.chars().map(|c| if c == '_' { ' ' } else { c });
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

fn value(key: &str, json: &Value) -> FieldValue {
    match json {
        Value::Null => FieldValue::Absent,
        Value::Bool(flag) => FieldValue::Flag(*flag),
        Value::Object(_) => FieldValue::Nested(fields(json)),
        Value::String(text) if text.is_empty() => FieldValue::Absent,
        Value::String(text) if key.ends_with("_on") || key.ends_with("last_updated") => {
            FieldValue::Time { written: text.clone(), is_utc: key.contains("utc") }
        }
        Value::String(text) if is_web_url(text) => FieldValue::Link(text.clone()),
        Value::String(text) => FieldValue::Text(text.clone()),
        other => other
            .as_u64()
            .and_then(|number| number.try_into().ok())
            .filter(|_| key == "size")
            .map_or_else(|| FieldValue::Text(other.to_string()), FieldValue::Bytes),
    }
}

fn is_web_url(text: &str) -> bool {
    (text.starts_with("https://") || text.starts_with("http://"))
        && !text.contains(char::is_whitespace)
}
