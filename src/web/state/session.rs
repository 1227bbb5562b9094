//! Who is connected. Credentials are in memory, and in this tab's storage only if the admin asks.

use std::sync::Arc;

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wasm_bindgen_futures::spawn_local;

use super::config::Config;
use super::proxy::ProxyState;
use crate::bitbucket::client::Client;
use crate::bitbucket::credentials::Credentials;
use crate::bitbucket::error::ClientError;
use crate::bitbucket::lookup::{Identity, Membership};
use crate::domain::record::Sender;
use crate::web::browser::random_id;
use crate::web::browser::storage::Key;

pub struct Connection {
    pub client: Client,
    pub sender: Sender,
}

impl Connection {
    /// The account's name or, where Bitbucket would not tell, the address that was typed.
    pub fn display_name(&self) -> &str {
        let typed = self.client.credentials.user().filter(|_| !self.client.is_identified);
        typed.unwrap_or(&self.sender.name)
    }
}

#[derive(Serialize, Deserialize)]
struct Kept {
    credentials: Credentials,
    sender: Sender,
    is_identified: bool,
}

#[derive(Clone, Copy)]
pub struct Session {
    pub config: StoredValue<Arc<Config>>,
    pub proxy: ProxyState,
    pub connection: RwSignal<Option<Arc<Connection>>>,
    /// As typed. Never stored, whatever the admin chose for the other credentials.
    pub organisation_key: RwSignal<String>,
    /// `None` until [`Self::load_workspaces`] has an answer.
    pub workspaces: RwSignal<Option<Result<Vec<Membership>, ClientError>>>,
    is_loading_workspaces: StoredValue<bool>,
}

impl Session {
    pub fn new(config: Config) -> Self {
        let proxy = ProxyState::new(config.proxy.clone());
        let session = Self {
            config: StoredValue::new(Arc::new(config)),
            proxy,
            connection: RwSignal::new(None),
            organisation_key: RwSignal::default(),
            workspaces: RwSignal::new(None),
            is_loading_workspaces: StoredValue::new(false),
        };
        // Credentials were given for one proxy, and do not follow a change of config.json.
        match Key::Connection
            .read::<Kept>()
            .filter(|kept| kept.sender.proxy == proxy.url.get_value())
        {
            Some(kept) => session.adopt(kept),
            None => Key::Connection.remove(),
        }
        session
    }

    /// Call this while a view is being built, not from a handler or after an `await`.
    pub fn get() -> Self {
        expect_context()
    }

    pub fn is_connected(self) -> bool {
        self.connection.with(Option::is_some)
    }

    /// True only if the proxy's upstream is on its own machine, whatever `config.json` says.
    pub fn is_sandbox(self) -> bool {
        self.config.get_value().sandbox
            && self.proxy.healthy().is_some_and(|health| health.upstream.starts_with("http://"))
    }

    pub fn connect(self, credentials: Credentials, identity: Option<Identity>, keep_for_tab: bool) {
        let is_identified = identity.is_some();
        let unknown = || Identity {
            id: format!("connection-{}", random_id()),
            name: "an unconfirmed account".into(),
        };
        let Identity { id: account, name } = identity.unwrap_or_else(unknown);
        let kept = Kept {
            credentials,
            sender: Sender { account, name, proxy: self.proxy.url.get_value() },
            is_identified,
        };
        Key::Connection.remove();
        if keep_for_tab {
            Key::Connection.write(&kept);
        }
        self.adopt(kept);
    }

    fn adopt(self, Kept { credentials, sender, is_identified }: Kept) {
        let client = Client::new(self.proxy.get(), credentials, is_identified);
        self.workspaces.set(None);
        self.is_loading_workspaces.set_value(false);
        self.connection.set(Some(Arc::new(Connection { client, sender })));
    }

    pub fn disconnect(self) {
        Key::Connection.remove();
        self.organisation_key.set(String::new());
        self.connection.set(None);
    }

    pub fn client(self) -> Option<Client> {
        Some(self.connection.get_untracked()?.client.clone())
    }

    /// Asks once for each connection, and again only after a failure.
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

    /// Empty while they load, and if they cannot.
    pub fn memberships(self) -> Vec<Membership> {
        self.workspaces.get().and_then(Result::ok).unwrap_or_default()
    }
}
