//! One credential of a connection, which renews itself if it came from signing in.

use std::sync::{Arc, Mutex};

use futures::channel::oneshot;
use serde::{Deserialize, Serialize};

use super::credentials::{CredentialKind, Credentials};
use super::oauth::{self, Renewal, TokenError};
use crate::bitbucket::proxy::Proxy;
use crate::bitbucket::wire::call_result;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::lookup::{self, Identity};
use crate::bitbucket::wire::reply::Reply;
use crate::bitbucket::wire::request::{self, Request};
use crate::domain::history::outcome::{ErrorCause, Outcome};
use crate::domain::values::phrase::isolated;

/// Called when a token has been renewed, so that the stored copy can be updated.
pub type RenewalListener = Arc<dyn Fn() + Send + Sync>;

/// A credential and what is known about it. The tab stores it if the admin asks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Login {
    pub credentials: Credentials,
    /// The credential's account, or `None` if `/2.0/user` could not be read.
    pub identity: Option<Identity>,
    /// The credential's scopes, or `None` if Bitbucket has not reported them.
    pub scopes: Option<Vec<String>>,
    pub renewal: Option<Renewal>,
}

impl Login {
    /// Asks `/2.0/user` for the account and the scopes. Only a 401 is an error, because a token may
    /// be able to invite and yet unable to read that route.
    pub async fn identified(mut self, proxy: &Proxy) -> Result<Self, Outcome> {
        let Ok(reply) = proxy.send(&request::user(), Some(&self.credentials)).await else {
            return Ok(self);
        };
        if reply.status == 401 {
            let is_withdrawn = self.credentials.looks_like_app_password();
            let cause =
                if is_withdrawn { ErrorCause::AppPassword } else { ErrorCause::CredentialsRefused };
            return Err(call_result::failure(&reply).because(cause));
        }
        if reply.is_success() {
            self.identity = lookup::identity(&reply.json());
        }
        // Reported scopes count only if some of them belong to this kind of credential.
        let is_own = |scope: &String| self.kind().can_hold(scope);
        let reported = Some(oauth::scopes(&reply.scopes)).filter(|all| all.iter().any(is_own));
        self.scopes = self.scopes.or(reported);
        Ok(self)
    }

    pub fn kind(&self) -> CredentialKind {
        self.credentials.kind()
    }

    /// The kind that the admin need not be offered again. A pasted Bearer token does not stand for
    /// signing in, because it may be a workspace's access token, which Bitbucket can refuse.
    pub fn settled_kind(&self) -> Option<CredentialKind> {
        let is_pasted_bearer = self.kind() == CredentialKind::OAuth && self.renewal.is_none();
        (!is_pasted_bearer).then(|| self.kind())
    }

    /// Whether the credential is known to lack `scope`. Unknown scopes give false.
    pub fn lacks(&self, scope: &str) -> bool {
        // OAuth's `account:write` includes `account`, and `repository:write` includes `repository`.
        let covers = |held: &String| held == scope || held.strip_suffix(":write") == Some(scope);
        self.scopes.as_ref().is_some_and(|scopes| !scopes.iter().any(covers))
    }

    /// The scopes that the panel has a use for, and that the credential is known to lack.
    pub fn missing_scopes(&self) -> Vec<&'static str> {
        self.kind().wanted_scopes().iter().copied().filter(|scope| self.lacks(scope)).collect()
    }

    /// What to tick on the OAuth client, if a sign-in lacks scopes. Signing in again would bring the same.
    pub fn scope_advice(&self) -> Option<String> {
        let label = |scope| match scope {
            "account" => "Account: Read",
            "account:write" => "Account: Write",
            "repository" => "Repositories: Read",
            _ => "Repositories: Admin",
        };
        let missing = Vec::from_iter(self.missing_scopes().into_iter().map(label)).join(" and ");
        (self.settled_kind() == Some(CredentialKind::OAuth) && !missing.is_empty()).then(|| {
            format!(
                "The OAuth client lacks {missing}. A workspace admin can tick that on Bitbucket, under Workspace \
                 settings → Apps and features → OAuth clients → Scopes. Only then does signing in again help."
            )
        })
    }

    /// The account's name or, where Bitbucket would not tell, the address that was typed.
    pub fn display_name(&self) -> String {
        let name = self.identity.as_ref().map(|identity| identity.name.as_str());
        isolated(name.or(self.credentials.user()).unwrap_or("an unconfirmed account"))
    }
}

impl From<Credentials> for Login {
    fn from(credentials: Credentials) -> Self {
        Self { credentials, identity: None, scopes: None, renewal: None }
    }
}

/// A login that requests share. Once it is closed, none of them can use it any more.
pub struct SharedLogin {
    login: Mutex<Option<Login>>,
    /// Locked while the token is renewed. Holds the refusal once the refresh token has died.
    renewing: futures::lock::Mutex<Option<Outcome>>,
    on_renewal: RenewalListener,
}

impl SharedLogin {
    pub fn new(login: Login, on_renewal: RenewalListener) -> Arc<Self> {
        Arc::new(Self { login: Mutex::new(Some(login)), renewing: Default::default(), on_renewal })
    }

    /// The current login, or `None` once it has been closed.
    pub fn get(&self) -> Option<Login> {
        self.login.lock().unwrap().clone()
    }

    pub fn close(&self) {
        *self.login.lock().unwrap() = None;
    }

    pub async fn send(
        self: &Arc<Self>,
        proxy: &Arc<Proxy>,
        request: &Request,
    ) -> Result<Reply, ClientError> {
        let login = self.open()?;
        if login.renewal.as_ref().is_some_and(|renewal| renewal.due_at <= proxy.transport.now()) {
            // Renewal is due some minutes early, so the old token may still work if this fails.
            let _ = self.renew(proxy, login.credentials).await;
        }
        let (reply, used) = self.send_once(proxy, request).await?;
        if reply.status != 401 || used.renewal.is_none() {
            return Ok(reply);
        }
        // A 401 can also mean "not an admin here", which a new token would not fix.
        if *request != request::user() {
            let user = proxy.send(&request::user(), Some(&used.credentials)).await;
            if user.is_ok_and(|user| user.status != 401) {
                return Ok(reply);
            }
        }
        self.renew(proxy, used.credentials).await?;
        Ok(self.send_once(proxy, request).await?.0)
    }

    /// Sends without a retry, and returns the reply with the login that signed the request.
    async fn send_once(
        &self,
        proxy: &Proxy,
        request: &Request,
    ) -> Result<(Reply, Login), ClientError> {
        // The admin may disconnect while the proxy is being checked.
        let health = proxy.prepare(request).await?;
        let login = self.open()?;
        Ok((proxy.send_prepared(request, Some(&login.credentials), health).await?, login))
    }

    fn open(&self) -> Result<Login, ClientError> {
        self.get().ok_or_else(|| ClientError::NotSent(Outcome::failed(ErrorCause::Disconnected)))
    }

    /// Renews the token in a task of its own. Bitbucket replaces the refresh token at each use, so
    /// dropping a renewal along with the look-up that asked for it would end the sign-in.
    async fn renew(
        self: &Arc<Self>,
        proxy: &Arc<Proxy>,
        stale: Credentials,
    ) -> Result<(), ClientError> {
        let (this, task_proxy, (done, result)) = (self.clone(), proxy.clone(), oneshot::channel());
        proxy.transport.spawn(Box::pin(async move {
            let _ = done.send(this.renew_once(&task_proxy, &stale).await);
        }));
        result.await.unwrap_or(Err(ClientError::NotSent(Outcome::failed(ErrorCause::Disconnected))))
    }

    async fn renew_once(&self, proxy: &Proxy, stale: &Credentials) -> Result<(), ClientError> {
        let mut refusal = self.renewing.lock().await;
        let login = self.open()?;
        // Another request may have renewed the token while this one waited for the lock.
        let Some(renewal) = login.renewal.filter(|_| login.credentials == *stale) else {
            return Ok(());
        };
        if let Some(outcome) = &*refusal {
            return Err(ClientError::SignInEnded(outcome.clone()));
        }
        match oauth::refresh(proxy, &renewal).await {
            Ok(fresh) => {
                if let Some(login) = &mut *self.login.lock().unwrap() {
                    login.credentials = fresh.access_token;
                    login.scopes = fresh.scopes.or(login.scopes.take());
                    let refresh_token = fresh.refresh_token.unwrap_or(renewal.refresh_token);
                    login.renewal = Some(Renewal { refresh_token, due_at: fresh.due_at });
                }
                (self.on_renewal)();
                Ok(())
            }
            Err(TokenError::Refused(outcome)) => {
                let outcome = refusal.insert(outcome.because(ErrorCause::SignInEnded));
                Err(ClientError::SignInEnded(outcome.clone()))
            }
            Err(TokenError::Unavailable(outcome)) => Err(ClientError::NotSent(outcome)),
        }
    }
}

impl From<oauth::Tokens> for Login {
    fn from(oauth::Tokens { access_token, refresh_token, due_at, scopes }: oauth::Tokens) -> Self {
        let renewal = refresh_token.map(|refresh_token| Renewal { refresh_token, due_at });
        Self { credentials: access_token, identity: None, scopes, renewal }
    }
}
