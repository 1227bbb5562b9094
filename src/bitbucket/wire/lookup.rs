//! Reads the replies that tell the panel about a user and a workspace.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::json::{items, person_name, text_at};
use super::request::Request;
use crate::domain::history::record::Task;
use crate::domain::history::step::Step;
use crate::domain::invite::review::{Grants, Visibility};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::{Repository, Slug, Workspace};
use crate::domain::values::target::Group;

const BITBUCKET: &str = "https://api.bitbucket.org";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    pub id: String,
    pub name: String,
}

/// One page of a 2.0 list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListPage {
    pub values: Vec<Value>,
    pub next: Option<Request>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnWorkspace {
    pub workspace: Workspace,
    pub is_admin: bool,
    pub uuid: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GroupAccess {
    pub group: Group,
    pub name: String,
    /// What the group gets on new repositories.
    pub default: Option<String>,
    /// Each repository with the access to it; `None` if that could not be read.
    pub repositories: Option<Vec<(String, String)>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pending {
    pub address: Address,
    pub groups: Vec<Group>,
    pub inviter: String,
    pub utc_sent_on: String,
}

impl ListPage {
    /// `None` if it is no page, or if its next page is on a host other than Bitbucket's or `upstream`.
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
        Some(Self { values: json["values"].as_array()?.clone(), next })
    }
}

pub fn identity(user: &Value) -> Option<Identity> {
    let id = text_at(user, "/uuid").or_else(|| text_at(user, "/account_id"))?;
    Some(Identity { name: person_name(user).unwrap_or_else(|| id.clone()), id })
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

/// An item without an address is dropped, never matched to one by its position.
pub fn member(item: &Value) -> Option<(Address, String)> {
    Some((text_at(item, "/user/email")?.into(), text_at(item, "/user/account_id")?))
}

/// `None` if any grant has no account id: it could be the very one that we would lower.
pub fn grants(items: &[Value]) -> Option<Grants> {
    let grant = |item: &Value| {
        let level = text_at(item, "/permission").and_then(|word| Permission::named(&word));
        Some((text_at(item, "/user/account_id")?, level))
    };
    items.iter().filter(|item| item["permission"] != "none").map(grant).collect()
}

pub fn groups(
    workspace: &Workspace,
    groups: &[Value],
    privileges: Option<&[Value]>,
) -> Vec<GroupAccess> {
    let access = |item: &Value| {
        let slug = slug_at(item, "/slug")?;
        let reach = |privileges: &[Value]| {
            let own = privileges
                .iter()
                .filter(|privilege| slug_at(privilege, "/group/slug").as_ref() == Some(&slug));
            own.filter_map(|own| Some((text_at(own, "/repo")?, text_at(own, "/privilege")?)))
                .collect()
        };
        Some(GroupAccess {
            name: text_at(item, "/name").unwrap_or_else(|| slug.to_string()),
            default: text_at(item, "/permission"),
            repositories: privileges.map(reach),
            group: Group { workspace: workspace.clone(), slug },
        })
    };
    groups.iter().filter_map(access).collect()
}

/// One entry for each address, since revoking is by address.
pub fn pending(workspace: &Workspace, list: &[Value]) -> Vec<Pending> {
    let group = |name: &Value| {
        let slug = name.as_str()?.rsplit('/').next()?.parse().ok()?;
        Some(Group { workspace: workspace.clone(), slug })
    };
    let invitation = |item: &Value| {
        Some(Pending {
            address: text_at(item, "/email")?.into(),
            groups: items(&item["groups"]).iter().filter_map(group).collect(),
            inviter: person_name(&item["invited_by"]).unwrap_or_default(),
            utc_sent_on: text_at(item, "/utc_sent_on").unwrap_or_default(),
        })
    };
    let mut pending: Vec<_> = list.iter().filter_map(invitation).collect();
    pending.sort_by(|a, b| a.address.folded().cmp(b.address.folded()));
    pending.dedup_by(|later, kept| {
        let is_same = later.address == kept.address;
        if is_same {
            later.groups.retain(|group| !kept.groups.contains(group));
            kept.groups.append(&mut later.groups);
        }
        is_same
    });
    pending
}

fn slug_at(value: &Value, pointer: &str) -> Option<Slug> {
    text_at(value, pointer)?.parse().ok()
}

impl Pending {
    pub fn group_names(&self) -> String {
        self.groups.iter().map(|group| group.slug.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// Bitbucket has no way to resend, so after revoking these invite to the same groups.
    pub fn tasks(&self) -> Vec<Task> {
        let task = |group: &Group| Task {
            address: self.address.clone(),
            step: Step::GroupInvitation(group.clone()),
            account_id: None,
            prior: None,
        };
        self.groups.iter().map(task).collect()
    }
}
