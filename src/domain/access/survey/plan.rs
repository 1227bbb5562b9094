//! What a survey has to read. Explicit grants draw on the hourly limit, so only where they matter.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::answers::Survey;
use crate::domain::history::ledger::Ledger;
use crate::domain::history::record::Record;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::Target;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Joining,
    BeforeRemoval,
    AfterRemoval,
}

#[derive(Clone, Debug)]
pub struct SurveyPlan {
    pub purpose: Purpose,
    pub addresses: Vec<(Workspace, Vec<Address>)>,
    /// Those checked longest ago come first, so a check that is cut short goes on with the rest.
    pub targets: Vec<(Target, Vec<Arc<Record>>)>,
}

impl SurveyPlan {
    pub fn new(purpose: Purpose, records: &[Arc<Record>], ledger: &Ledger) -> Self {
        let (mut by_target, mut positions) =
            (Vec::<(Target, Vec<Arc<Record>>)>::new(), HashMap::new());
        for record in records {
            let position = *positions.entry(record.step.target()).or_insert(by_target.len());
            match by_target.get_mut(position) {
                Some((_, rows)) => rows.push(record.clone()),
                None => by_target.push((record.step.target(), vec![record.clone()])),
            }
        }
        // Others who were invited to the same repository must not be taken for strangers there.
        let is_fellow = |record: &&Arc<Record>| {
            let target = record.step.target();
            purpose != Purpose::AfterRemoval
                && record.may_give_access()
                && record.account_id.is_none()
                && target.repository().is_some()
                && positions.contains_key(&target)
        };
        let (mut addresses, mut seen) = (Vec::<(Workspace, Vec<Address>)>::new(), HashSet::new());
        for record in records.iter().chain(ledger.all().filter(is_fellow)) {
            let workspace = record.step.target().workspace().clone();
            if !seen.insert((workspace.clone(), record.address.clone())) {
                continue;
            }
            match addresses.iter_mut().find(|(known, _)| *known == workspace) {
                Some((_, people)) => people.push(record.address.clone()),
                None => addresses.push((workspace, vec![record.address.clone()])),
            }
        }
        by_target.sort_by_cached_key(|(_, rows)| {
            rows.iter().map(|row| row.check.map(|check| check.at)).min()
        });
        Self { purpose, addresses, targets: by_target }
    }

    pub fn needs_effective_access(&self, rows: &[Arc<Record>], survey: &Survey) -> bool {
        rows.iter().any(|row| survey.account(row).is_some())
    }

    /// To be asked once the effective access has been read.
    pub fn needs_grants(
        &self,
        repository: &Repository,
        rows: &[Arc<Record>],
        survey: &Survey,
    ) -> bool {
        rows.iter().any(|row| match (self.purpose, survey.account(row)) {
            (Purpose::BeforeRemoval, _) => true,
            (Purpose::Joining, account) => account.is_some() || survey.member(row).is_ok(),
            (Purpose::AfterRemoval, Some(account)) => {
                survey.effective_access(repository, &account).level().is_some()
            }
            (Purpose::AfterRemoval, None) => false,
        })
    }
}
