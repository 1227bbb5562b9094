//! The words for look-ups, and for what a group gives.

use crate::domain::access::group::{GroupAccess, GroupDetails};
use crate::domain::access::lookup::Lookup;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::invite::draft::ChosenGroup;
use crate::domain::values::permission::Permission;

/// Describes a look-up in words that complete "Could not …".
pub fn task_of(lookup: &Lookup) -> String {
    match lookup {
        Lookup::OwnAccounts => "tell whose credentials these are".into(),
        Lookup::Member(workspace, _) => format!("find out who is already a member of {workspace}"),
        Lookup::Visibility(repository) => format!("check {repository}"),
        Lookup::DirectAccess(repository) => format!("read who has direct access to {repository}"),
        Lookup::EffectiveAccess(repository) => format!("read who can reach {repository}"),
        Lookup::Groups(workspace) => format!("load the groups of {workspace}"),
        Lookup::GroupAccess(workspace) => {
            format!("read what the groups of {workspace} give access to")
        }
        Lookup::Invitations(workspace) => format!("load the open invitations of {workspace}"),
    }
}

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
