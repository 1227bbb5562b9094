//! The things that can be looked up on Bitbucket.

use crate::domain::history::outcome::Cause;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};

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
    /// The workspace's groups, with their members.
    Groups(Workspace),
    /// What each of the workspace's groups gives access to.
    GroupAccess(Workspace),
    /// The open invitations that Bitbucket lists, which are those to groups.
    Invitations(Workspace),
    /// All of the workspace's members, without their addresses.
    Members(Workspace),
    /// How many members the workspace has, as far as one page tells.
    MemberCount(Workspace),
    /// The workspace's repositories that the admin administers.
    Repositories(Workspace),
    /// Everyone's highest access to each of the workspace's repositories. Only its admins may ask.
    WorkspaceAccess(Workspace),
    /// The same for the one account with this uuid.
    AccessOf(Workspace, String),
}

/// Why a look-up has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LookupFailure {
    pub sentence: String,
    pub cause: Option<Cause>,
}

impl Lookup {
    /// The workspace that the look-up is about, unless it is about one repository only.
    pub fn workspace(&self) -> Option<&Workspace> {
        match self {
            Self::Member(workspace, _)
            | Self::Groups(workspace)
            | Self::GroupAccess(workspace)
            | Self::Invitations(workspace)
            | Self::Members(workspace)
            | Self::MemberCount(workspace)
            | Self::Repositories(workspace)
            | Self::WorkspaceAccess(workspace)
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
