//! A workspace with its repositories, groups and people. Addresses are kept in lower case.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::exchange::Answer;

pub const NO_WORKSPACE_ACCESS: &str = "You do not have access to view this workspace.";
pub const NO_REPOSITORY: &str =
    "You may not have access to this repository or it no longer exists in this workspace.";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Permission {
    Read,
    Write,
    Admin,
}

#[derive(Default, Serialize)]
pub struct Workspace {
    pub uuid: String,
    /// Whether the workspace is administered at admin.atlassian.com.
    pub is_managed: bool,
    pub is_at_plan_limit: bool,
    pub repositories: BTreeMap<String, Repository>,
    pub groups: BTreeMap<String, Group>,
    /// Every member, including the owner, the admins and the project admins.
    pub members: BTreeSet<String>,
    pub owner: String,
    pub admins: BTreeSet<String>,
    /// These people administer the repositories through the project that holds them all.
    pub project_admins: BTreeSet<String>,
    /// The open invitations to groups, by address.
    pub pending: BTreeMap<String, Pending>,
    pub invited_to_organisation: BTreeSet<String>,
}

#[derive(Default, Serialize)]
pub struct Repository {
    /// The display name, if it differs from the slug.
    pub name: Option<String>,
    pub is_public: bool,
    /// Whether the workspace's admins can see the repository but do not administer it.
    pub is_foreign: bool,
    pub invitations: BTreeMap<String, Permission>,
    pub grants: BTreeMap<String, Permission>,
}

#[derive(Default, Serialize)]
pub struct Group {
    /// The group's permission on each repository, by slug.
    pub access: BTreeMap<String, Permission>,
    pub members: BTreeSet<String>,
    pub is_default: bool,
}

#[derive(Serialize)]
pub struct Pending {
    pub groups: Vec<String>,
    pub invited_by: String,
    pub utc_sent_on: String,
}

impl Permission {
    pub fn named(name: &str) -> Option<Self> {
        serde_json::from_value(name.into()).ok()
    }
}

impl Workspace {
    pub fn repository(&mut self, slug: &str) -> Result<&mut Repository, Answer> {
        self.repositories.get_mut(slug).ok_or_else(|| Answer::error(404, NO_REPOSITORY))
    }

    pub fn group(&mut self, slug: &str) -> Result<&mut Group, Answer> {
        self.groups.get_mut(slug).ok_or_else(|| Answer::text(404, "No such group."))
    }

    pub fn can_see(&self, email: &str, repository: &Repository) -> bool {
        repository.is_public || self.members.contains(email)
    }

    pub fn is_repository_admin(&self, email: &str, slug: &str) -> bool {
        let Some(repository) = self.repositories.get(slug) else { return false };
        let is_admin_of_all = self.admins.contains(email) || self.project_admins.contains(email);
        is_admin_of_all && !repository.is_foreign
            || self.own_access(email, slug) == Some(Permission::Admin)
    }

    /// The highest access that someone has directly or through a group.
    pub fn own_access(&self, email: &str, slug: &str) -> Option<Permission> {
        let groups = self.groups.values().filter(|group| group.members.contains(email));
        let through_groups = groups.filter_map(|group| group.access.get(slug));
        through_groups.chain(self.repositories.get(slug)?.grants.get(email)).max().copied()
    }
}
