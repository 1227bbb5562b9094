//! Reads the replies that say who has which access.

use indexmap::IndexMap;
use serde_json::Value;

use super::json::{items, person_name, text_at};
use super::lookup::slug_at;
use crate::domain::Millis;
use crate::domain::access::account::{Access, Account, Holder};
use crate::domain::access::group::{GroupAccess, GroupDetails, OpenInvitation};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::Group;

pub fn account(user: &Value) -> Account {
    let (id, uuid) = (text_at(user, "/account_id"), text_at(user, "/uuid"));
    let name = person_name(user).or(id.clone()).or(uuid.clone()).unwrap_or_default();
    Account { id, uuid, name }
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
    let slug = slug_at(item, "/slug")?;
    Some(GroupDetails {
        name: text_at(item, "/name").unwrap_or_else(|| slug.to_string()),
        default: if item["permission"].is_null() {
            Access::None
        } else {
            access(&item["permission"])
        },
        members: item["members"]
            .as_array()
            .map(|members| Vec::from_iter(members.iter().map(account)).iter().collect()),
        group: Group { workspace: workspace.clone(), slug },
    })
}

pub fn group_access(workspace: &Workspace, item: &Value) -> Option<GroupAccess> {
    Some(GroupAccess {
        group: Group { workspace: workspace.clone(), slug: slug_at(item, "/group/slug")? },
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
        for slug in names.filter_map(|name| name.rsplit('/').next()?.parse().ok()) {
            let group = Group { workspace: workspace.clone(), slug };
            if !invitation.groups.contains(&group) {
                invitation.groups.push(group);
            }
        }
    }
    by_address.into_values().collect()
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
