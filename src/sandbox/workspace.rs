//! A workspace with its repositories, groups and people. Addresses are kept in lower case.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::accounts;
use super::exchange::Answer;

pub const MAIN_PROJECT: &str = "PLAT";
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
    /// The projects, by key.
    pub projects: BTreeMap<String, Project>,
    /// The open invitations to groups, by address.
    pub pending: BTreeMap<String, Pending>,
    pub invited_to_organisation: BTreeSet<String>,
}

#[derive(Default, Serialize)]
pub struct Repository {
    /// The display name, if it differs from the slug.
    pub name: Option<String>,
    pub is_public: bool,
    /// The key of its project, if that is not [`MAIN_PROJECT`].
    pub project: Option<String>,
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

#[derive(Default, Serialize)]
pub struct Project {
    pub name: String,
    /// Each level is `read`, `write`, `create-repo` or `admin`.
    pub users: BTreeMap<String, String>,
    pub groups: BTreeMap<String, String>,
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

impl Repository {
    pub fn project_key(&self) -> &str {
        self.project.as_deref().unwrap_or(MAIN_PROJECT)
    }
}

impl Workspace {
    pub fn repository(&mut self, slug: &str) -> Result<&mut Repository, Answer> {
        self.repositories.get_mut(slug).ok_or_else(|| Answer::error(404, NO_REPOSITORY))
    }

    pub fn project(&mut self, key: &str) -> Result<&mut Project, Answer> {
        self.projects.get_mut(key).ok_or_else(|| Answer::error(404, "No such project."))
    }

    /// The member whose account id or uuid this is.
    pub fn member(&self, id: &str) -> Option<String> {
        self.members.iter().find(|email| accounts::has_id(email, id)).cloned()
    }

    pub fn group(&mut self, slug: &str) -> Result<&mut Group, Answer> {
        self.groups.get_mut(slug).ok_or_else(|| Answer::text(404, "No such group."))
    }

    pub fn can_see(&self, email: &str, repository: &Repository) -> bool {
        repository.is_public || self.members.contains(email)
    }

    pub fn is_repository_admin(&self, email: &str, slug: &str) -> bool {
        let Some(repository) = self.repositories.get(slug) else { return false };
        let is_admin_of_all = self.admins.contains(email)
            || self.project_access(email, repository.project_key()) == Some(Permission::Admin);
        is_admin_of_all && !repository.is_foreign
            || self.own_access(email, slug) == Some(Permission::Admin)
    }

    /// What a project gives someone on its repositories, directly or through a group.
    pub fn project_access(&self, email: &str, key: &str) -> Option<Permission> {
        let project = self.projects.get(key)?;
        let is_in =
            |slug: &str| self.groups.get(slug).is_some_and(|group| group.members.contains(email));
        let through_groups =
            project.groups.iter().filter(|(slug, _)| is_in(slug)).map(|(_, level)| level);
        let levels = through_groups.chain(project.users.get(email));
        levels.map(|level| Permission::named(level).unwrap_or(Permission::Write)).max()
    }

    /// The highest access that someone has directly or through a group.
    pub fn own_access(&self, email: &str, slug: &str) -> Option<Permission> {
        let groups = self.groups.values().filter(|group| group.members.contains(email));
        let through_groups = groups.filter_map(|group| group.access.get(slug));
        through_groups.chain(self.repositories.get(slug)?.grants.get(email)).max().copied()
    }
}
