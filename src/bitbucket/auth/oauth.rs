//! "Sign in with Bitbucket": the authorization-code flow. The proxy adds the OAuth client's secret.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use serde::{Deserialize, Serialize};

use super::credentials::Credentials;
use crate::bitbucket::proxy::Proxy;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::health::OAuthClient;
use crate::bitbucket::wire::json::text_at;
use crate::bitbucket::wire::reply::one_line;
use crate::bitbucket::wire::request::{self, Request};
use crate::domain::Millis;
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};

pub const INVITE_SCOPE: &str = "repository:admin";
pub const GROUP_SCOPE: &str = "account:write";
/// The lifetime assumed for a token that states none: the shorter of Bitbucket's two known ones.
const DEFAULT_SECONDS: u64 = 3_600;

/// A sign-in that has begun. It is stored while the tab is away at Bitbucket, and used once.
#[derive(Clone, Serialize, Deserialize)]
pub struct SignInAttempt {
    pub state: String,
    /// PKCE's secret, which makes a stolen code useless where Bitbucket checks it.
    pub verifier: String,
    pub callback_url: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Renewal {
    pub refresh_token: Credentials,
    pub due_at: Millis,
}

#[derive(Debug)]
pub struct Tokens {
    pub access_token: Credentials,
    pub refresh_token: Option<Credentials>,
    /// The time to renew the access token, which is after nine tenths of its lifetime.
    pub due_at: Millis,
    pub scopes: Option<Vec<String>>,
}

pub enum TokenError {
    /// The token request was refused, and asking again will not help.
    Refused(Outcome),
    Unavailable(Outcome),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SignInError {
    #[error("Access was denied at Bitbucket. To sign in, start again and grant it.")]
    Denied,
    #[error(
        "This tab did not begin that sign-in, or has used it already, so it was ignored. Start \
         again here, at the address that the OAuth client has as its callback URL."
    )]
    Unexpected,
    #[error(
        "The sign-in did not come back from Bitbucket, or Bitbucket refused its callback URL. If \
         you saw an error there, set the OAuth client's callback URL to exactly {0}"
    )]
    Callback(String),
    #[error(
        "Bitbucket does not accept the proxy's OAuth client. Check --oauth-client-id and the secret. {0}"
    )]
    OAuthClient(String),
    #[error("Bitbucket refused the sign-in. Start again. {0}")]
    Refused(String),
    #[error("The sign-in could not be finished. Start again. {0}")]
    Unavailable(String),
    #[error("Signing in needs a secure page: open the panel over https, or on 127.0.0.1.")]
    InsecurePage,
    #[error("Signing in needs this tab's storage, which the browser has blocked. Allow site data.")]
    Storage,
}

impl SignInAttempt {
    /// `verifier_digest` is the SHA-256 of [`Self::verifier`].
    pub fn authorize_url(&self, oauth_client: &OAuthClient, verifier_digest: &[u8]) -> String {
        let query = request::encode(&[
            ("client_id", &oauth_client.client_id),
            ("response_type", "code"),
            ("redirect_uri", &self.callback_url),
            ("state", &self.state),
            ("code_challenge", &BASE64_URL_SAFE_NO_PAD.encode(verifier_digest)),
            ("code_challenge_method", "S256"),
        ]);
        format!("{}?{query}", oauth_client.authorize_url)
    }

    pub fn is_answered_by(&self, callback_query: &str) -> bool {
        parameter(callback_query, "state").is_some_and(|state| state == self.state)
    }

    /// Exchanges the code for tokens. `callback_query` is the query of Bitbucket's redirect.
    pub async fn finish(self, proxy: &Proxy, callback_query: &str) -> Result<Tokens, SignInError> {
        let code = self.code_in(callback_query)?;
        let request = request::token(&[
            ("grant_type", "authorization_code"),
            ("code", code.secret()),
            ("redirect_uri", &self.callback_url),
            ("code_verifier", &self.verifier),
        ]);
        fetch_tokens(proxy, &request, &code).await.map_err(|error| match error {
            TokenError::Refused(outcome) => self.explain(&outcome),
            TokenError::Unavailable(outcome) => SignInError::Unavailable(outcome.summary()),
        })
    }

    fn code_in(&self, query: &str) -> Result<Credentials, SignInError> {
        if !self.is_answered_by(query) {
            return Err(SignInError::Unexpected);
        }
        match parameter(query, "error").as_deref() {
            Some("access_denied") => Err(SignInError::Denied),
            Some(error) => {
                let description = parameter(query, "error_description").unwrap_or_default();
                let words = one_line(&format!("{error} {description}"));
                Err(self.explain(&Outcome { words, ..Status::Failed.into() }))
            }
            None => Credentials::bearer(&parameter(query, "code").unwrap_or_default())
                .map_err(|_| SignInError::Refused("It sent no code.".into())),
        }
    }

    /// Bitbucket documents no error codes, so this matches OAuth's standard ones and the message.
    fn explain(&self, refusal: &Outcome) -> SignInError {
        let says = |word| refusal.words.contains(word);
        let quote = refusal.quote().unwrap_or_default();
        if says("redirect_uri") || says("callback") {
            SignInError::Callback(self.callback_url.clone())
        } else if says("invalid_client") || says("client credentials") {
            SignInError::OAuthClient(quote)
        } else {
            SignInError::Refused(quote)
        }
    }
}

pub async fn refresh(proxy: &Proxy, renewal: &Renewal) -> Result<Tokens, TokenError> {
    let token = &renewal.refresh_token;
    let form = [("grant_type", "refresh_token"), ("refresh_token", token.secret())];
    fetch_tokens(proxy, &request::token(&form), token).await
}

/// `secret` is the code or the refresh token in the request, which an error may echo.
async fn fetch_tokens(
    proxy: &Proxy,
    request: &Request,
    secret: &Credentials,
) -> Result<Tokens, TokenError> {
    let asked_at = proxy.transport.now();
    let unavailable = |cause| TokenError::Unavailable(Outcome::failed(cause));
    let mut reply = proxy.send(request, None).await.map_err(|error| match error {
        ClientError::NotSent(outcome) => TokenError::Unavailable(outcome),
        _ => unavailable(ErrorCause::ProxyDown),
    })?;
    if !reply.is_success() {
        reply.body = secret.redact(&reply.body);
        let outcome = |cause| reply.outcome(Status::Failed, Some(cause));
        return Err(match (reply.proxy_error.as_deref(), reply.status) {
            (Some("oauth_off" | "route_refused"), _) => {
                TokenError::Refused(outcome(ErrorCause::ProxyRefusal))
            }
            (Some(_), _) => TokenError::Unavailable(outcome(ErrorCause::BitbucketUnreachable)),
            (None, 429) => TokenError::Unavailable(outcome(ErrorCause::RateLimit)),
            (None, 408 | 500..) => TokenError::Unavailable(outcome(ErrorCause::OtherRefusal)),
            (None, _) => TokenError::Refused(outcome(ErrorCause::CredentialsRefused)),
        });
    }
    let json = reply.json();
    let token = |pointer| Credentials::bearer(&text_at(&json, pointer)?).ok();
    let seconds = json["expires_in"].as_u64().unwrap_or(DEFAULT_SECONDS);
    let granted = text_at(&json, "/scope").or_else(|| text_at(&json, "/scopes"));
    Ok(Tokens {
        access_token: token("/access_token")
            .ok_or_else(|| unavailable(ErrorCause::UnreadableReply))?,
        refresh_token: token("/refresh_token"),
        due_at: asked_at.saturating_add(seconds.saturating_mul(900)),
        scopes: granted.as_deref().map(scopes),
    })
}

/// Reads a list of scopes, as a token reply or a header gives it.
pub fn scopes(list: &str) -> Vec<String> {
    list.split([' ', ',']).filter(|scope| !scope.is_empty()).map(str::to_owned).collect()
}

pub fn parameter(query: &str, name: &str) -> Option<String> {
    let mut pairs = form_urlencoded::parse(query.trim_start_matches('?').as_bytes());
    Some(pairs.find(|(key, _)| key == name)?.1.into_owned())
}
