//! The words for changes that are blocked.

use super::block::{Block, Remedy};
use crate::domain::history::causes::{CHECK_RIGHTS, credential_advice, happened_and_next};
use crate::domain::history::step::StepKind;
use crate::domain::values::phrase::count;
use crate::domain::values::target::Target;

const TARGETS_NAMED: usize = 3;

pub fn block_title(block: &Block) -> String {
    let noun = match Vec::from_iter(&block.kinds)[..] {
        [StepKind::DirectGrant] => "permission",
        [StepKind::AccessRemoval] => "removal",
        [StepKind::Revocation] => "revocation",
        _ if block.kinds.iter().all(|kind| kind.is_invitation()) => "invitation",
        _ => "change",
    };
    let targets: Vec<_> = block.targets.iter().take(TARGETS_NAMED).map(Target::label).collect();
    let more = if block.targets.len() > TARGETS_NAMED { " and others" } else { "" };
    format!("{} blocked: {}{more}", count(block.changes, noun), targets.join(", "))
}

pub fn block_explanation(block: &Block) -> String {
    let happened = happened_and_next(block.cause).0;
    format!("{happened} These changes would all be refused, so they are not tried.")
}

/// A block knows its kinds of step, so its advice can name the credential that they need.
pub fn block_advice(block: &Block) -> String {
    if block.remedy() != Remedy::Connect {
        return happened_and_next(block.cause).1.to_owned();
    }
    let names_its_cause = block.names_its_cause();
    let rights = (!names_its_cause).then_some(CHECK_RIGHTS);
    // Organisation invitations are blocked only because access could not be given after them.
    let kinds = block.kinds.iter().filter(|kind| **kind != StepKind::OrganisationInvitation);
    let credentials = kinds.map(|kind| credential_advice(*kind));
    rights.into_iter().chain(credentials).collect::<Vec<_>>().join(" ")
}
