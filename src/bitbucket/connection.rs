//! The admin's credentials, with the name under which history records what they do.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::auth::credentials::{CredentialKind, Credentials};
use super::auth::login::{Login, RenewalListener};
use super::client::Client;
use super::proxy::Proxy;
use super::wire::lookup::Identity;
use crate::domain::history::record::Sender;

#[derive(Clone)]
pub struct Connection {
    pub client: Client,
    /// The account of the older credential, so that adding a second does not stop a batch.
    pub sender: Sender,
}

/// What "Keep me connected in this tab" stores. See `docs/formats.md`.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredConnection {
    pub sender: Sender,
    pub logins: Vec<Login>,
}

/// The connection as the first release stored it, with a single credential.
#[derive(Deserialize)]
pub struct StoredConnectionV1 {
    credentials: Credentials,
    sender: Sender,
    is_identified: bool,
}

impl Connection {
    pub fn new(
        proxy: Arc<Proxy>,
        proxy_url: String,
        login: Login,
        on_renewal: RenewalListener,
    ) -> Self {
        let sender = sender(&login, &proxy, proxy_url);
        Self { client: Client::new(proxy).with(login, on_renewal), sender }
    }

    pub fn restore(
        proxy: Arc<Proxy>,
        stored: StoredConnection,
        on_renewal: RenewalListener,
    ) -> Self {
        let mut client = Client::new(proxy);
        for login in stored.logins {
            client = client.with(login, on_renewal.clone());
        }
        Self { client, sender: stored.sender }
    }

    pub fn to_stored(&self) -> StoredConnection {
        StoredConnection { sender: self.sender.clone(), logins: self.client.logins() }
    }

    /// Adds `login`, replacing any login of the same kind.
    pub fn with(&self, login: Login, on_renewal: RenewalListener) -> Self {
        let replaces_sender = self.is_sender(login.kind());
        self.changed_to(self.client.clone().with(login, on_renewal), replaces_sender)
    }

    pub fn without(&self, kind: CredentialKind) -> Self {
        let removes_sender = self.is_sender(kind);
        self.changed_to(self.client.clone().without(kind), removes_sender)
    }

    pub fn display_name(&self) -> String {
        let logins = self.client.logins();
        let identified = logins.iter().find(|login| login.identity.is_some());
        identified.or(logins.first()).map_or("", Login::display_name).to_owned()
    }

    fn is_sender(&self, kind: CredentialKind) -> bool {
        self.client.logins().first().is_some_and(|oldest| oldest.kind() == kind)
    }

    fn changed_to(&self, client: Client, has_new_sender: bool) -> Self {
        let sender = match client.logins().first() {
            Some(oldest) if has_new_sender => {
                sender(oldest, &client.proxy, self.sender.proxy.clone())
            }
            _ => self.sender.clone(),
        };
        Self { client, sender }
    }
}

fn sender(login: &Login, proxy: &Proxy, proxy_url: String) -> Sender {
    let Identity { id, name } = login.identity.clone().unwrap_or_else(|| Identity {
        id: format!("connection-{}", proxy.transport.random_id()),
        name: "an unconfirmed account".into(),
    });
    Sender { account: id, name, proxy: proxy_url }
}

impl From<StoredConnectionV1> for StoredConnection {
    fn from(StoredConnectionV1 { credentials, sender, is_identified }: StoredConnectionV1) -> Self {
        let identity = is_identified
            .then(|| Identity { id: sender.account.clone(), name: sender.name.clone() });
        Self { sender, logins: vec![Login { identity, ..credentials.into() }] }
    }
}
