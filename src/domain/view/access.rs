//! The words for look-ups, for what they could not read, and for what a group gives.

use indexmap::IndexSet;

use crate::domain::access::group::{GroupAccess, GroupDetails};
use crate::domain::access::lookup::Lookup;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::outcome::Cause;
use crate::domain::invite::draft::ChosenGroup;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::{Repository, Workspace};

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

/// A page outside the panel where the admin can see to something.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    pub url: String,
    pub label: String,
}

/// Something that could not be read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Gap {
    pub sentence: String,
    pub link: Option<Link>,
}

impl Link {
    pub fn to_access_settings(repository: &Repository) -> Self {
        Self {
            url: format!("{}/admin/permissions", repository.web_url()),
            label: format!("Access settings of {repository}"),
        }
    }

    pub fn to_workspace_settings(workspace: &Workspace) -> Self {
        Self {
            url: format!("https://bitbucket.org/{workspace}/workspace/settings"),
            label: format!("Settings of {workspace}"),
        }
    }

    pub fn to_organisation() -> Self {
        Self { url: "https://admin.atlassian.com/".into(), label: "admin.atlassian.com".into() }
    }
}

/// One gap for each of `lookups` that has no answer, without saying the same thing twice.
pub fn gaps(lookups: &[Lookup], known: &Snapshot) -> Vec<Gap> {
    let stopped = known.stopped.clone().filter(|_| !known.has_asked(lookups));
    let mut gaps: IndexSet<_> =
        stopped.map(|sentence| Gap { sentence, link: None }).into_iter().collect();
    gaps.extend(
        lookups.iter().filter(|lookup| !known.is_answered(lookup)).map(|lookup| gap(lookup, known)),
    );
    gaps.into_iter().collect()
}

fn gap(lookup: &Lookup, known: &Snapshot) -> Gap {
    let sentence = match known.failures.get(lookup) {
        Some(failure) => failure.sentence.clone(),
        None => format!("The reading stopped before it could {}.", lookup.description()),
    };
    let Some(workspace) = lookup.workspace() else {
        return Gap { sentence, link: lookup.repository().map(Link::to_access_settings) };
    };
    let sentence = match known.cause_of_failure(lookup) {
        Some(Cause::ManagedWorkspace) => {
            let sentence = format!(
                "The invitations and groups of {workspace} seem to be managed at admin.atlassian.com, so they cannot be read or changed here."
            );
            return Gap { sentence, link: Some(Link::to_organisation()) };
        }
        Some(Cause::Forbidden | Cause::NotWorkspaceAdmin) => format!(
            "This is not everything. Bitbucket shows all of {workspace} only to its admins. You can see the repositories that you administer, and no groups, invitations or addresses."
        ),
        _ => sentence,
    };
    Gap { sentence, link: Some(Link::to_workspace_settings(workspace)) }
}
