//! The words for what a group gives.

use crate::domain::access::group::{GroupAccess, GroupDetails};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::invite::draft::ChosenGroup;
use crate::domain::values::permission::Permission;

/// A group as the form offers it, with what it gives access to.
pub fn offered_group(details: &GroupDetails, known: &Snapshot) -> ChosenGroup {
    let GroupDetails { group, name, default, .. } = details.clone();
    let phrase = |given: &GroupAccess| {
        format!(
            "{} on {}",
            given.access.level().map_or("unknown access", Permission::as_str),
            given.repository
        )
    };
    let phrases = known
        .group_access
        .get(&group.workspace)
        .map(|all| all.iter().filter(|given| given.group == group).map(phrase).collect::<Vec<_>>());
    let mut access = match phrases.as_deref() {
        None => {
            "What this group gives access to could not be read: check on Bitbucket first.".into()
        }
        Some([]) => "Gives access to no repository yet.".into(),
        Some(phrases) => format!("Gives {}.", phrases.join(", ")),
    };
    if let Some(level) = default.level() {
        access += &format!(" Default for new repositories: {level}.");
    }
    ChosenGroup { group, name, access }
}
