//! The things that can be looked up on Bitbucket.

use crate::domain::history::outcome::ErrorCause;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::Project;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Lookup {
    /// The account behind each of the admin's credentials.
    OwnAccounts,
    /// Whether an address belongs to a member of the workspace.
    Member(Workspace, Address),
    /// Whether the repository exists, and whether it is public.
    Visibility(Repository),
    DirectAccess(Repository),
    /// Each person's highest access to the repository, from whatever source.
    EffectiveAccess(Repository),
    /// The same for all of a workspace's repositories, unless that takes this many requests or more.
    AllEffectiveAccess(Workspace, usize),
    /// The workspace's groups, with their members.
    Groups(Workspace),
    /// What each of the workspace's groups gives access to.
    GroupAccess(Workspace),
    /// The open invitations that Bitbucket lists, which are those to groups.
    Invitations(Workspace),
    /// All of the workspace's members, without their addresses.
    Members(Workspace),
    /// The workspace's admins, who have Admin on all of its repositories.
    Admins(Workspace),
    /// How many members the workspace has, as far as one page tells.
    MemberCount(Workspace),
    /// The workspace's repositories that the admin administers.
    Repositories(Workspace),
    /// Everyone's highest access to each of the workspace's repositories. Only its admins may ask.
    WorkspaceAccess(Workspace),
    /// The same for the one account with this uuid.
    AccessOf(Workspace, String),
    Projects(Workspace),
    /// The people and the groups that have access to the project.
    ProjectAccess(Project),
}

/// Why a look-up has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LookupError {
    pub sentence: String,
    pub cause: Option<ErrorCause>,
    /// Whether these credentials may not make the look-up. Any other failure may pass.
    pub is_refusal: bool,
}

impl Lookup {
    /// Describes a look-up in words that complete "Could not …".
    pub fn description(&self) -> String {
        match self {
            Self::OwnAccounts => "tell whose credentials these are".into(),
            Self::Member(workspace, _) => {
                format!("find out who is already a member of {workspace}")
            }
            Self::Visibility(repository) => format!("check {repository}"),
            Self::DirectAccess(repository) => format!("read who has direct access to {repository}"),
            Self::EffectiveAccess(repository) => format!("read who can reach {repository}"),
            Self::Groups(workspace) => format!("load the groups of {workspace}"),
            Self::GroupAccess(workspace) => {
                format!("read what the groups of {workspace} give access to")
            }
            Self::Invitations(workspace) => format!("load the open invitations of {workspace}"),
            Self::Members(workspace) | Self::MemberCount(workspace) => {
                format!("list the members of {workspace}")
            }
            Self::Admins(workspace) => format!("list the admins of {workspace}"),
            Self::Projects(workspace) => format!("list the projects of {workspace}"),
            Self::ProjectAccess(project) => {
                format!("read who has access to the project {}", project.key)
            }
            Self::Repositories(workspace) => format!("list the repositories of {workspace}"),
            Self::WorkspaceAccess(workspace)
            | Self::AllEffectiveAccess(workspace, _)
            | Self::AccessOf(workspace, _) => {
                format!("read all access in {workspace}")
            }
        }
    }

    /// The workspace that the look-up is about, unless it is about one repository only.
    pub fn workspace(&self) -> Option<&Workspace> {
        match self {
            Self::Member(workspace, _)
            | Self::Groups(workspace)
            | Self::GroupAccess(workspace)
            | Self::Invitations(workspace)
            | Self::Members(workspace)
            | Self::Admins(workspace)
            | Self::MemberCount(workspace)
            | Self::Repositories(workspace)
            | Self::WorkspaceAccess(workspace)
            | Self::AllEffectiveAccess(workspace, _)
            | Self::Projects(workspace)
            | Self::ProjectAccess(Project { workspace, .. })
            | Self::AccessOf(workspace, _) => Some(workspace),
            _ => None,
        }
    }

    /// The repository that the look-up is about, if it is about just one.
    pub fn repository(&self) -> Option<&Repository> {
        match self {
            Self::Visibility(repository)
            | Self::DirectAccess(repository)
            | Self::EffectiveAccess(repository) => Some(repository),
            _ => None,
        }
    }
}
