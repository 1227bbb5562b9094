//! Which records a check is for.

use std::sync::Arc;

use crate::domain::history::ledger::{Ledger, Removals};
use crate::domain::history::record::Record;
use crate::domain::history::step::StepKind;
use crate::domain::values::repository::Workspace;

/// Those of `records` that a check has something to say about.
pub fn followed<'a>(
    records: impl IntoIterator<Item = &'a Arc<Record>>,
    removals: &Removals,
) -> Vec<Arc<Record>> {
    let is_followed =
        |record: &&Arc<Record>| record.may_give_access() && !removals.have_ended(record);
    records.into_iter().filter(is_followed).cloned().collect()
}

/// The followed rows of all history that may still change: not those known to have joined.
pub fn outstanding(ledger: &Ledger) -> Vec<Arc<Record>> {
    followed(ledger.all().filter(|record| !record.has_joined()), &ledger.removals())
}

/// The outstanding invitations to a workspace that Bitbucket has no list of, newest first.
pub fn outstanding_in(ledger: &Ledger, workspace: &Workspace) -> Vec<Arc<Record>> {
    let mut records = outstanding(ledger);
    records.retain(|record| {
        matches!(
            record.step.kind(),
            StepKind::RepositoryInvitation | StepKind::OrganisationInvitation
        ) && record.step.target().workspace() == workspace
    });
    records.reverse();
    records
}
