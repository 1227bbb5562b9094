//! A snapshot, together with what history can explain of it.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::lookups::{account_of, has_reached};
use crate::domain::access::account::Holder;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::ledger::{Ledger, Removals};
use crate::domain::history::record::Record;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::ChangeKey;

pub struct Evidence<'a> {
    pub snapshot: &'a Snapshot,
    pub removals: Removals,
    /// The rows that may have given each pair access, and have not been ended by a removal.
    sources: HashMap<ChangeKey, Vec<&'a Arc<Record>>>,
    strangers: HashMap<&'a Repository, Vec<&'a Holder>>,
}

impl<'a> Evidence<'a> {
    pub fn new(snapshot: &'a Snapshot, ledger: &'a Ledger) -> Self {
        let removals = ledger.removals();
        let (mut sources, mut known) = (HashMap::<_, Vec<_>>::new(), HashSet::new());
        for record in
            ledger.all().filter(|record| record.may_give_access() && has_reached(record, snapshot))
        {
            if let (Some(repository), Some(account)) =
                (record.step.repository(), account_of(record, snapshot))
            {
                known.extend(account.keys().map(|key| (repository, key.clone())));
            }
            if !removals.have_ended(record) {
                sources.entry(record.key()).or_default().push(record);
            }
        }
        let mut strangers = HashMap::new();
        for (repository, grants) in &snapshot.direct {
            let is_stranger = |holder: &&Holder| {
                !holder.account.keys().any(|key| known.contains(&(repository, key.clone())))
            };
            strangers.insert(repository, grants.holders().iter().filter(is_stranger).collect());
        }
        Self { snapshot, removals, sources, strangers }
    }

    /// Whether another row could have given the same person the same access.
    pub fn has_other_source(&self, record: &Record) -> bool {
        let sources = self.sources.get(&record.key());
        sources.is_some_and(|sources| sources.iter().any(|source| source.id != record.id))
    }

    /// Those with an explicit grant that no row in history accounts for.
    pub fn strangers(&self, repository: &Repository) -> &[&'a Holder] {
        self.strangers.get(repository).map_or(&[], Vec::as_slice)
    }
}
