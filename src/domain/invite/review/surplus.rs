//! What people have on the list's repositories that the list does not give them. Send leaves all of
//! it alone. "Match this list" takes away as much of it as the admin confirms.

use std::collections::HashSet;
use std::sync::Arc;

use super::action::Action;
use super::circumstances::Circumstances;
use super::left_out::LeftOutReason;
use super::lookups::Subjects;
use super::past::still_stands;
use super::person::ReviewedPerson;
use super::roll::Roll;
use crate::domain::access::account::Holder;
use crate::domain::access::change::{Caution, ProposedChange};
use crate::domain::access::person::Person;
use crate::domain::access::source::{Reach, Source, SourceKind};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::invite::plan::{Change, Plan};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;
use crate::domain::values::sort::sort_by;
use crate::domain::values::target::Target;

#[derive(Debug, Default, PartialEq)]
pub struct Surplus {
    /// Whether everything was read. If not, there are no losses.
    pub is_complete: bool,
    pub losses: Vec<ProposedChange>,
    /// Open invitations to something that the list does not give their person.
    pub invitations: Vec<(Person, Source)>,
    /// How many people have direct access to the list's repositories, beside the connected admin.
    pub holders: usize,
    /// How many of the people here are not on the list, as far as can be told.
    pub leavers: usize,
}

impl Surplus {
    pub(super) fn new(plan: &Plan, people: &[ReviewedPerson], at: Circumstances) -> Self {
        let roll = Roll::new(plan, people, at);
        let subjects = Subjects::of_review(plan, at.past);
        let mut surplus = Self { is_complete: subjects.is_read(at.snapshot), ..Self::default() };
        if surplus.is_complete {
            surplus.add_direct_access(&subjects, &roll, at);
        }
        surplus.add_own_changes(&subjects, &roll, at);
        surplus.add_group_invitations(&subjects, &roll, at);

        let certain = surplus.losses.iter().filter(|loss| loss.caution.is_none());
        let invited = surplus.invitations.iter().map(|(person, _)| person);
        let leavers = certain.map(|loss| &loss.person).chain(invited);
        let leavers = leavers.filter(|person| roll.find(person).is_none()).map(Person::key);
        surplus.leavers = leavers.collect::<HashSet<_>>().len();
        surplus
    }

    pub fn is_empty(&self) -> bool {
        self.losses.is_empty() && self.invitations.is_empty()
    }

    /// The addresses of those who have, or are invited to, a repository that the list does not give them.
    pub(super) fn with_other_repository(&self) -> HashSet<&Address> {
        let removals = self.losses.iter().filter(|loss| !is_lowering(&loss.step));
        let people = removals.map(|loss| &loss.person);
        let people = people.chain(self.invitations.iter().map(|(person, _)| person));
        people.filter_map(|person| person.address.as_ref()).collect()
    }

    fn add_direct_access(&mut self, subjects: &Subjects, roll: &Roll, at: Circumstances) {
        let mut holders = HashSet::new();
        for repository in &subjects.repositories {
            let list = at.snapshot.direct.get(repository);
            for holder in list.into_iter().flat_map(|list| list.holders()) {
                if !holder.account.may_be_admin(&at.snapshot.own_accounts) {
                    holders.insert(holder.account.key());
                    self.losses.extend(loss(repository, holder, roll));
                }
            }
        }
        self.holders = holders.len();
        sort_by(&mut self.losses, |one, other| {
            (one.caution.is_some(), one.person.name())
                .cmp(&(other.caution.is_some(), other.person.name()))
        });
    }

    /// Adds our invitations that are still open, and a stop for each change that has yet to go.
    fn add_own_changes(&mut self, subjects: &Subjects, roll: &Roll, at: Circumstances) {
        let is_surplus = |claim: &&Arc<Record>| {
            let person = Person::of_address(claim.address.clone());
            claim.address.is_known()
                && claim
                    .step
                    .repository()
                    .is_some_and(|named| subjects.repositories.contains(named))
                && is_unwanted(&person, &claim.step.target(), roll)
                && still_stands(claim, at.snapshot)
        };
        let mut claims: Vec<_> = at.past.claims.values().filter(is_surplus).collect();
        sort_by(&mut claims, |one, other| one.id.cmp(&other.id));
        for claim in claims {
            let person = Person::of_address(claim.address.clone());
            if claim.may_be_open() {
                self.invitations
                    .push((person, Source::new(SourceKind::Sent(claim.clone()), Reach::new())));
            } else if self.is_complete && matches!(claim.status(), Status::Queued | Status::Waiting)
            {
                let step = Step::Stop(claim.step.target());
                self.losses.push(ProposedChange { person, step, source: None, caution: None });
            }
        }
    }

    fn add_group_invitations(&mut self, subjects: &Subjects, roll: &Roll, at: Circumstances) {
        for group in &subjects.groups {
            for open in at.snapshot.invitations.get(&group.workspace).into_iter().flatten() {
                let person = Person::of_address(open.address.clone());
                let line = (
                    person,
                    Source::new(
                        SourceKind::Invitation(group.workspace.clone(), open.clone()),
                        Reach::new(),
                    ),
                );
                if open.groups.contains(group)
                    && is_unwanted(&line.0, &Target::Group(group.clone()), roll)
                    && !self.invitations.contains(&line)
                {
                    self.invitations.push(line);
                }
            }
        }
    }
}

fn is_lowering(step: &Step) -> bool {
    matches!(step, Step::PermissionChange { .. })
}

fn change_for<'a>(listed: Option<ReviewedPerson<'a>>, target: &Target) -> Option<&'a Change> {
    listed?.person.changes.iter().find(|change| change.target == *target)
}

fn is_unwanted(person: &Person, target: &Target, roll: &Roll) -> bool {
    change_for(roll.find(person), target).is_none() && !roll.is_in_doubt(person)
}

fn loss(repository: &Repository, holder: &Holder, roll: &Roll) -> Option<ProposedChange> {
    let (person, from) = (roll.identify(&holder.account), holder.access.level()?);
    let (listed, repository) = (roll.find(&person), repository.clone());
    let change = change_for(listed, &Target::Repository(repository.clone()));
    let step = match change {
        None => Step::AccessRemoval { repository, permission: from, holder: None },
        Some(change) if change.permission < from && change.conflict.is_empty() => {
            Step::PermissionChange { repository, from, to: change.permission }
        }
        Some(_) => return None,
    };
    let caution = match listed {
        _ if from == Permission::Admin => Some(Caution::Admin),
        _ if roll.is_in_doubt(&person) => Some(Caution::RowInDoubt),
        None => roll.may_have(&person).then_some(Caution::MayBeListed),
        Some(listed) if listed.person.is_left_out || change.is_some_and(|own| own.is_left_out) => {
            Some(Caution::RowInDoubt)
        }
        Some(listed) => (change.is_none() && !gets_everything(listed)).then_some(Caution::NotMoved),
    };
    Some(ProposedChange { person, step, source: None, caution })
}

/// Whether the person has all that the list gives them as soon as the batch has run. A mail has yet
/// to be accepted.
fn gets_everything(listed: ReviewedPerson) -> bool {
    listed.changes().all(|(_, assessment)| {
        matches!(
            assessment.action,
            Action::Grant { .. }
                | Action::LeaveOut(LeftOutReason::HasAccess(_) | LeftOutReason::InGroup)
        )
    })
}
