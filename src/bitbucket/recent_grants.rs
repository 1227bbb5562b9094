//! A repository's grants as read moments ago. Reading them for every single grant would halve what
//! Bitbucket's 1,000 requests an hour can do.

use std::collections::{HashMap, HashSet};

use crate::domain::Millis;
use crate::domain::access::account::AccessList;
use crate::domain::values::repository::Repository;

const FRESH: Millis = 10_000;

#[derive(Default)]
pub struct RecentGrants(HashMap<Repository, Reading>);

struct Reading {
    at: Millis,
    grants: AccessList,
    /// The accounts whose grant has been handed out. It may have been changed since.
    used: HashSet<String>,
}

impl RecentGrants {
    /// Serves each account once, so that we never overwrite a grant of our own unawares.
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

    /// `grants` were read for `account_id`.
    pub fn insert(
        &mut self,
        repository: Repository,
        account_id: &str,
        grants: AccessList,
        now: Millis,
    ) {
        self.0.retain(|_, reading| now.abs_diff(reading.at) <= FRESH);
        let mut used = self.0.remove(&repository).map(|reading| reading.used).unwrap_or_default();
        used.insert(account_id.to_owned());
        self.0.insert(repository, Reading { at: now, grants, used });
    }
}
