//! What a review needs to know of Bitbucket.
//!
//! Direct access costs a request for each repository, from the hourly limit that the batch needs too.
//! For many repositories, the workspace's list of highest access is read first. Direct access is then
//! read only where that list cannot tell what someone would gain or lose.

use indexmap::{IndexMap, IndexSet};

use super::past::PastChanges;
use crate::domain::access::account::{Access, Account, AccountIndex};
use crate::domain::access::lookup::Lookup;
use crate::domain::access::person::Person;
use crate::domain::access::reading::shared_sources;
use crate::domain::access::snapshot::{Membership, Snapshot};
use crate::domain::access::source::SourceKind;
use crate::domain::access::workspace::WorkspaceAccess;
use crate::domain::history::outcome::ErrorCause;
use crate::domain::history::store::History;
use crate::domain::invite::plan::Plan;
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::sort::sort_by;
use crate::domain::values::target::{Group, Target};

/// Up to this many repositories are simply read one by one.
const FEW: usize = 5;
/// The most repositories that are read only to learn who has accepted.
const READ_FOR_HISTORY: usize = 50;

/// Whom and what a review is about. A tick does not change it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Subjects {
    pub changes: Vec<(Address, Repository, Permission)>,
    /// The indices of the changes for which our invitation is not known to be accepted.
    pub awaited: Vec<usize>,
    pub groups: IndexSet<Group>,
    /// The repositories on which extra access is looked for. There are none unless the list is matched.
    pub repositories: IndexSet<Repository>,
    /// Further addresses to look up in every workspace: those that get a group and, if the list is
    /// matched, every one that could tell whose an account is.
    pub addresses: IndexSet<Address>,
}

impl Subjects {
    pub fn new(plan: &Plan, past: &PastChanges, is_matching: bool) -> Self {
        let mut subjects = Self::default();
        for person in &plan.people {
            for change in person.changes.iter().filter(|change| !change.is_left_out) {
                match change.target.clone() {
                    Target::Repository(repository) => {
                        let is_awaited = past.awaits(&person.address, &change.target);
                        subjects.awaited.extend(is_awaited.then_some(subjects.changes.len()));
                        subjects.changes.push((
                            person.address.clone(),
                            repository,
                            change.permission,
                        ));
                    }
                    Target::Group(group) => {
                        subjects.groups.insert(group);
                        subjects.addresses.insert(person.address.clone());
                    }
                    _ => {}
                }
            }
        }
        if is_matching {
            let leavers = plan.left_out.iter().filter(|row| row.error.leaving_words().is_some());
            let named = subjects.changes.iter().map(|(_, repository, _)| repository);
            subjects
                .repositories
                .extend(named.chain(leavers.flat_map(|row| &row.repositories)).cloned());

            let mut remembered: Vec<_> = past
                .sent_records_on(&subjects.repositories)
                .map(|sent_record| &sent_record.address)
                .collect();
            sort_by(&mut remembered, |one, other| one.folded().cmp(other.folded()));
            let listed = plan.people.iter().map(|person| &person.address);
            let left_out = plan.left_out.iter().flat_map(|row| &row.address).chain(&plan.unused);
            subjects.addresses.extend(listed.chain(left_out).chain(remembered).cloned());
        }
        subjects
    }

    /// The most wanted come first.
    pub fn lookups(&self, known: &Snapshot) -> Vec<Lookup> {
        let shortcuts = self.shortcuts(known);
        if !known.has_asked(&shortcuts) {
            return [self.member_lookups(), shortcuts].concat();
        }
        [self.needed(known), self.about_newcomers(known), self.about_accepted(known)].concat()
    }

    /// Why look-ups that the review depends on have no answer.
    pub fn errors(&self, known: &Snapshot) -> Vec<String> {
        let mut needed = self.needed(known);
        // That refusal is a warning of the review, with its own fix.
        needed.retain(|lookup| {
            !lookup.workspace().is_some_and(|workspace| known.seems_managed(workspace))
                || known.cause_of_failure(lookup) != Some(ErrorCause::ManagedWorkspace)
        });
        known.errors(&needed)
    }

    /// The look-ups without which the review warns.
    pub fn needed(&self, known: &Snapshot) -> Vec<Lookup> {
        let named = self.changes.iter().map(|(_, repository, _)| repository);
        let named: IndexSet<_> = named.chain(&self.repositories).collect();
        let mut lookups = self.member_lookups();
        lookups.extend(named.iter().map(|&repository| Lookup::Visibility(repository.clone())));
        for repository in self.to_read(known) {
            let is_checked = known.asked.contains(&Lookup::Visibility(repository.clone()));
            lookups.extend(is_checked.then(|| Lookup::DirectAccess(repository.clone())));
        }
        for group in &self.groups {
            lookups.extend(
                [Lookup::Groups, Lookup::Invitations].map(|of| of(group.workspace.clone())),
            );
        }
        // The workspace's own names show what a pattern that finds nothing was meant to be.
        let missing = named.iter().filter(|named| known.is_missing(named)).skip(1);
        lookups.extend(missing.map(|missing| Lookup::Repositories(missing.workspace.clone())));
        lookups.extend((!lookups.is_empty()).then_some(Lookup::OwnAccounts));
        lookups
    }

    /// Whether all direct access beyond the list is known, and which of it is a listed person's.
    pub fn is_read(&self, known: &Snapshot) -> bool {
        let members: AccountIndex =
            known.members.values().filter_map(Membership::account).cloned().collect();
        let is_whole = |repository| {
            known.direct.get(repository).is_some_and(|list| {
                list.holders().iter().all(|holder| {
                    holder.access != Access::Unknown && members.has(&holder.account).is_some()
                })
            })
        };
        !known.own_accounts.is_empty()
            && self.are_members_known(known)
            && self.to_read(known).into_iter().all(is_whole)
    }

    /// What new people will cost, and whether Bitbucket can invite them. Only a workspace admin is told.
    fn about_newcomers(&self, known: &Snapshot) -> Vec<Lookup> {
        let mut workspaces: IndexSet<_> =
            self.groups.iter().map(|group| &group.workspace).collect();
        for (address, Repository { workspace, .. }, _) in &self.changes {
            workspaces.extend(
                known.membership(workspace, address).account().is_none().then_some(workspace),
            );
        }
        let both = |workspace: &Workspace| {
            [Lookup::Invitations, Lookup::MemberCount].map(|of| of(workspace.clone()))
        };
        workspaces.into_iter().flat_map(both).collect()
    }

    /// Only direct access shows that an invitation was accepted. History keeps that, so it is read once.
    fn about_accepted(&self, known: &Snapshot) -> Vec<Lookup> {
        let mut repositories = IndexSet::new();
        for (address, repository, _) in self.awaited.iter().map(|&index| &self.changes[index]) {
            let member = known.membership(&repository.workspace, address).account();
            let has_access =
                member.and_then(|member| known.effective_access(repository, member).level());
            repositories.extend(has_access.map(|_| repository));
        }
        let is_cheap = repositories.len() <= READ_FOR_HISTORY;
        repositories.into_iter().filter(|_| is_cheap).cloned().map(Lookup::DirectAccess).collect()
    }

    /// The look-ups that may spare many reads of direct access. The review can do without them.
    fn shortcuts(&self, known: &Snapshot) -> Vec<Lookup> {
        let mut reads = IndexMap::<_, usize>::new();
        for repository in self.to_read(known) {
            *reads.entry(&repository.workspace).or_default() += 1;
        }
        let mut lookups = Vec::new();
        for (workspace, reads) in reads.into_iter().filter(|(_, reads)| *reads > FEW) {
            if !known.effective.keys().any(|listed| listed.workspace == *workspace) {
                lookups.push(Lookup::AllEffectiveAccess(workspace.clone(), reads));
            } else if !self.repositories.is_empty() {
                lookups.extend(self.repositories.iter().cloned().map(Lookup::Visibility));
                lookups.push(Lookup::OwnAccounts);
                lookups.extend(shared_sources(workspace, known));
            }
        }
        lookups
    }

    /// The repositories whose direct access has to be read.
    fn to_read<'a>(&'a self, known: &'a Snapshot) -> IndexSet<&'a Repository> {
        let (mut to_read, mut given) = (IndexSet::new(), IndexMap::new());
        for (address, repository, permission) in &self.changes {
            let Some(member) = known.membership(&repository.workspace, address).account() else {
                continue;
            };
            given.extend(member.keys().map(|key| ((key, repository), *permission)));
            match known.effective_access(repository, member) {
                Access::None => {}
                Access::Level(highest) if highest >= *permission => {}
                _ => drop(to_read.insert(repository)),
            }
        }
        if !self.repositories.is_empty() && self.are_members_known(known) {
            let mut beyond = IndexMap::<_, Vec<_>>::new();
            for repository in &self.repositories {
                let list = known.effective.get(repository);
                to_read.extend(list.is_none().then_some(repository));
                for holder in list.into_iter().flat_map(|list| list.holders()) {
                    let level = holder.account.keys().find_map(|key| given.get(&(key, repository)));
                    if holder.access.exceeds(level.copied())
                        && !holder.account.is_admin(&known.own_accounts)
                    {
                        beyond.entry(&holder.account).or_default().push(repository);
                    }
                }
            }
            to_read.extend(unexplained(beyond, known));
        }
        to_read.retain(|repository| !known.is_missing(repository));
        to_read
    }

    fn are_members_known(&self, known: &Snapshot) -> bool {
        self.member_lookups().iter().all(|lookup| known.is_answered(lookup))
    }

    fn member_lookups(&self) -> Vec<Lookup> {
        let of_groups = self.groups.iter().map(|group| &group.workspace);
        let workspaces: IndexSet<&Workspace> =
            self.repositories.iter().map(|named| &named.workspace).chain(of_groups).collect();
        let lookup = |workspace: &Workspace, address: &Address| {
            Lookup::Member(workspace.clone(), address.clone())
        };
        let mut lookups: Vec<_> = self
            .changes
            .iter()
            .map(|(address, named, _)| lookup(&named.workspace, address))
            .collect();
        for workspace in workspaces {
            lookups.extend(self.addresses.iter().map(|address| lookup(workspace, address)));
        }
        lookups
    }
}

/// The repositories where someone has more than the list gives, and where that may be direct access. A
/// tutor who reaches many of them through a group or a project costs no reads.
fn unexplained<'a>(
    beyond: IndexMap<&Account, Vec<&'a Repository>>,
    known: &Snapshot,
) -> Vec<&'a Repository> {
    let (mut workspaces, mut found) = (IndexMap::new(), Vec::new());
    for (account, mut repositories) in beyond {
        if repositories.len() > FEW {
            let person = Person::of_account(account.clone());
            repositories.retain(|&repository| {
                let all = workspaces.entry(&repository.workspace).or_insert_with(|| {
                    WorkspaceAccess::new(&repository.workspace, known, &History::default())
                });
                all.find(&person).into_iter().flat_map(|user| &user.sources).any(|source| {
                    matches!(source.kind, SourceKind::Direct(_) | SourceKind::Unknown)
                        && source.reach.contains_key(repository)
                })
            });
        }
        found.extend(repositories);
    }
    found
}
