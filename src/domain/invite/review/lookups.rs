//! What a review needs to know of Bitbucket.

use crate::domain::access::lookup::Lookup;
use crate::domain::access::snapshot::{Snapshot, Visibility};
use crate::domain::values::address::Address;
use crate::domain::values::repository::Repository;

/// Most look-ups draw on Bitbucket's hourly limit, so direct access is read only where it decides
/// something: on a repository that exists, and that a member is to get.
pub fn review_lookups(changes: &[(Address, Repository)], known: &Snapshot) -> Vec<Lookup> {
    let mut lookups = Vec::new();
    for (address, repository) in changes {
        lookups.push(Lookup::Member(repository.workspace.clone(), address.clone()));
        lookups.push(Lookup::Visibility(repository.clone()));
        let is_for_member = known.membership(&repository.workspace, address).account().is_some();
        let was_looked_for = known.asked.contains(&Lookup::Visibility(repository.clone()));
        let is_missing = known.visibility.get(repository) == Some(&Visibility::Missing);
        if is_for_member && was_looked_for && !is_missing {
            lookups.push(Lookup::DirectAccess(repository.clone()));
        }
    }
    lookups
}
