//! The things that can be looked up on Bitbucket.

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
}
