//! A short-lived cache of who has direct access to a repository. Reading that before every grant
//! would halve the number of grants that fit in Bitbucket's 1,000 requests an hour.

use indexmap::{IndexMap, IndexSet};

use crate::domain::Millis;
use crate::domain::access::account::AccessList;
use crate::domain::values::repository::Repository;

const FRESH: Millis = 10_000;

#[derive(Default)]
pub struct RecentGrants(IndexMap<Repository, Reading>);

struct Reading {
    at: Millis,
    grants: AccessList,
    /// The accounts that have been looked up already. Their access may have been changed since.
    used: IndexSet<String>,
}

impl RecentGrants {
    /// Returns a fresh list only once for each account, since we may then change its access.
    pub fn take(
        &mut self,
        repository: &Repository,
        account_id: &str,
        now: Millis,
    ) -> Option<&AccessList> {
        let reading =
            self.0.get_mut(repository).filter(|reading| now.abs_diff(reading.at) <= FRESH)?;
        reading.used.insert(account_id.to_owned()).then_some(&reading.grants)
    }

    /// Call this before access to the repository is lowered or removed.
    pub fn forget(&mut self, repository: &Repository) {
        self.0.swap_remove(repository);
    }

    /// Caches `grants`, and marks them as used for `account_id`, for which they were read.
    pub fn insert(
        &mut self,
        repository: Repository,
        account_id: &str,
        grants: AccessList,
        now: Millis,
    ) {
        self.0.retain(|_, reading| now.abs_diff(reading.at) <= FRESH);
        let mut used =
            self.0.swap_remove(&repository).map(|reading| reading.used).unwrap_or_default();
        used.insert(account_id.to_owned());
        self.0.insert(repository, Reading { at: now, grants, used });
    }
}
