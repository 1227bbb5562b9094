//! What could not be read, in words, and where on Bitbucket the admin can see to it.

use indexmap::IndexSet;

use super::lookup::Lookup;
use super::snapshot::Snapshot;
use crate::domain::history::outcome::Cause;
use crate::domain::values::phrase::count;
use crate::domain::values::repository::{Repository, Workspace};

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

impl Gap {
    pub fn for_the_hour(repositories: usize) -> Self {
        let sentence = format!(
            "Direct access to {} is unknown, because reading it would not fit into Bitbucket's hourly limit. Other sources may be hiding some.",
            count(repositories, "repository")
        );
        Self { sentence, link: None }
    }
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

    pub fn to_members(workspace: &Workspace) -> Self {
        Self {
            url: format!("https://bitbucket.org/{workspace}/workspace/settings/user-directory"),
            label: "free the seat".into(),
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
    let is_about_projects = matches!(lookup, Lookup::Projects(_) | Lookup::ProjectAccess(_));
    let sentence = match known.cause_of_failure(lookup) {
        cause if is_about_projects && (known.was_refused(lookup) || cause == Some(Cause::ProxyRefusal)) => {
            "Access through projects is unknown. Reading it takes an admin of the project, an API token with the scope read:project:bitbucket, and a proxy of this release.".into()
        }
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
