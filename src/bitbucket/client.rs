//! Gives each request the credential that can make it, and follows lists over their pages.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use futures::lock::Mutex;
use serde_json::Value;

use super::auth::credentials::{CredentialKind, GRANT_SCOPES, PROJECT_SCOPES, REMOVAL_SCOPES};
use super::auth::login::{Login, RenewalListener, SharedLogin};
use super::auth::oauth::{GROUP_SCOPE, INVITE_SCOPE};
use super::proxy::Proxy;
use super::recent_grants::RecentGrants;
use super::wire::call_result;
use super::wire::error::ClientError;
use super::wire::lookup::{self, ListPage, OwnWorkspace};
use super::wire::reply::Reply;
use super::wire::request::{self, Request};
use crate::domain::Millis;
use crate::domain::history::outcome::{ErrorCause, Outcome};
use crate::domain::invite::review::Abilities;

const PAGE_LIMIT: usize = 2_000;
/// A list that changes while it is being read is begun at most this many times.
const READINGS: usize = 3;

#[derive(Clone)]
pub struct Client {
    pub proxy: Arc<Proxy>,
    /// The logins, oldest first. There is at most one of each kind.
    logins: Vec<Arc<SharedLogin>>,
    writes: Arc<AtomicUsize>,
    /// The lock is held while grants are fetched, so that concurrent calls share one fetch.
    pub(super) recent_grants: Arc<Mutex<RecentGrants>>,
}

impl Client {
    /// Makes a client that has no credential yet.
    pub fn new(proxy: Arc<Proxy>) -> Self {
        Self { proxy, logins: Vec::new(), writes: Arc::default(), recent_grants: Arc::default() }
    }

    /// Adds `login`. An existing login of the same kind is closed and replaced.
    pub fn with(mut self, login: Login, on_renewal: RenewalListener) -> Self {
        let place = self.position(login.kind());
        let shared = SharedLogin::new(login, on_renewal);
        match place {
            Some(place) => std::mem::replace(&mut self.logins[place], shared).close(),
            None => self.logins.push(shared),
        }
        self
    }

    pub fn without(mut self, kind: CredentialKind) -> Self {
        if let Some(place) = self.position(kind) {
            self.logins.remove(place).close();
        }
        self
    }

    /// Closes every login, so that no copy of this client can make another request.
    pub fn close(&self) {
        self.logins.iter().for_each(|login| login.close());
    }

    pub fn logins(&self) -> Vec<Login> {
        self.logins.iter().filter_map(|login| login.get()).collect()
    }

    /// One client for each credential.
    pub fn each(&self) -> Vec<Self> {
        let alone = |login: &Arc<SharedLogin>| Self { logins: vec![login.clone()], ..self.clone() };
        self.logins.iter().map(alone).collect()
    }

    /// A copy of this client that has only the credential of this kind.
    pub fn only(&self, kind: CredentialKind) -> Self {
        let logins = self.position(kind).map(|place| self.logins[place].clone());
        Self { logins: logins.into_iter().collect(), ..self.clone() }
    }

    /// What the credentials can do. A credential with unknown scopes is assumed to have them all.
    pub fn abilities(&self) -> Abilities {
        let api_token = self.login(CredentialKind::ApiToken);
        let oauth = self.login(CredentialKind::OAuth);
        let has_scopes = |scopes: [&str; 2]| {
            api_token.as_ref().is_some_and(|token| !scopes.iter().any(|scope| token.lacks(scope)))
        };
        Abilities {
            can_grant: has_scopes(GRANT_SCOPES),
            can_remove: has_scopes(REMOVAL_SCOPES),
            can_change_projects: has_scopes(PROJECT_SCOPES),
            can_invite_to_groups: api_token.is_some()
                || oauth.is_some_and(|oauth| !oauth.lacks(GROUP_SCOPE)),
        }
    }

    /// The credential that is tried first for an invitation.
    pub fn inviter(&self) -> Option<Login> {
        let oauth = self.login(CredentialKind::OAuth);
        let able = oauth.clone().filter(|oauth| !oauth.lacks(INVITE_SCOPE));
        able.or_else(|| self.login(CredentialKind::ApiToken)).or(oauth)
    }

    /// The client with only the credential that is tried first for `request`.
    pub fn signer_of(&self, request: &Request) -> Self {
        Self { logins: self.signers(request).into_iter().take(1).collect(), ..self.clone() }
    }

    /// The credentials that may make `request`, the likeliest first.
    fn signers(&self, request: &Request) -> Vec<Arc<SharedLogin>> {
        use CredentialKind::{ApiToken, OAuth};
        let oauth_cannot_invite = self.inviter().is_some_and(|login| login.kind() == ApiToken);
        let kinds: &[_] = match (request.is_read(), request.is_for_api_token()) {
            (false, true) => &[ApiToken],
            (true, true) => &[ApiToken, OAuth],
            (false, false) if oauth_cannot_invite => &[ApiToken, OAuth],
            (_, false) => &[OAuth, ApiToken],
        };
        let places = kinds.iter().filter_map(|&kind| self.position(kind));
        places.map(|place| self.logins[place].clone()).collect()
    }

    fn login(&self, kind: CredentialKind) -> Option<Login> {
        self.logins[self.position(kind)?].get()
    }

    fn position(&self, kind: CredentialKind) -> Option<usize> {
        self.logins.iter().position(|login| login.get().is_some_and(|login| login.kind() == kind))
    }

    pub fn history_time(&self) -> Millis {
        self.proxy.transport.history_time()
    }

    pub fn now(&self) -> Millis {
        self.proxy.transport.now()
    }

    /// The number of writes so far. When it grows, earlier reads may be out of date.
    pub fn writes(&self) -> usize {
        self.writes.load(Ordering::Relaxed)
    }

    /// If one credential is refused, the other may try. That is safe: a refusal changes nothing.
    pub async fn send(&self, request: &Request) -> Result<Reply, ClientError> {
        let mut signers = self.signers(request).into_iter();
        let Some(first) = signers.next() else { return Err(self.missing_credential()) };
        let mut result = first.send(&self.proxy, request).await;
        if let Some(second) = signers.next().filter(|_| deserves_second_try(request, &result)) {
            let second_result = second.send(&self.proxy, request).await;
            if !is_refusal(&second_result) {
                result = second_result;
            }
        }
        if !request.is_read() {
            self.writes.fetch_add(1, Ordering::Relaxed);
        }
        if let (Ok(reply), Some(workspace)) = (&mut result, request.legacy_workspace())
            && call_result::denies_workspace(reply)
        {
            let signer = reply.signed_with.map_or_else(|| self.clone(), |kind| self.only(kind));
            let own = Box::pin(signer.workspaces()).await.unwrap_or_default();
            reply.caller_is_member = own.iter().any(|own| own.workspace.as_str() == workspace);
        }
        result
    }

    /// The error for a request that none of the credentials can make.
    pub fn missing_credential(&self) -> ClientError {
        if self.logins().is_empty() {
            return ClientError::NotSent(Outcome::failed(ErrorCause::Disconnected));
        }
        ClientError::NoApiToken
    }

    /// The body of a 2xx reply, which is null if it is not JSON.
    pub async fn json(&self, request: &Request) -> Result<Value, ClientError> {
        let reply = self.send(request).await?;
        if reply.is_success() { Ok(reply.json()) } else { Err(ClientError::Refused(reply.into())) }
    }

    /// Reads a list from the 1.0 API, which returns a bare array.
    pub async fn array(&self, request: &Request) -> Result<Vec<Value>, ClientError> {
        match self.json(request).await? {
            Value::Array(items) => Ok(items),
            _ => Err(ClientError::Unreadable),
        }
    }

    pub async fn page(&self, request: &Request) -> Result<ListPage, ClientError> {
        let json = self.json(request).await?;
        let upstream = self.proxy.health().await?.upstream;
        ListPage::read(json, request, &upstream).ok_or(ClientError::Unreadable)
    }

    /// Reads a whole 2.0 list or fails, since a partial list would hide someone's access.
    pub async fn every_page(&self, request: Request) -> Result<Vec<Value>, ClientError> {
        let mut values = Vec::new();
        let mut add = |is_first, page| {
            if is_first {
                values.clear();
            }
            values.extend(page);
            Ok(())
        };
        self.each_page(request, &mut add).await?;
        Ok(values)
    }

    /// Passes on each page as it comes. A removal between two pages hides other items, and shows as
    /// a change of `size`. The list is then begun again, and `on_page` gets a first page once more.
    pub async fn each_page(
        &self,
        first: Request,
        on_page: &mut dyn FnMut(bool, Vec<Value>) -> Result<(), ClientError>,
    ) -> Result<(), ClientError> {
        'reading: for _ in 0..READINGS {
            let (mut request, mut size) = (first.clone(), None);
            for number in 0..PAGE_LIMIT {
                let page = self.page(&request).await?;
                if size.zip(page.size).is_some_and(|(before, now)| before != now) {
                    continue 'reading;
                }
                size = page.size.or(size);
                on_page(number == 0, page.values)?;
                let Some(next) = page.next else { return Ok(()) };
                request = next;
            }
            return Err(ClientError::Unreadable);
        }
        Err(ClientError::ListChanged)
    }

    /// The user's workspaces, with those that the user administers first.
    pub async fn workspaces(&self) -> Result<Vec<OwnWorkspace>, ClientError> {
        let all = self.every_page(request::workspaces()).await?;
        let (mut own, others): (Vec<_>, Vec<_>) = all
            .iter()
            .filter_map(lookup::own_workspace)
            .partition(|own_workspace| own_workspace.is_admin);
        own.extend(others);
        Ok(own)
    }
}

/// Whether two credentials are known to be those of two people.
pub fn accounts_differ(logins: &[Login]) -> bool {
    let mut accounts = logins.iter().filter_map(|login| Some(&login.identity.as_ref()?.id));
    matches!((accounts.next(), accounts.next()), (Some(one), Some(other)) if one != other)
}

fn is_refusal(result: &Result<Reply, ClientError>) -> bool {
    match result {
        Ok(reply) => matches!(reply.status, 401 | 403) && reply.proxy_error.is_none(),
        Err(error) => matches!(error, ClientError::SignInEnded(_)),
    }
}

/// A write is tried again only for want of a scope, never to get round a lack of rights.
fn deserves_second_try(request: &Request, result: &Result<Reply, ClientError>) -> bool {
    let lacks_scope = |reply: &Reply| {
        matches!(
            call_result::failure(reply).cause,
            Some(ErrorCause::MissingScope | ErrorCause::WrongCredentialKind)
        )
    };
    is_refusal(result) && (request.is_read() || result.as_ref().is_ok_and(lacks_scope))
}
