//! The most that one person has on one repository, and where that comes from.

use std::fmt;

use super::account::{Access, Account};
use super::holdings::{Reach, repository_lookups};
use super::lookup::Lookup;
use super::snapshot::Snapshot;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    Direct,
    /// The group with this name.
    Group(String),
    WorkspaceAdmin,
    /// Bitbucket lists the permission, and nothing that was read explains it.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EffectivePermission {
    pub repository: Repository,
    pub permission: Permission,
    pub source: Source,
}

impl EffectivePermission {
    pub fn lookups(repository: &Repository) -> Vec<Lookup> {
        let mut lookups = repository_lookups(repository);
        lookups.push(Lookup::Admins(repository.workspace.clone()));
        lookups
    }

    /// `None` if nothing that was read gives `account` access.
    pub fn of(repository: &Repository, account: &Account, known: &Snapshot) -> Option<Self> {
        let listed = known.effective.get(repository).map(|list| list.access_of(account));
        let reach =
            Reach::new(repository.clone(), account, listed.unwrap_or(Access::Unknown), known);
        let admins = known.admins.get(&repository.workspace);

        // Of sources that give equally much, the last is named.
        let mut sources = vec![(reach.highest, Source::Unknown)];
        for (name, access) in reach.groups.into_iter().flatten() {
            sources.push((access, Source::Group(name)));
        }
        if admins.is_some_and(|admins| admins.has(account) == Some(true)) {
            sources.push((Access::Level(Permission::Admin), Source::WorkspaceAdmin));
        }
        sources.push((reach.direct, Source::Direct));
        let (access, source) = sources.into_iter().max_by_key(|(access, _)| access.level())?;
        Some(Self { repository: reach.repository, permission: access.level()?, source })
    }
}

/// For example, "Write on acme/api through the group Developers".
impl fmt::Display for EffectivePermission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}", self.permission.label(), self.repository)?;
        match &self.source {
            Source::Direct => f.write_str(" directly"),
            Source::Group(name) => write!(f, " through the group {name}"),
            Source::WorkspaceAdmin => f.write_str(" as a workspace admin"),
            Source::Unknown => Ok(()),
        }
    }
}
