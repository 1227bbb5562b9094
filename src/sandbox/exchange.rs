//! A request as the sandbox received it, and its answer.

use std::collections::BTreeMap;

use axum::body::Body;
use axum::http::request::Parts;
use axum::response::Response;
use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;
use serde::Serialize;
use serde_json::{Value, json};

pub type Pairs = BTreeMap<String, String>;

#[derive(Clone, Serialize)]
pub struct Received {
    pub method: String,
    pub path: String,
    pub query: Pairs,
    pub headers: Pairs,
    pub body: String,
    /// Milliseconds since the Unix epoch.
    pub at: i64,
    pub status: u16,
    /// The length in bytes of the request line, before decoding.
    pub line_length: usize,
}

#[derive(Default)]
pub struct Answer {
    pub status: u16,
    pub headers: Pairs,
    pub body: String,
}

/// An `Err` is a refusal, so that checks can use `?`.
pub type Outcome = Result<Answer, Answer>;

impl Received {
    pub fn new(head: &Parts, body: &[u8]) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            method: head.method.to_string(),
            path: percent_decode_str(head.uri.path()).decode_utf8_lossy().into_owned(),
            query: pairs(head.uri.query().unwrap_or_default()),
            headers: head
                .headers
                .iter()
                .map(|(name, value)| (name.to_string(), text(value.as_bytes())))
                .collect(),
            body: text(body),
            at: jiff::Timestamp::now().as_millisecond(),
            status: 0,
            line_length: format!("{} {} HTTP/1.1", head.method, head.uri).len(),
        }
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", String::as_str)
    }

    pub fn parameter(&self, key: &str) -> &str {
        self.query.get(key).map_or("", String::as_str)
    }

    /// The token is empty if the request has no Bearer credential.
    pub fn bearer_token(&self) -> &str {
        self.header("authorization").strip_prefix("Bearer ").unwrap_or_default()
    }

    /// The user name and the password.
    pub fn basic_credentials(&self) -> Option<(String, String)> {
        let encoded = self.header("authorization").strip_prefix("Basic ")?;
        let decoded = String::from_utf8(BASE64_STANDARD.decode(encoded).ok()?).ok()?;
        decoded.split_once(':').map(|(user, password)| (user.to_owned(), password.to_owned()))
    }

    /// The value is empty unless the body is declared as a form and has this field.
    pub fn field(&self, name: &str) -> String {
        let is_form = self.header("content-type").starts_with("application/x-www-form-urlencoded");
        pairs(if is_form { &self.body } else { "" }).remove(name).unwrap_or_default()
    }

    pub fn json(&self) -> Result<Value, Answer> {
        let is_json = self.header("content-type").starts_with("application/json");
        serde_json::from_str(&self.body)
            .ok()
            .filter(|_| is_json)
            .ok_or(Answer::error(400, "Expected a JSON body."))
    }

    /// One page of `values`, linked to the next as Bitbucket does it: on its own host, and by a key
    /// that the client never sends by itself.
    pub fn page(&self, values: impl Iterator<Item = Value>) -> Outcome {
        self.page_of(values, |value| value)
    }

    /// Writes only the values of the page that is asked for, which keeps long lists quick.
    pub fn page_of<T>(
        &self,
        values: impl Iterator<Item = T>,
        write: impl Fn(T) -> Value,
    ) -> Outcome {
        let length: usize = self.parameter("pagelen").parse().unwrap_or(10);
        let number: usize = usize::from_str_radix(self.parameter("ctx"), 16)
            .or(self.parameter("page").parse())
            .unwrap_or(1);
        if !(1..=100).contains(&length) || !(1..=1_000_000).contains(&number) {
            return Err(Answer::error(400, "Invalid page or pagelen."));
        }
        let values: Vec<_> = values.collect();
        let size = values.len();
        let shown: Vec<_> =
            values.into_iter().skip((number - 1) * length).take(length).map(write).collect();
        let mut page = json!({"pagelen": length, "size": size, "values": shown});
        if size > number * length {
            let mut query = self.query.clone();
            query.remove("page");
            query.insert("ctx".into(), format!("{:x}", number + 1));
            let query =
                form_urlencoded::Serializer::new(String::new()).extend_pairs(query).finish();
            page["next"] = format!("https://api.bitbucket.org{}?{query}", self.path).into();
        }
        Ok(Answer::json(&page))
    }
}

fn pairs(text: &str) -> Pairs {
    form_urlencoded::parse(text.as_bytes()).into_owned().collect()
}

impl Answer {
    pub fn json(body: &Value) -> Self {
        Self::text(200, &body.to_string()).with("content-type", "application/json")
    }

    pub fn text(status: u16, body: &str) -> Self {
        Self { status, body: body.to_owned(), ..Self::default() }.with("content-type", "text/plain")
    }

    pub fn error(status: u16, message: &str) -> Self {
        Self::json(&json!({"type": "error", "error": {"message": message}})).with_status(status)
    }

    /// What a route that does not exist answers: a 404, or a 410 if its end was announced.
    pub fn no_route(status: u16) -> Self {
        let error = match status {
            410 => json!({
                "message": "CHANGE-2770 - Functionality has been deprecated",
                "data": {"announcement_url": "https://developer.atlassian.com/cloud/bitbucket/changelog"},
            }),
            _ => {
                json!({"message": "Resource not found", "detail": "There is no API hosted at this URL."})
            }
        };
        Self::json(&json!({"type": "error", "error": error})).with_status(status)
    }

    pub fn unauthorized() -> Self {
        Self::text(401, "Unauthorized")
            .with("www-authenticate", "Basic realm=\"Bitbucket.org HTTP\"")
    }

    pub fn with_status(self, status: u16) -> Self {
        Self { status, ..self }
    }

    pub fn with(mut self, name: &str, value: &str) -> Self {
        self.headers.insert(name.to_owned(), value.to_owned());
        self
    }

    pub fn into_response(self) -> Response {
        let head = Response::builder().status(self.status);
        let head = self.headers.iter().fold(head, |head, (name, value)| head.header(name, value));
        head.body(Body::from(self.body))
            .unwrap_or_else(|error| Self::text(500, &error.to_string()).into_response())
    }
}
