//! The admin's credentials, with the name under which history records what they do.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::auth::credentials::{CredentialKind, Credentials};
use super::auth::login::{Login, RenewalListener};
use super::client::Client;
use super::proxy::Proxy;
use super::wire::lookup::Identity;
use crate::domain::batch::Senders;
use crate::domain::history::record::Sender;
use crate::domain::values::sort::sort_by;

#[derive(Clone)]
pub struct Connection {
    pub client: Client,
    /// Everyone whose credential is in use. A batch goes on unasked only while this stays the same.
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
        let sender = sender(std::slice::from_ref(&login), &proxy, proxy_url);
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
        self.changed_to(self.client.clone().with(login, on_renewal))
    }

    pub fn without(&self, kind: CredentialKind) -> Self {
        self.changed_to(self.client.clone().without(kind))
    }

    pub fn display_name(&self) -> String {
        let logins = self.client.logins();
        let identified = logins.iter().find(|login| login.identity.is_some());
        identified.or(logins.first()).map(Login::display_name).unwrap_or_default()
    }

    /// The sender under the name of whichever credential makes each kind of request.
    pub fn senders(&self) -> Senders {
        let named = |login: Option<Login>| {
            let name =
                login.map_or_else(|| self.sender.name.clone(), |login| name_of(&login).into());
            Arc::new(Sender { name, ..self.sender.clone() })
        };
        Senders {
            invitations: named(self.client.inviter()),
            direct_access: named(self.client.only(CredentialKind::ApiToken).logins().pop()),
        }
    }

    fn changed_to(&self, client: Client) -> Self {
        Self { sender: sender(&client.logins(), &client.proxy, self.sender.proxy.clone()), client }
    }
}

/// A credential whose account cannot be read counts as a stranger's.
fn sender(logins: &[Login], proxy: &Proxy, proxy_url: String) -> Sender {
    let id = |login: &Login| match &login.identity {
        Some(identity) => identity.id.clone(),
        None => format!("connection-{}", proxy.transport.random_id()),
    };
    let mut people: Vec<_> = logins.iter().map(|login| (id(login), name_of(login))).collect();
    sort_by(&mut people, Ord::cmp);
    people.dedup_by(|one, other| one.0 == other.0);
    let (ids, names): (Vec<_>, Vec<_>) = people.into_iter().unzip();
    Sender { account: ids.join("+"), name: names.join(" and "), proxy: proxy_url }
}

fn name_of(login: &Login) -> &str {
    login.identity.as_ref().map_or("an unconfirmed account", |identity| &identity.name)
}

impl From<StoredConnectionV1> for StoredConnection {
    fn from(StoredConnectionV1 { credentials, sender, is_identified }: StoredConnectionV1) -> Self {
        let identity = is_identified.then(|| Identity {
            id: sender.account.clone(),
            name: sender.name.clone(),
            account_id: None,
        });
        Self { sender, logins: vec![Login { identity, ..credentials.into() }] }
    }
}
