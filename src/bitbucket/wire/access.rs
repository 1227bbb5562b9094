//! Reads the replies that say who has which access.

use indexmap::IndexMap;
use serde_json::Value;

use super::json::{items, person_name, text_at};
use crate::domain::Millis;
use crate::domain::access::account::{Access, Account, Holder};
use crate::domain::access::group::{GroupAccess, GroupDetails, OpenInvitation};
use crate::domain::access::project::ProjectAccess;
use crate::domain::values::address::Address;
use crate::domain::values::permission::{Permission, ProjectPermission};
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{Group, Project};

pub fn account(user: &Value) -> Account {
    let (id, uuid) = (text_at(user, "/account_id"), text_at(user, "/uuid"));
    let name = person_name(user).or(id.clone()).or(uuid.clone()).unwrap_or_default();
    Account { id, uuid, name, nickname: text_at(user, "/nickname") }
}

pub fn holder(item: &Value) -> Holder {
    Holder { account: account(&item["user"]), access: access(&item["permission"]) }
}

/// Reads a member. Returns `None` if the address is withheld, since it could then be anyone's.
pub fn member(item: &Value) -> Option<(Address, Account)> {
    Some((text_at(item, "/user/email")?.into(), account(&item["user"])))
}

/// One item of a workspace's list of highest access.
pub fn listed(item: &Value) -> Option<(Repository, Holder)> {
    Some((text_at(item, "/repository/full_name")?.try_into().ok()?, holder(item)))
}

pub fn group(workspace: &Workspace, item: &Value) -> Option<GroupDetails> {
    let group = group_at(workspace, item, "/slug")?;
    Some(GroupDetails {
        name: text_at(item, "/name").unwrap_or_else(|| group.slug.to_string()),
        default: if item["permission"].is_null() {
            Access::None
        } else {
            access(&item["permission"])
        },
        members: item["members"].as_array().map(|members| members.iter().map(account).collect()),
        group,
    })
}

pub fn group_access(workspace: &Workspace, item: &Value) -> Option<GroupAccess> {
    Some(GroupAccess {
        group: group_at(workspace, item, "/group/slug")?,
        repository: text_at(item, "/repo")?.try_into().ok()?,
        access: access(&item["privilege"]),
    })
}

/// Bitbucket may list an address more than once. Revoking is by address, so each gets one entry.
pub fn open_invitations(workspace: &Workspace, list: &[Value]) -> Vec<OpenInvitation> {
    let mut by_address = IndexMap::new();
    for item in list {
        let Some(address) = text_at(item, "/email").map(Address::from) else { continue };
        let invitation = by_address.entry(address.clone()).or_insert_with(|| OpenInvitation {
            address,
            groups: Vec::new(),
            inviter: person_name(&item["invited_by"]).unwrap_or_default(),
            sent_at: text_at(item, "/utc_sent_on").and_then(|text| utc_time(&text)),
        });
        let names = items(&item["groups"]).iter().filter_map(Value::as_str);
        for slug in names
            .filter_map(|name| name.split_once('/').map_or(name, |(_, slug)| slug).parse().ok())
        {
            let group = Group { workspace: workspace.clone(), slug };
            if !invitation.groups.contains(&group) {
                invitation.groups.push(group);
            }
        }
    }
    by_address.into_values().collect()
}

pub fn project(workspace: &Workspace, item: &Value) -> Option<(Project, String)> {
    let key = text_at(item, "/key")?;
    Some((
        Project { workspace: workspace.clone(), key: key.clone() },
        text_at(item, "/name").unwrap_or(key),
    ))
}

/// Reads the two lists of a project. `None` if an item has a permission that is not known.
pub fn project_access(
    workspace: &Workspace,
    users: &[Value],
    groups: &[Value],
) -> Option<ProjectAccess> {
    let mut access = ProjectAccess::default();
    for item in users.iter().chain(groups).filter(|item| item["permission"] != "none") {
        let permission = ProjectPermission::named(item["permission"].as_str()?)?;
        if item["user"].is_object() {
            access.users.push((account(&item["user"]), permission));
        } else {
            access.groups.push((group_at(workspace, item, "/group/slug")?, permission));
        }
    }
    Some(access)
}

fn group_at(workspace: &Workspace, item: &Value, pointer: &str) -> Option<Group> {
    Some(Group { workspace: workspace.clone(), slug: text_at(item, pointer)?.parse().ok()? })
}

fn access(word: &Value) -> Access {
    match word.as_str() {
        Some("none") => Access::None,
        word => word.and_then(Permission::named).map_or(Access::Unknown, Access::Level),
    }
}

/// Reads a time such as `2012-07-19 16:22:51+00:00`.
fn utc_time(text: &str) -> Option<Millis> {
    let time = humantime::parse_rfc3339_weak(text.trim_end_matches("+00:00")).ok()?;
    Some(time.duration_since(std::time::UNIX_EPOCH).ok()?.as_secs() * 1000)
}
