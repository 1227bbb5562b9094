//! What a person is invited to.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::repository::{NameError, Repository, Slug, Workspace};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Group {
    pub workspace: Workspace,
    pub slug: GroupSlug,
}

/// Bitbucket makes a group's slug from its name, and promises only lower case and dashes for spaces.
/// So a slug such as `r&d` is possible.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct GroupSlug(Arc<str>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Project {
    pub workspace: Workspace,
    pub key: String,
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
    Project(Project),
}

impl GroupSlug {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether it is spelt like a repository's slug, which is all that version 3 records can hold.
    pub fn is_plain(&self) -> bool {
        self.0.parse::<Slug>().is_ok()
    }
}

impl FromStr for GroupSlug {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        let is_allowed = |c: char| !c.is_control() && !c.is_whitespace();
        if matches!(text, "" | "." | "..") || text.len() > 255 || !text.chars().all(is_allowed) {
            return Err(NameError::Slug);
        }
        Ok(Self(text.to_ascii_lowercase().into()))
    }
}

impl TryFrom<String> for GroupSlug {
    type Error = NameError;

    fn try_from(text: String) -> Result<Self, NameError> {
        text.parse()
    }
}

impl From<GroupSlug> for String {
    fn from(slug: GroupSlug) -> Self {
        slug.as_str().into()
    }
}

impl fmt::Display for GroupSlug {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Target {
    pub fn workspace(&self) -> &Workspace {
        match self {
            Self::Repository(Repository { workspace, .. })
            | Self::Group(Group { workspace, .. })
            | Self::Project(Project { workspace, .. })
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
            Self::Project(Project { workspace, key }) => write!(f, "project:{workspace}/{key}"),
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
            Self::Project(project) => format!("project {}/{}", project.workspace, project.key),
            Self::Workspace(workspace) => format!("workspace {workspace}"),
        }
    }
}
