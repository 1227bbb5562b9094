//! What has been read of Bitbucket so far. Anything that is absent is unknown.

use indexmap::{IndexMap, IndexSet};

use super::account::{Access, AccessList, Account, AccountIndex, Holder};
use super::group::{GroupAccess, GroupDetails, OpenInvitation};
use super::lookup::{Lookup, LookupError};
use super::project::ProjectAccess;
use crate::domain::Millis;
use crate::domain::history::check::{CannotTellReason, PriorAccess};
use crate::domain::history::outcome::ErrorCause;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{Group, Project, Target};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Snapshot {
    /// Nothing in the snapshot is older than this.
    pub began_at: Millis,
    /// The same moment in the times of history, which never go back.
    pub history_time: Millis,
    /// How many requests were left of Bitbucket's hourly limit at that time.
    pub hourly_room: usize,
    /// One for each credential, or none at all.
    pub own_accounts: Vec<Account>,
    pub members: IndexMap<(Workspace, Address), Membership>,
    pub all_members: IndexMap<Workspace, Vec<Account>>,
    pub admins: IndexMap<Workspace, AccountIndex>,
    pub member_counts: IndexMap<Workspace, MemberCount>,
    pub administered: IndexMap<Workspace, Vec<Repository>>,
    /// The pages so far of the workspace's own list of highest access.
    pub listed: IndexMap<Workspace, Vec<(Repository, Holder)>>,
    pub visibility: IndexMap<Repository, Visibility>,
    pub direct: IndexMap<Repository, AccessList>,
    pub effective: IndexMap<Repository, AccessList>,
    pub groups: IndexMap<Workspace, Vec<GroupDetails>>,
    pub group_access: IndexMap<Workspace, Vec<GroupAccess>>,
    /// The name of each project.
    pub projects: IndexMap<Project, String>,
    pub project_of: IndexMap<Repository, Project>,
    pub project_access: IndexMap<Project, ProjectAccess>,
    pub invitations: IndexMap<Workspace, Vec<OpenInvitation>>,
    /// Every look-up that has been made, whether it was answered or not.
    pub asked: IndexSet<Lookup>,
    pub failures: IndexMap<Lookup, LookupError>,
    /// Why reading ended early, if it met something that every further request would meet too.
    pub stopped: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Membership {
    Member(Account),
    NotMember,
    Unknown(CannotTellReason),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Private,
    Public,
    Missing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberCount {
    Exactly(usize),
    MoreThan(usize),
}

impl Snapshot {
    /// Whether a 1.0 look-up was refused as it is where a workspace is administered at admin.atlassian.com.
    pub fn seems_managed(&self, workspace: &Workspace) -> bool {
        let was_refused = |lookup: fn(Workspace) -> Lookup| {
            self.cause_of_failure(&lookup(workspace.clone())) == Some(ErrorCause::ManagedWorkspace)
        };
        !self.failures.is_empty()
            && [Lookup::Invitations, Lookup::Groups, Lookup::GroupAccess]
                .into_iter()
                .any(was_refused)
    }

    pub fn membership(&self, workspace: &Workspace, address: &Address) -> &Membership {
        const NOT_READ: &Membership = &Membership::Unknown(CannotTellReason::LookupFailed);
        self.members.get(&(workspace.clone(), address.clone())).unwrap_or(NOT_READ)
    }

    pub fn is_public(&self, repository: &Repository) -> bool {
        self.visibility.get(repository) == Some(&Visibility::Public)
    }

    pub fn is_missing(&self, repository: &Repository) -> bool {
        self.visibility.get(repository) == Some(&Visibility::Missing)
    }

    /// `None` if that cannot be told.
    pub fn is_in_group(&self, group: &Group, account: &Account) -> Option<bool> {
        let mut groups = self.groups.get(&group.workspace)?.iter();
        groups.find(|details| details.group == *group)?.has(account)
    }

    pub fn invitation_to(&self, group: &Group, address: &Address) -> Option<&OpenInvitation> {
        let mut open = self.invitations.get(&group.workspace)?.iter();
        open.find(|open| open.address == *address && open.groups.contains(group))
    }

    pub fn direct_access(&self, repository: &Repository, account: &Account) -> Access {
        match self.direct.get(repository) {
            Some(list) => list.access_of(account),
            // Someone who has no access at all has no direct access either.
            None if self.effective_access(repository, account) == Access::None => Access::None,
            None => Access::Unknown,
        }
    }

    /// The highest access of `account`, from whatever source.
    pub fn effective_access(&self, repository: &Repository, account: &Account) -> Access {
        self.effective.get(repository).map_or(Access::Unknown, |list| list.access_of(account))
    }

    /// What someone has before a change to `target` is made, where that is known.
    pub fn prior_access(&self, address: &Address, target: &Target) -> Option<PriorAccess> {
        match self.membership(target.workspace(), address) {
            Membership::Unknown(_) => None,
            Membership::NotMember => Some(PriorAccess::NotMember),
            Membership::Member(account) => {
                match self.direct_access(target.repository()?, account) {
                    Access::Unknown => None,
                    Access::None => Some(PriorAccess::NoGrant),
                    Access::Level(permission) => Some(PriorAccess::Grant(permission)),
                }
            }
        }
    }

    /// Whether every one of `lookups` has been made, with an answer or without.
    pub fn has_asked(&self, lookups: &[Lookup]) -> bool {
        lookups.iter().all(|lookup| self.asked.contains(lookup))
    }

    pub fn is_answered(&self, lookup: &Lookup) -> bool {
        self.asked.contains(lookup) && !self.failures.contains_key(lookup)
    }

    /// Whether the look-up failed because the credentials may not make it.
    pub fn was_refused(&self, lookup: &Lookup) -> bool {
        self.failures.get(lookup).is_some_and(|failure| failure.is_refusal)
    }

    pub fn cause_of_failure(&self, lookup: &Lookup) -> Option<ErrorCause> {
        self.failures.get(lookup)?.cause
    }

    /// Why some of `lookups` have no answer, each sentence once.
    pub fn errors(&self, lookups: &[Lookup]) -> Vec<String> {
        let failures =
            lookups.iter().filter_map(|lookup| Some(&self.failures.get(lookup)?.sentence));
        let stopped = self.stopped.as_ref().filter(|_| !self.has_asked(lookups));
        let sentences: IndexSet<_> = stopped.into_iter().chain(failures).collect();
        sentences.into_iter().cloned().collect()
    }

    /// Takes over the direct access that `other` has read. It costs a request for each repository.
    pub fn share_direct_access(&mut self, other: &Self) {
        self.asked.extend(other.direct.keys().cloned().map(Lookup::DirectAccess));
        self.direct.extend(other.direct.clone());
        self.hourly_room += other.direct.len();
    }

    /// Forgets what failed and what was missing, so that it is looked up again.
    pub fn forget_failures(&mut self) {
        self.visibility.retain(|_, visibility| *visibility != Visibility::Missing);
        self.asked.retain(|lookup| match lookup {
            Lookup::Visibility(repository) => self.visibility.contains_key(repository),
            _ => !self.failures.contains_key(lookup),
        });
        self.failures.clear();
        self.stopped = None;
    }
}

impl Membership {
    pub fn account(&self) -> Option<&Account> {
        match self {
            Self::Member(account) => Some(account),
            Self::NotMember | Self::Unknown(_) => None,
        }
    }
}
