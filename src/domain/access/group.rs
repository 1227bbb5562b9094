//! A workspace's groups, what they give access to, and who is invited to them.

use super::account::{Access, Account, AccountIndex};
use crate::domain::Millis;
use crate::domain::history::record::Task;
use crate::domain::history::step::Step;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::Group;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GroupDetails {
    pub group: Group,
    pub name: String,
    /// What the group gets on new repositories.
    pub default: Access,
    /// `None` if Bitbucket left them out.
    pub members: Option<AccountIndex>,
}

/// The access that one group gives to one repository.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GroupAccess {
    pub group: Group,
    pub repository: Repository,
    pub access: Access,
}

/// All that Bitbucket lists as open for one address.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpenInvitation {
    pub address: Address,
    pub groups: Vec<Group>,
    pub inviter: String,
    pub sent_at: Option<Millis>,
}

impl GroupDetails {
    /// Whether `account` is in the group. `None` if that cannot be told.
    pub fn has(&self, account: &Account) -> Option<bool> {
        self.members.as_ref()?.has(account)
    }
}

impl OpenInvitation {
    pub fn invited_to(&self) -> String {
        if self.groups.is_empty() {
            return "no group, so perhaps a repository".into();
        }
        Vec::from_iter(self.groups.iter().map(|group| group.slug.as_str())).join(", ")
    }

    /// The step that revokes this invitation, and no later one.
    pub fn revocation(&self, workspace: &Workspace) -> Step {
        let groups = self.groups.iter().map(|group| group.slug.clone()).collect();
        Step::Revocation { workspace: workspace.clone(), groups, sent_at: self.sent_at }
    }

    /// Bitbucket has no way to send an invitation again, so it is revoked and made anew.
    pub fn renewal(&self, workspace: &Workspace) -> Vec<Task> {
        let invitations = self.groups.iter().cloned().map(Step::GroupInvitation);
        let steps = std::iter::once(self.revocation(workspace)).chain(invitations);
        steps.map(|step| Task::new(self.address.clone(), step)).collect()
    }
}
