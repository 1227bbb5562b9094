//! What look-ups have found out.

use std::collections::{HashMap, HashSet};

use crate::domain::history::check::PriorAccess;
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::Target;

/// Anything absent is simply not known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    pub visibility: HashMap<Repository, Visibility>,
    /// The account id of each address that belongs to a member.
    pub members: HashMap<(Workspace, Address), String>,
    /// Those whom a look-up of members asked for and did not find.
    pub non_members: HashSet<(Workspace, Address)>,
    pub grants: HashMap<Repository, Grants>,
}

/// All of a repository's explicit grants, by account id. `None` is a level that we do not know.
pub type Grants = HashMap<String, Option<Permission>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Private,
    Public,
    Missing,
}

impl Facts {
    /// The access that someone has before the batch, where that is known.
    pub fn prior_access(&self, address: &Address, target: &Target) -> Option<PriorAccess> {
        let person = (target.workspace().clone(), address.clone());
        if self.non_members.contains(&person) {
            return Some(PriorAccess::NotMember);
        }
        let (account_id, grants) =
            (self.members.get(&person)?, self.grants.get(target.repository()?)?);
        Some(
            current_permission(grants, account_id)?
                .map_or(PriorAccess::NoGrant, PriorAccess::Grant),
        )
    }
}

/// `Some(None)` for no grant at all; `None` where the level cannot be told.
pub fn current_permission(grants: &Grants, account_id: &str) -> Option<Option<Permission>> {
    grants.get(account_id).map_or(Some(None), |level| level.map(Some))
}
