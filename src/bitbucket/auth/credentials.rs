//! Tokens and keys, which print as redacted.

use std::fmt;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};

use crate::domain::values::address::visible;

/// The scopes that an API token needs for each job. No OAuth token can give or remove access.
pub const GRANT_SCOPES: [&str; 2] = ["admin:repository:bitbucket", "write:permission:bitbucket"];
pub const REMOVAL_SCOPES: [&str; 2] = ["admin:repository:bitbucket", "delete:permission:bitbucket"];
pub const PROJECT_SCOPES: [&str; 2] = ["read:project:bitbucket", "admin:project:bitbucket"];
/// How Atlassian's API tokens begin.
const API_TOKEN_PREFIX: &str = "ATATT";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CredentialKind {
    ApiToken,
    /// Any other Bearer token, including the access token of a workspace or repository.
    OAuth,
}

impl CredentialKind {
    pub fn label(self) -> &'static str {
        match self {
            Self::ApiToken => "API token",
            Self::OAuth => "OAuth token",
        }
    }

    /// Every scope that the panel has a use for.
    pub fn wanted_scopes(self) -> &'static [&'static str] {
        match self {
            Self::OAuth => &["account", "repository", "repository:admin", "account:write"],
            Self::ApiToken => &[
                "read:user:bitbucket",
                "read:workspace:bitbucket",
                "read:repository:bitbucket",
                "read:permission:bitbucket",
                "admin:repository:bitbucket",
                "write:permission:bitbucket",
                "delete:permission:bitbucket",
                "read:project:bitbucket",
                "admin:project:bitbucket",
            ],
        }
    }

    /// Whether a credential of this kind can have `scope`. The two kinds have no scope in common.
    pub fn can_hold(self, scope: &str) -> bool {
        scope.ends_with(":bitbucket") == (self == Self::ApiToken)
    }
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Credentials {
    /// The user name for Basic authentication. A Bearer token has none.
    user: Option<String>,
    token: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CredentialsError {
    #[error("Enter the email address of your Atlassian account.")]
    NoUser,
    #[error("The account email cannot have a colon or a space in it.")]
    User,
    #[error("Enter the token.")]
    NoToken,
    #[error("The token has a space or another character that no token has. Copy it again.")]
    Token,
}

impl Credentials {
    pub fn basic(user: &str, token: &str) -> Result<Self, CredentialsError> {
        let user = visible(user);
        if user.is_empty() {
            return Err(CredentialsError::NoUser);
        }
        if user.contains(|c: char| c == ':' || c.is_whitespace()) {
            return Err(CredentialsError::User);
        }
        Ok(Self { user: Some(user), ..Self::bearer(token)? })
    }

    pub fn bearer(token: &str) -> Result<Self, CredentialsError> {
        let token = visible(token);
        let token = token.strip_prefix("Bearer ").unwrap_or(&token);
        match token {
            "" => Err(CredentialsError::NoToken),
            _ if !token.chars().all(|c| c.is_ascii_graphic()) => Err(CredentialsError::Token),
            _ => Ok(Self { user: None, token: token.to_owned() }),
        }
    }

    pub fn kind(&self) -> CredentialKind {
        if self.user.is_some() || self.token.starts_with(API_TOKEN_PREFIX) {
            CredentialKind::ApiToken
        } else {
            CredentialKind::OAuth
        }
    }

    /// The bare token, for the OAuth token route, which takes its secrets in the body.
    pub(super) fn secret(&self) -> &str {
        &self.token
    }

    pub fn user(&self) -> Option<&str> {
        self.user.as_deref()
    }

    /// App passwords went with a user name; API tokens go with an email address.
    pub fn looks_like_app_password(&self) -> bool {
        self.user().is_some_and(|user| !user.contains('@'))
    }

    pub fn has_token_of(&self, other: &Self) -> bool {
        self.token == other.token
    }

    pub fn authorization(&self) -> String {
        let scheme = if self.user.is_some() { "Basic" } else { "Bearer" };
        format!("{scheme} {}", self.encoded())
    }

    /// Blanks the token in `text`. A reply may echo it, and replies are stored and exported.
    pub fn redact(&self, text: &str) -> String {
        // A token this short is no real one, and blanking it would mangle ordinary words.
        if self.token.len() < 8 {
            return text.to_owned();
        }
        text.replace(&self.encoded(), "[redacted]").replace(&self.token, "[redacted]")
    }

    fn encoded(&self) -> String {
        match &self.user {
            Some(user) => BASE64_STANDARD.encode(format!("{user}:{}", self.token)),
            None => self.token.clone(),
        }
    }
}

impl fmt::Debug for Credentials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Credentials([redacted])")
    }
}
