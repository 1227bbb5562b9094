//! Who has access to a project, and so to every repository in it.

use super::account::{Account, AccountIndex};
use crate::domain::values::permission::ProjectPermission;
use crate::domain::values::target::Group;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProjectAccess {
    pub users: Vec<(Account, ProjectPermission)>,
    pub groups: Vec<(Group, ProjectPermission)>,
}

impl ProjectAccess {
    /// The account's own permission, if it has one. The outer `None` means that this cannot be told.
    pub fn of(&self, account: &Account) -> Option<Option<ProjectPermission>> {
        let index: AccountIndex = self.users.iter().map(|(user, _)| user.clone()).collect();
        index.has(account)?;
        Some(index.place_of(account).map(|place| self.users[place].1))
    }
}
