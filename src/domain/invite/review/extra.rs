//! What people have on the list's repositories that the list does not give them.
//!
//! An account is on the list only if Bitbucket has confirmed one of the list's addresses for it.
//! Nothing is concluded from its name or its repositories.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::context::ReviewContext;
use super::lookups::Subjects;
use super::past::still_stands;
use crate::domain::access::person::{Addresses, Person};
use crate::domain::access::source::{RepositoryAccess, Source, SourceKind};
use crate::domain::history::outcome::Status;
use crate::domain::history::step::Step;
use crate::domain::invite::plan::{Plan, PlannedPerson};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::sort::sort_by;
use crate::domain::values::target::Target;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ExtraAccess {
    pub person: Person,
    /// The steps that would take their direct access down to what the list gives.
    pub removals: Vec<Step>,
    /// Their open invitations, which matching does not end.
    pub invitations: Vec<Source>,
}

#[derive(Default)]
pub(super) struct Comparison<'a> {
    /// Whether the members and the direct access were read in full. If not, there are no losses.
    pub is_complete: bool,
    /// How many people have access to the list's repositories, beside the connected admin.
    pub holders: usize,
    /// Each person's extra access, by [`Person::key`].
    pub extra: IndexMap<String, ExtraAccess>,
    listed: IndexMap<&'a Address, &'a PlannedPerson>,
}

impl<'a> Comparison<'a> {
    pub fn new(plan: &'a Plan, at: ReviewContext) -> Self {
        let subjects = Subjects::new(plan, at.past, true);
        let mut comparison = Self {
            is_complete: subjects.is_read(at.snapshot),
            listed: plan.people.iter().map(|person| (&person.address, &**person)).collect(),
            ..Self::default()
        };
        if comparison.is_complete {
            comparison.add_direct_access(&subjects, at);
        }
        comparison.add_own_changes(&subjects, at);
        comparison.add_group_invitations(&subjects, at);
        comparison
    }

    pub fn take(&mut self, address: &Address) -> Option<ExtraAccess> {
        self.extra.swap_remove(address.folded())
    }

    /// What the list gives to `address` on `target`.
    fn given(&self, address: Option<&Address>, target: &Target) -> Option<Permission> {
        let mut changes = self.listed.get(address?)?.changes.iter();
        changes.find(|change| change.target == *target).map(|change| change.permission)
    }

    fn of(&mut self, person: Person) -> &mut ExtraAccess {
        let entry = self.extra.entry(person.key().to_owned());
        entry.or_insert_with(|| ExtraAccess { person, ..ExtraAccess::default() })
    }

    fn add_invitation(&mut self, address: &Address, kind: SourceKind) {
        let source = Source::new(kind, RepositoryAccess::new());
        let invitations = &mut self.of(Person::of_address(address.clone())).invitations;
        if !invitations.contains(&source) {
            invitations.push(source);
        }
    }

    fn add_direct_access(&mut self, subjects: &Subjects, at: ReviewContext) {
        let (known, mut holders) = (at.snapshot, IndexSet::new());
        let addresses = Addresses::new(&mut std::iter::empty(), known);
        for repository in &subjects.repositories {
            let direct = known.direct.get(repository);
            let list = direct.or(known.effective.get(repository));
            for holder in list.into_iter().flat_map(|list| list.holders()) {
                let address = addresses.of(&holder.account);
                let given = self.given(address, &Target::Repository(repository.clone()));
                // The workspace's list also has those who are in through a group or a project.
                let counts = direct.is_some() || given.is_some();
                if !counts || holder.account.may_be_admin(&known.own_accounts) {
                    continue;
                }
                holders.insert(holder.account.key());
                let extra = holder.access.level().filter(|held| Some(*held) > given);
                let Some(from) = extra.filter(|_| direct.is_some()) else { continue };
                let repository = repository.clone();
                let person =
                    Person { address: address.cloned(), account: Some(holder.account.clone()) };
                self.of(person).removals.push(match given {
                    None => Step::AccessRemoval { repository, permission: from, holder: None },
                    Some(to) => Step::PermissionChange { repository, from, to },
                });
            }
        }
        self.holders = holders.len();
    }

    /// Adds our invitations that are still open, and a stop for each change that has yet to go.
    fn add_own_changes(&mut self, subjects: &Subjects, at: ReviewContext) {
        let mut sent_records: Vec<_> = at.past.sent_records_on(&subjects.repositories).collect();
        sent_records.retain(|sent_record| {
            self.given(Some(&sent_record.address), &sent_record.step.target()).is_none()
                && still_stands(sent_record, at.snapshot)
        });
        sort_by(&mut sent_records, |one, other| one.id.cmp(&other.id));
        for sent_record in sent_records {
            let is_unsent = matches!(sent_record.status(), Status::Queued | Status::Waiting);
            if sent_record.may_be_open() {
                self.add_invitation(
                    &sent_record.address,
                    SourceKind::Sent(Arc::clone(sent_record)),
                );
            } else if is_unsent && self.is_complete {
                let extra = self.of(Person::of_address(sent_record.address.clone()));
                extra.removals.push(Step::Stop(sent_record.step.target()));
            }
        }
    }

    fn add_group_invitations(&mut self, subjects: &Subjects, at: ReviewContext) {
        for group in &subjects.groups {
            let target = Target::Group(group.clone());
            for open in at.snapshot.invitations.get(&group.workspace).into_iter().flatten() {
                if open.groups.contains(group) && self.given(Some(&open.address), &target).is_none()
                {
                    let kind = SourceKind::Invitation(group.workspace.clone(), open.clone());
                    self.add_invitation(&open.address, kind);
                }
            }
        }
    }
}
