//! What could not be read, in words, and where on Bitbucket the admin can see to it.

use indexmap::IndexSet;

use super::lookup::Lookup;
use super::snapshot::Snapshot;
use crate::domain::history::outcome::ErrorCause;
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
pub struct ReadWarning {
    pub sentence: String,
    pub link: Option<Link>,
}

impl ReadWarning {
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

/// One warning for each of `lookups` that has no answer, without saying the same thing twice.
pub fn read_warnings(lookups: &[Lookup], known: &Snapshot) -> Vec<ReadWarning> {
    let stopped = known.stopped.clone().filter(|_| !known.has_asked(lookups));
    let mut read_warnings: IndexSet<_> =
        stopped.map(|sentence| ReadWarning { sentence, link: None }).into_iter().collect();
    read_warnings.extend(
        lookups
            .iter()
            .filter(|lookup| !known.is_answered(lookup))
            .map(|lookup| read_warning(lookup, known)),
    );
    read_warnings.into_iter().collect()
}

fn read_warning(lookup: &Lookup, known: &Snapshot) -> ReadWarning {
    let sentence = match known.failures.get(lookup) {
        Some(failure) => failure.sentence.clone(),
        None => format!("The reading stopped before it could {}.", lookup.description()),
    };
    let Some(workspace) = lookup.workspace() else {
        return ReadWarning { sentence, link: lookup.repository().map(Link::to_access_settings) };
    };
    let is_about_projects = matches!(lookup, Lookup::Projects(_) | Lookup::ProjectAccess(_));
    let sentence = match known.cause_of_failure(lookup) {
        cause if is_about_projects && (known.was_refused(lookup) || cause == Some(ErrorCause::ProxyRefusal)) => {
            "Access through projects is unknown. Reading it takes an admin of the project, an API token with the scope read:project:bitbucket, and a proxy of this release.".into()
        }
        Some(ErrorCause::ManagedWorkspace) => {
            let sentence = format!(
                "The invitations and groups of {workspace} seem to be managed at admin.atlassian.com, so they cannot be read or changed here."
            );
            return ReadWarning { sentence, link: Some(Link::to_organisation()) };
        }
        Some(ErrorCause::Forbidden | ErrorCause::NotWorkspaceAdmin) => format!(
            "This is not everything. Bitbucket shows all of {workspace} only to its admins. You can see the repositories that you administer, and no groups, invitations or addresses."
        ),
        _ => sentence,
    };
    ReadWarning { sentence, link: Some(Link::to_workspace_settings(workspace)) }
}
