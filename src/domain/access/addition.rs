//! Giving members a repository or a group by name, with no address and no mail.

use indexmap::IndexSet;

use super::account::Access;
use super::person::Person;
use super::snapshot::Snapshot;
use super::source::SourceKind;
use super::workspace::{UserAccess, WorkspaceAccess};
use crate::domain::history::check::PriorAccess;
use crate::domain::history::record::Task;
use crate::domain::history::step::Step;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;

/// One line of the list from which the admin picks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Addition {
    pub label: String,
    pub detail: String,
    pub person: Person,
    pub target: Target,
}

impl Addition {
    /// The groups and repositories that `user` could be given.
    pub fn for_user(user: &UserAccess, all: &WorkspaceAccess) -> Vec<Self> {
        let addition =
            |label, detail, target| Self { label, detail, person: user.person.clone(), target };
        let mut additions = Vec::new();
        for source in all.groups.iter().filter(|group| !user.sources.contains(group)) {
            if let SourceKind::Group { group, .. } = &source.kind {
                additions.push(addition(
                    source.label(),
                    source.summary(),
                    Target::Group(group.clone()),
                ));
            }
        }
        for repository in all.repositories.keys() {
            additions.push(addition(
                repository.slug.to_string(),
                has_now(user, repository),
                Target::Repository(repository.clone()),
            ));
        }
        additions
    }

    /// The members who could be given `repository`.
    pub fn for_repository(
        repository: &Repository,
        all: &WorkspaceAccess,
        known: &Snapshot,
    ) -> Vec<Self> {
        let members = all.users.iter().filter(|user| Self::is_possible(user, known));
        let addition = |user: &UserAccess| Self {
            label: user.person.full_label(),
            detail: has_now(user, repository),
            person: user.person.clone(),
            target: Target::Repository(repository.clone()),
        };
        members.map(addition).collect()
    }

    /// The places of those of `all` whose label has every word of `search`.
    pub fn find(all: &[Self], search: &str) -> Vec<usize> {
        let search = search.to_lowercase();
        let fits = |label: String| search.split_whitespace().all(|word| label.contains(word));
        (0..all.len()).filter(|&place| fits(all[place].label.to_lowercase())).collect()
    }

    /// Only a member can be given access by name, and the admin's own access is never touched.
    pub fn is_possible(user: &UserAccess, known: &Snapshot) -> bool {
        user.is_member && user.person.account.is_some() && !user.person.is_own(known)
    }

    /// A group gives what it gives, whatever the `permission`.
    pub fn task(&self, permission: Permission, known: &Snapshot) -> Option<Task> {
        let (step, before) = match self.target.clone() {
            Target::Group(group) => (Step::GroupAddition(group), Access::None),
            Target::Repository(repository) => {
                let before = known.direct_access(&repository, self.person.account.as_ref()?);
                (Step::DirectGrant { repository, permission, newcomer: false }, before)
            }
            _ => return None,
        };
        let prior = (before != Access::Unknown)
            .then(|| before.level().map_or(PriorAccess::NoGrant, PriorAccess::Grant));
        Some(Task { prior, ..self.person.task(step) })
    }
}

fn has_now(user: &UserAccess, repository: &Repository) -> String {
    user.reach
        .get(repository)
        .map(|access| format!("Has {} now", access.label()))
        .unwrap_or_default()
}

/// The known addresses of `tasks` and their repositories, as they would be typed into the invite form.
pub fn as_form(tasks: &[Task]) -> (String, String) {
    let addresses =
        tasks.iter().filter(|task| task.address.is_known()).map(|task| task.address.to_string());
    let repositories =
        tasks.iter().filter_map(|task| task.step.repository()).map(Repository::to_string);
    let joined = |all: IndexSet<String>| Vec::from_iter(all).join(", ");
    (joined(addresses.collect()), joined(repositories.collect()))
}
