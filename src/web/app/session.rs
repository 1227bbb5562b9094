//! Who is connected. Credentials are in memory, and in this tab's storage only if the admin asks.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::config::Config;
use super::proxy::ProxyState;
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::bitbucket::auth::login::{Login, RenewalListener};
use crate::bitbucket::client::Client;
use crate::bitbucket::connection::{Connection, StoredConnection, StoredConnectionV1};
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::lookup::OwnWorkspace;
use crate::domain::invite::review::Abilities;
use crate::web::browser::storage::Key;

#[derive(Clone, Copy)]
pub struct Session {
    pub config: StoredValue<Arc<Config>>,
    pub proxy: ProxyState,
    /// This signal changes when a credential is added or forgotten, but not when one is renewed.
    pub connection: RwSignal<Option<Arc<Connection>>>,
    /// The organisation API key as typed. It is never stored, even if the other credentials are.
    pub organisation_key: RwSignal<String>,
    /// The admin's workspaces, or `None` until [`Self::load_workspaces`] has an answer.
    pub workspaces: RwSignal<Option<Result<Vec<OwnWorkspace>, ClientError>>>,
    is_kept: RwSignal<bool>,
    is_loading_workspaces: StoredValue<bool>,
}

impl Session {
    pub fn new(config: Config) -> Self {
        // Stored credentials are dropped if `config.json` names a different proxy.
        let stored = Key::Connection
            .read::<StoredConnection>()
            .or_else(|| Key::ConnectionV1.read::<StoredConnectionV1>().map(Into::into))
            .filter(|stored| stored.sender.proxy == config.proxy);
        Key::ConnectionV1.remove();
        let session = Self {
            proxy: ProxyState::new(config.proxy.clone()),
            config: StoredValue::new(Arc::new(config)),
            connection: RwSignal::new(None),
            organisation_key: RwSignal::default(),
            workspaces: RwSignal::new(None),
            is_kept: RwSignal::new(stored.is_some()),
            is_loading_workspaces: StoredValue::new(false),
        };
        let restore =
            |stored| Connection::restore(session.proxy.get(), stored, session.on_renewal());
        session.set(stored.map(restore));
        session
    }

    /// Call this while a view is being built, not from a handler or after an `await`.
    pub fn get() -> Self {
        expect_context()
    }

    pub fn is_connected(self) -> bool {
        self.connection.with(Option::is_some)
    }

    /// `config.json` alone is not trusted: the proxy's upstream must be on the proxy's machine too.
    pub fn is_sandbox(self) -> bool {
        self.config.get_value().sandbox
            && self.proxy.healthy().is_some_and(|health| health.upstream.starts_with("http://"))
    }

    pub fn logins(self) -> Vec<Login> {
        self.connection.get().map(|connection| connection.client.logins()).unwrap_or_default()
    }

    pub fn settled_kinds(self) -> Vec<CredentialKind> {
        self.logins().iter().filter_map(Login::settled_kind).collect()
    }

    pub fn abilities(self) -> Abilities {
        self.connection.get().map(|connection| connection.client.abilities()).unwrap_or_default()
    }

    pub fn client(self) -> Option<Client> {
        Some(self.connection.get_untracked()?.client.clone())
    }

    /// Adds `login`, replacing any login of the same kind.
    pub fn connect(self, login: Login) {
        self.set(Some(match self.connection.get_untracked() {
            Some(connection) => connection.with(login, self.on_renewal()),
            None => Connection::new(
                self.proxy.get(),
                self.proxy.url.get_value(),
                login,
                self.on_renewal(),
            ),
        }));
    }

    /// Forgets one of two credentials. To forget the last one, use [`Self::disconnect`].
    pub fn forget(self, kind: CredentialKind) {
        self.set(self.connection.get_untracked().map(|connection| connection.without(kind)));
    }

    pub fn disconnect(self) {
        if let Some(client) = self.client() {
            client.close();
        }
        self.organisation_key.set(String::new());
        self.is_kept.set(false);
        self.set(None);
    }

    /// Whether the credentials outlive a reload of this tab.
    pub fn is_kept(self) -> bool {
        self.is_kept.get()
    }

    pub fn set_kept(self, is_kept: bool) {
        self.is_kept.set(is_kept);
        self.store();
    }

    fn set(self, connection: Option<Connection>) {
        self.workspaces.set(None);
        self.is_loading_workspaces.set_value(false);
        self.connection.set(connection.map(Arc::new));
        self.store();
    }

    fn store(self) {
        Key::Connection.remove();
        if let Some(connection) = self.connection.get_untracked()
            && self.is_kept.get_untracked()
        {
            Key::Connection.write(&connection.to_stored());
        }
    }

    fn on_renewal(self) -> RenewalListener {
        Arc::new(move || self.store())
    }

    /// Lists the workspaces once for each connection, and again only after a failure.
    pub fn load_workspaces(self) {
        let is_known = self.workspaces.with_untracked(|known| matches!(known, Some(Ok(_))));
        let Some(asking) = self.connection.get_untracked() else { return };
        if is_known || std::mem::replace(&mut *self.is_loading_workspaces.write_value(), true) {
            return;
        }
        spawn_local(async move {
            let workspaces = asking.client.workspaces().await;
            if self.connection.get_untracked().is_some_and(|now| Arc::ptr_eq(&now, &asking)) {
                self.is_loading_workspaces.set_value(false);
                self.workspaces.set(Some(workspaces));
            }
        });
    }

    /// The admin's workspaces. The list is empty while they load, and if loading failed.
    pub fn own_workspaces(self) -> Vec<OwnWorkspace> {
        self.workspaces.get().and_then(Result::ok).unwrap_or_default()
    }
}
