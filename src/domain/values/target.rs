//! What a person is invited to.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::address::Address;
use super::repository::{NameError, Repository, Slug, Workspace};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Group {
    pub workspace: Workspace,
    pub slug: Slug,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Target {
    Repository(Repository),
    Group(Group),
    /// The Atlassian organisation behind a workspace. The review adds it; the admin never types it.
    Organisation(Workspace),
    /// A whole workspace, whose open invitations can be revoked. The admin never types it.
    Workspace(Workspace),
}

/// Identifies a change across batches, so that it is never sent twice.
pub type ChangeKey = (Address, Target);

impl Target {
    pub fn workspace(&self) -> &Workspace {
        match self {
            Self::Repository(Repository { workspace, .. })
            | Self::Group(Group { workspace, .. })
            | Self::Organisation(workspace)
            | Self::Workspace(workspace) => workspace,
        }
    }

    pub fn repository(&self) -> Option<&Repository> {
        match self {
            Self::Repository(repository) => Some(repository),
            _ => None,
        }
    }
}

impl FromStr for Target {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        let Some(group) = text.trim().strip_prefix("group:") else {
            return text.parse().map(Self::Repository);
        };
        let (workspace, slug) = group.split_once('/').ok_or(NameError::Shape)?;
        Ok(Self::Group(Group { workspace: workspace.parse()?, slug: slug.parse()? }))
    }
}

/// The form used in lists and exports, which [`FromStr`] reads back.
impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Repository(repository) => repository.fmt(f),
            Self::Group(Group { workspace, slug }) => write!(f, "group:{workspace}/{slug}"),
            Self::Organisation(workspace) => write!(f, "organisation:{workspace}"),
            Self::Workspace(workspace) => write!(f, "workspace:{workspace}"),
        }
    }
}

impl Target {
    pub fn label(&self) -> String {
        match self {
            Self::Repository(repository) => repository.to_string(),
            Self::Group(group) => format!("group {}/{}", group.workspace, group.slug),
            Self::Organisation(workspace) => format!("the organisation of {workspace}"),
            Self::Workspace(workspace) => format!("workspace {workspace}"),
        }
    }
}
