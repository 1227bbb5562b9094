//! Reads who has which access, with both ids of each account.

use serde_json::Value;

use crate::bitbucket::client::Client;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::json::{person_name, text_at};
use crate::bitbucket::wire::lookup;
use crate::bitbucket::wire::request::{self, Request};
use crate::domain::access::survey::{Access, AccessList, Account, Holder};
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;

pub fn account(user: &Value) -> Account {
    let (id, uuid) = (text_at(user, "/account_id"), text_at(user, "/uuid"));
    let name = person_name(user).or(id.clone()).or(uuid.clone()).unwrap_or_default();
    Account { id, uuid, name }
}

pub fn holder(item: &Value) -> Holder {
    let access = match item["permission"].as_str() {
        Some("none") => Access::None,
        word => word.and_then(Permission::named).map_or(Access::Unknown, Access::Level),
    };
    Holder { account: account(&item["user"]), access }
}

pub async fn grants(client: &Client, repository: &Repository) -> Result<AccessList, ClientError> {
    list(client, request::grants(repository)).await
}

pub async fn effective(
    client: &Client,
    repository: &Repository,
) -> Result<AccessList, ClientError> {
    list(client, request::effective_access(repository)).await
}

async fn list(client: &Client, request: Request) -> Result<AccessList, ClientError> {
    Ok(AccessList::new(client.every_page(request).await?.iter().map(holder).collect()))
}

/// The account of every credential, or of none.
pub async fn own_accounts(client: &Client) -> Result<Vec<Account>, ClientError> {
    let mut accounts = Vec::new();
    for signer in client.each() {
        let login = signer.logins().pop().ok_or_else(|| signer.missing_credential())?;
        let identity = match login.identity {
            Some(identity) => identity,
            None => lookup::identity(&signer.json(&request::user()).await?)
                .ok_or(ClientError::Unreadable)?,
        };
        accounts.push(Account::from_key(&identity.id));
    }
    Ok(accounts)
}
