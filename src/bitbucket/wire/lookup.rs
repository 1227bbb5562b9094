//! Reads the replies that tell the panel about a user and a workspace.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::json::{person_name, text_at};
use super::request::Request;
use crate::domain::access::account::Account;
use crate::domain::access::snapshot::Visibility;
use crate::domain::values::repository::{Repository, Slug, Workspace};

const BITBUCKET: &str = "https://api.bitbucket.org";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    /// The account's uuid or, without one, its account id.
    pub id: String,
    pub name: String,
    /// An organisation names people by this alone. A stored connection may lack it.
    pub account_id: Option<String>,
}

impl Identity {
    pub fn account(&self) -> Account {
        let account = Account::from_key(&self.id);
        Account { id: self.account_id.clone().or(account.id), ..account }
    }
}

/// One page of a 2.0 list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListPage {
    pub values: Vec<Value>,
    pub next: Option<Request>,
    /// The length of the whole list, which Bitbucket may leave out.
    pub size: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnWorkspace {
    pub workspace: Workspace,
    pub is_admin: bool,
    pub uuid: Option<String>,
}

impl ListPage {
    /// Returns `None` if `json` is not a page, or links to a host besides Bitbucket and `upstream`.
    pub fn read(json: Value, request: &Request, upstream: &str) -> Option<Self> {
        let next = match text_at(&json, "/next") {
            None => None,
            Some(url) => {
                let path = [BITBUCKET, upstream]
                    .iter()
                    .find_map(|host| url.strip_prefix(host)?.strip_prefix('/'))?;
                // Only the query is taken, so a link can never lead to another route.
                Some(Request { query: path.split_once('?')?.1.to_owned(), ..request.clone() })
            }
        };
        let size = json["size"].as_u64().map(|size| size as usize);
        Some(Self { values: json["values"].as_array()?.clone(), next, size })
    }
}

pub fn identity(user: &Value) -> Option<Identity> {
    let account_id = text_at(user, "/account_id");
    let id = text_at(user, "/uuid").or(account_id.clone())?;
    Some(Identity { name: person_name(user).unwrap_or_else(|| id.clone()), id, account_id })
}

pub fn own_workspace(item: &Value) -> Option<OwnWorkspace> {
    Some(OwnWorkspace {
        workspace: slug_at(item, "/workspace/slug")?,
        is_admin: item["administrator"] == true,
        uuid: text_at(item, "/workspace/uuid"),
    })
}

pub fn repository(item: &Value) -> Option<(Repository, Visibility)> {
    let visibility =
        if item["is_private"] == false { Visibility::Public } else { Visibility::Private };
    Some((text_at(item, "/full_name")?.try_into().ok()?, visibility))
}

fn slug_at(value: &Value, pointer: &str) -> Option<Slug> {
    text_at(value, pointer)?.parse().ok()
}
