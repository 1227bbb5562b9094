//! What a review needs to know of Bitbucket. Most look-ups draw on its hourly limit, which the batch
//! needs too.

use indexmap::IndexSet;

use super::past::PastChanges;
use crate::domain::access::account::{Access, AccountIndex};
use crate::domain::access::lookup::Lookup;
use crate::domain::access::snapshot::{Membership, Snapshot};
use crate::domain::history::outcome::Cause;
use crate::domain::invite::plan::Plan;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::sort::sort_by;
use crate::domain::values::target::{Group, Target};

/// The most repositories that are read only to find who is not on the list.
pub const COMPARISON_LIMIT: usize = 100;

/// Whom and what a review is about.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Subjects {
    /// The changes that the admin has not left out.
    pub changes: Vec<(Address, Repository)>,
    pub groups: IndexSet<Group>,
    /// The repositories whose direct access is compared with the list.
    pub repositories: IndexSet<Repository>,
    /// Every address that could tell whose an account is: all that the list has, and those that
    /// history knows on its repositories.
    pub addresses: IndexSet<Address>,
}

impl Subjects {
    /// Only what decides the plan's own changes.
    fn of_changes(plan: &Plan) -> Self {
        let mut subjects = Self::default();
        for person in plan.people.iter().filter(|person| !person.is_left_out) {
            for change in person.changes.iter().filter(|change| !change.is_left_out) {
                match change.target.clone() {
                    Target::Repository(repository) => {
                        subjects.changes.push((person.address.clone(), repository))
                    }
                    Target::Group(group) => drop(subjects.groups.insert(group)),
                    _ => {}
                }
            }
        }
        subjects
    }

    pub fn of_review(plan: &Plan, past: &PastChanges) -> Self {
        let mut subjects = Self::of_changes(plan);
        let of_leavers = plan.left_out.iter().filter(|row| row.problem.says_they_left());
        let named = subjects.changes.iter().map(|(_, repository)| repository);
        let named: IndexSet<_> =
            named.chain(of_leavers.flat_map(|row| &row.repositories)).collect();

        let claims = past.claims.values().filter(|claim| {
            claim.step.repository().is_some_and(|repository| named.contains(repository))
                && (claim.account_id.is_none() || claim.may_be_open())
        });
        let mut remembered: Vec<_> = claims.map(|claim| &claim.address).collect();
        sort_by(&mut remembered, |one, other| one.folded().cmp(other.folded()));
        let listed = plan.people.iter().map(|person| &person.address);
        let left_out = plan.left_out.iter().flat_map(|row| &row.address).chain(&plan.unused);
        subjects.addresses = listed.chain(left_out).chain(remembered).cloned().collect();
        subjects.repositories = named.into_iter().cloned().collect();
        subjects
    }

    /// The most wanted come first.
    pub fn lookups(&self, known: &Snapshot) -> Vec<Lookup> {
        [self.needed(known), self.about_newcomers(known)].concat()
    }

    /// Why look-ups that the review depends on have no answer.
    pub fn problems(&self, known: &Snapshot) -> Vec<String> {
        let mut needed = self.needed(known);
        // That refusal is a problem of the review, with its own fix.
        needed.retain(|lookup| {
            !lookup.workspace().is_some_and(|workspace| known.seems_managed(workspace))
                || known.cause_of_failure(lookup) != Some(Cause::ManagedWorkspace)
        });
        known.problems(&needed)
    }

    /// What new people will cost, and whether Bitbucket can invite them. Only a workspace admin is told.
    fn about_newcomers(&self, known: &Snapshot) -> Vec<Lookup> {
        let may_be_new = |(address, repository): &&(Address, Repository)| {
            known.membership(&repository.workspace, address).account().is_none()
        };
        let of_changes = self.changes.iter().filter(may_be_new).map(|(_, named)| &named.workspace);
        let workspaces: IndexSet<_> =
            of_changes.chain(self.groups.iter().map(|group| &group.workspace)).collect();
        let both = |workspace: &Workspace| {
            [Lookup::Invitations, Lookup::MemberCount].map(|of| of(workspace.clone()))
        };
        workspaces.into_iter().flat_map(both).collect()
    }

    /// The look-ups without which the review warns.
    pub fn needed(&self, known: &Snapshot) -> Vec<Lookup> {
        let mut lookups = self.member_lookups();
        for (address, repository) in &self.changes {
            lookups.push(Lookup::Member(repository.workspace.clone(), address.clone()));
            lookups.push(Lookup::Visibility(repository.clone()));
        }
        let for_members = self.for_members(known);
        let others = self.repositories.iter().filter(|named| !for_members.contains(named));
        let others: Vec<_> = others.filter(|named| !known.is_missing(named)).collect();
        let compares = others.len() <= COMPARISON_LIMIT && self.are_members_known(known);
        let to_read = for_members.iter().copied().chain(others.into_iter().filter(|_| compares));
        for repository in to_read {
            let visibility = Lookup::Visibility(repository.clone());
            let exists = known.asked.contains(&visibility) && !known.is_missing(repository);
            lookups.push(if exists {
                Lookup::DirectAccess(repository.clone())
            } else {
                visibility
            });
        }
        for group in &self.groups {
            lookups.extend(
                [Lookup::Groups, Lookup::Invitations].map(|of| of(group.workspace.clone())),
            );
        }
        // The workspace's own names show what a pattern that finds nothing was meant to be.
        let missing = self.repositories.iter().filter(|named| known.is_missing(named)).skip(1);
        lookups.extend(missing.map(|missing| Lookup::Repositories(missing.workspace.clone())));
        let may_meet_admin = !self.repositories.is_empty() || !self.groups.is_empty();
        lookups.extend(may_meet_admin.then_some(Lookup::OwnAccounts));
        lookups
    }

    /// Whether it is known who has direct access to each repository, and which of them are listed.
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
            && self.repositories.iter().all(|named| known.is_missing(named) || is_whole(named))
            && self.are_members_known(known)
    }

    /// The repositories that a member is to get.
    fn for_members(&self, known: &Snapshot) -> IndexSet<&Repository> {
        let changes = self.changes.iter().filter(|(address, repository)| {
            known.membership(&repository.workspace, address).account().is_some()
        });
        changes.map(|(_, repository)| repository).collect()
    }

    fn are_members_known(&self, known: &Snapshot) -> bool {
        self.member_lookups().iter().all(|lookup| known.is_answered(lookup))
    }

    fn member_lookups(&self) -> Vec<Lookup> {
        let of_groups = self.groups.iter().map(|group| &group.workspace);
        let workspaces: IndexSet<&Workspace> =
            self.repositories.iter().map(|named| &named.workspace).chain(of_groups).collect();
        let within = |workspace: &Workspace| {
            let lookup = |address: &Address| Lookup::Member(workspace.clone(), address.clone());
            Vec::from_iter(self.addresses.iter().map(lookup))
        };
        workspaces.into_iter().flat_map(within).collect()
    }
}
