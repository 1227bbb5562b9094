//! The most that one person has on one repository, and where that comes from.

use std::fmt;

use super::account::Account;
use super::lookup::Lookup;
use super::person::Person;
use super::snapshot::Snapshot;
use super::source::Source;
use super::workspace::WorkspaceAccess;
use crate::domain::history::store::History;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EffectivePermission {
    pub repository: Repository,
    pub permission: Permission,
    pub source: Source,
}

impl EffectivePermission {
    pub fn lookups(repository: &Repository) -> Vec<Lookup> {
        let own = [Lookup::EffectiveAccess, Lookup::DirectAccess].map(|of| of(repository.clone()));
        let shared = [Lookup::Groups, Lookup::GroupAccess, Lookup::Admins]
            .map(|of| of(repository.workspace.clone()));
        own.into_iter().chain(shared).collect()
    }

    /// `None` if nothing that was read gives `account` access.
    pub fn of(repository: &Repository, account: &Account, known: &Snapshot) -> Option<Self> {
        let all = WorkspaceAccess::new(&repository.workspace, known, &History::default());
        let user = all.find(&Person::of_account(account.clone()))?;
        let access = user.reach.get(repository)?;
        let source =
            user.sources.iter().find(|source| source.reach.get(repository) == Some(access))?;
        Some(Self {
            repository: repository.clone(),
            permission: access.level()?,
            source: source.clone(),
        })
    }
}

/// For example, "Write on acme/api through the group Developers".
impl fmt::Display for EffectivePermission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}", self.permission.label(), self.repository)?;
        self.source.phrase().map_or(Ok(()), |phrase| write!(f, " {phrase}"))
    }
}
