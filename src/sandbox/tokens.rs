//! The kinds of credential, and the OAuth client that gives some of them out.

use std::collections::HashMap;

use serde::Deserialize;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// A kind that Bitbucket lacks: it works as Basic or Bearer on every route, with OAuth scopes.
    Universal,
    ApiToken,
    UnscopedApiToken,
    #[serde(rename = "oauth")]
    OAuth,
    /// A workspace, project or repository access token. It acts with its maker's rights.
    AccessToken,
}

#[derive(Clone)]
pub struct Token {
    pub kind: Kind,
    pub email: String,
    pub scopes: Vec<String>,
    /// Only tokens that signing in gave out expire.
    pub expires_at: Option<i64>,
}

#[derive(Default)]
pub struct OAuthClient {
    pub callback_url: Option<String>,
    pub scopes: Vec<String>,
    pub access_token_seconds: u32,
    /// Who is signed in to bitbucket.org in the browser.
    pub signed_in: String,
    /// Consent pages that have not been answered, by the id in their form.
    pub consents: HashMap<String, AuthorizationRequest>,
    pub codes: HashMap<String, Code>,
    pub refresh_tokens: HashMap<String, RefreshToken>,
}

pub struct AuthorizationRequest {
    pub callback: String,
    /// `redirect_uri`, `state` and `code_challenge` are empty if they were not sent.
    pub redirect_uri: String,
    pub state: String,
    pub code_challenge: String,
}

pub struct Code {
    pub request: AuthorizationRequest,
    pub email: String,
    pub expires_at: i64,
}

pub struct RefreshToken {
    pub email: String,
    pub scopes: Vec<String>,
    pub expires_at: i64,
}

impl Token {
    pub fn new(kind: Kind, email: &str, scopes: &[impl ToString]) -> Self {
        let scopes = scopes.iter().map(ToString::to_string).collect();
        Self { kind, email: email.to_owned(), scopes, expires_at: None }
    }
}
