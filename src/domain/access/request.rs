//! Whose access the admin wants to see or change.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::change::{ChangeWarning, ProposedChange};
use super::group::OpenInvitation;
use super::person::Person;
use super::source::Source;
use crate::domain::history::key::ChangeKey;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, Scope};
use crate::domain::history::step::{Step, StepKind};
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::{count, some_of};
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{Group, Target};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AccessRequest {
    pub subjects: IndexSet<Subject>,
    /// The changes to confirm, where they are decided already, as on a retry. Otherwise they follow
    /// from what the subjects have.
    pub decided: Vec<ProposedChange>,
    /// The records of the batch that is being taken back, if that is the request.
    pub given_by: IndexMap<ChangeKey, Arc<Record>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subject {
    /// `None` means everyone on the target, which is then a repository.
    pub person: Option<Person>,
    /// A workspace means everything in it.
    pub target: Target,
    /// The permission that direct access is set to. `None` means that access is removed.
    pub level: Option<Permission>,
}

impl AccessRequest {
    pub fn of_people(people: impl IntoIterator<Item = Person>, target: &Target) -> Self {
        Self::of(
            people
                .into_iter()
                .map(|person| Subject { person: Some(person), target: target.clone(), level: None })
                .collect(),
        )
    }

    /// The request to take away one source. An invitation is revoked with all of its groups.
    pub fn of_source(person: &Person, source: &Source) -> Option<Self> {
        let mut request = Self::default();
        request.add_subjects(person.clone(), &source.step(None)?, None);
        Some(request)
    }

    pub fn of_repositories(repositories: impl IntoIterator<Item = Repository>) -> Self {
        Self::of(
            repositories
                .into_iter()
                .map(|repository| Subject {
                    person: None,
                    target: Target::Repository(repository),
                    level: None,
                })
                .collect(),
        )
    }

    /// Takes back what the `records` of one batch gave, and stops what they have yet to give.
    pub fn taking_back(records: &[Arc<Record>]) -> Self {
        let mut request = Self::default();
        for record in records.iter().filter(|record| !record.step.changes_access()) {
            request.subjects.insert(Subject {
                person: Some(Person::of_record(record)),
                target: record.step.target(),
                level: None,
            });
            request.given_by.extend(record.keys().map(|key| (key, record.clone())));
        }
        request
    }

    /// The request that led to the removals among `records`, so that its result can be read back.
    pub fn behind(records: &[Arc<Record>]) -> Self {
        let is_renewed = |record: &Record| {
            record.step.kind() == StepKind::Revocation
                && records.iter().any(|other| {
                    other.step.kind() == StepKind::GroupInvitation
                        && other.address == record.address
                })
        };
        let mut request = Self::default();
        for record in
            records.iter().filter(|record| record.step.reduces_access() && !is_renewed(record))
        {
            request.add_subjects(Person::of_record(record), &record.step, record.scope);
        }
        request
    }

    /// Tries the losses among `records` again.
    pub fn retrying(records: &[Arc<Record>]) -> Self {
        let mut request = Self::default();
        for record in records.iter().filter(|record| record.step.reduces_access()) {
            let warning =
                (record.status() == Status::Unknown).then_some(ChangeWarning::MayBeGivenBack);
            request.decide(Person::of_record(record), record.step.clone(), warning);
        }
        request
    }

    pub fn revoking(workspace: &Workspace, invitations: &[OpenInvitation]) -> Self {
        let mut request = Self::default();
        for open in invitations {
            request.decide(
                Person::of_address(open.address.clone()),
                open.revocation(workspace),
                None,
            );
        }
        request
    }

    pub fn with_level(&self, level: Option<Permission>) -> Self {
        let subjects = self.subjects.iter().map(|subject| Subject { level, ..subject.clone() });
        Self { subjects: subjects.collect(), ..self.clone() }
    }

    /// The permission that the admin is asked to choose, if the request is for a change of it.
    pub fn level(&self) -> Option<Permission> {
        self.subjects.first()?.level.filter(|_| self.decided.is_empty())
    }

    pub fn scope(&self) -> Option<Scope> {
        match self.subjects.first()? {
            Subject { person: None, .. } => Some(Scope::Repository),
            Subject { target: Target::Workspace(_), level: None, .. } => Some(Scope::Person),
            _ => None,
        }
    }

    pub fn title(&self) -> String {
        let is_revocation = |change: &ProposedChange| change.step.kind() == StepKind::Revocation;
        match (&*self.decided, self.subjects.first()) {
            ([only], _) if is_revocation(only) => {
                format!("Revoke the invitation of {}?", only.person.label())
            }
            (all @ [_, ..], _) if all.iter().all(is_revocation) => {
                format!("Revoke {}?", count(all.len(), "invitation"))
            }
            (_, Some(first)) if self.scope() == Some(Scope::Person) => {
                let people = self
                    .subjects
                    .iter()
                    .map(|subject| subject.person.iter().map(Person::full_label).collect());
                format!(
                    "Remove all access to {} for {}?",
                    first.target.workspace(),
                    some_of(people)
                )
            }
            _ if self.subjects.iter().all(|subject| subject.level.is_some()) => {
                "Change access?".into()
            }
            _ => "Remove access?".into(),
        }
    }

    fn of(subjects: IndexSet<Subject>) -> Self {
        Self { subjects, ..Self::default() }
    }

    pub fn decide(&mut self, person: Person, step: Step, warning: Option<ChangeWarning>) {
        self.add_subjects(person.clone(), &step, None);
        self.decided.push(ProposedChange { person, step, source: None, warning });
    }

    fn add_subjects(&mut self, person: Person, step: &Step, scope: Option<Scope>) {
        let level = step.permission().filter(|_| step.kind() == StepKind::PermissionChange);
        let targets = match (scope, step) {
            (Some(Scope::Person), _) => vec![Target::Workspace(step.target().workspace().clone())],
            (_, Step::Revocation { workspace, groups, .. }) => groups
                .iter()
                .map(|slug| {
                    Target::Group(Group { workspace: workspace.clone(), slug: slug.clone() })
                })
                .collect(),
            _ => vec![step.target()],
        };
        let person = Some(person)
            .filter(|_| scope != Some(Scope::Repository) || step.repository().is_none());
        self.subjects.extend(targets.into_iter().map(|target| Subject {
            person: person.clone(),
            target,
            level,
        }));
    }
}
