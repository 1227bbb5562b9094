//! What Bitbucket says about the subjects of a request, and what would remain to them after a change.

mod lookups;

use std::sync::Arc;

pub use self::lookups::{fits_the_hour, list_lookups, page_lookups, shared_sources};
use indexmap::{IndexMap, IndexSet};

use self::lookups::{repositories_of, subject_lookups};
use super::account::AccountIndex;
use super::change::ProposedChange;
use super::lookup::Lookup;
use super::person::Person;
use super::read_warning::{Link, ReadWarning, read_warnings};
use super::request::{AccessRequest, Subject};
use super::snapshot::Snapshot;
use super::source::{Source, SourceKind, raise};
use super::workspace::{UserAccess, WorkspaceAccess};
use crate::domain::history::record::Record;
use crate::domain::history::store::History;
use crate::domain::values::phrase::{isolated, some_of};
use crate::domain::values::target::Target;

#[derive(Debug, Default)]
pub struct AccessReading {
    pub known: Snapshot,
    pub workspaces: Vec<WorkspaceAccess>,
    /// Why the subjects may have more than was read. Nobody is said to have no access while there is any.
    pub read_warnings: Vec<ReadWarning>,
}

impl AccessReading {
    /// Nothing may be changed without knowing whose the credentials are, so that comes first.
    pub fn lookups(request: &AccessRequest, known: &Snapshot, history: &History) -> Vec<Lookup> {
        let workspaces = workspaces(request, known, history);
        let of_subjects =
            workspaces.iter().flat_map(|(all, subjects)| subject_lookups(subjects, all, known).0);
        std::iter::once(Lookup::OwnAccounts).chain(of_subjects).collect()
    }

    pub fn new(request: &AccessRequest, known: Snapshot, history: &History) -> Self {
        let mut reading = Self {
            read_warnings: read_warnings(&[Lookup::OwnAccounts], &known),
            workspaces: Vec::new(),
            known,
        };
        for (all, subjects) in workspaces(request, &reading.known, history) {
            let (lookups, unread) = subject_lookups(&subjects, &all, &reading.known);
            let link = Some(Link::to_workspace_settings(&all.workspace));
            reading.read_warnings.extend(read_warnings(&lookups, &reading.known));
            reading.read_warnings.extend((unread > 0).then(|| ReadWarning::for_the_hour(unread)));
            reading.read_warnings.extend(
                warning(&subjects, &all, &reading.known)
                    .map(|sentence| ReadWarning { sentence, link }),
            );
            reading.workspaces.push(all);
        }
        reading
    }

    pub fn workspace_of(&self, target: &Target) -> &WorkspaceAccess {
        let found = self.workspaces.iter().find(|all| all.workspace == *target.workspace());
        found.expect("a reading has the workspace of each of its request's subjects")
    }

    /// The subject's person, or everyone on its repository.
    pub fn users(&self, subject: &Subject) -> Vec<&UserAccess> {
        let all = self.workspace_of(&subject.target);
        match (&subject.person, subject.target.repository()) {
            (Some(person), _) => Vec::from_iter(all.find(person)),
            (None, repository) => {
                repository.into_iter().flat_map(|repository| all.users_of(repository)).collect()
            }
        }
    }

    /// What will still give the subjects more than the request wants once `changes` are made. Each source
    /// has only the repositories that the request is about.
    pub fn remaining(
        &self,
        request: &AccessRequest,
        changes: &[&ProposedChange],
    ) -> Vec<(Person, Source)> {
        let owner = |change: &ProposedChange| {
            let all = self
                .workspaces
                .iter()
                .find(|all| all.workspace == *change.step.target().workspace())?;
            Some(all.find(&change.person)?.person.id())
        };
        let made: IndexSet<_> =
            changes.iter().map(|change| (owner(change), change.step.clone())).collect();
        let mut remaining = IndexMap::new();
        for subject in &request.subjects {
            let concerned =
                repositories_of(&subject.target, self.workspace_of(&subject.target), &self.known);
            for UserAccess { person, sources, .. } in self.users(subject) {
                for (place, source) in sources
                    .iter()
                    .enumerate()
                    .filter(|_| subject.person.is_some() || !person.is_own(&self.known))
                {
                    let mut given: Vec<_> = match &concerned {
                        None => source.reach.iter().collect(),
                        Some(concerned) => concerned
                            .iter()
                            .filter_map(|repository| source.reach.get_key_value(repository))
                            .collect(),
                    };
                    given.retain(|(_, access)| access.exceeds(subject.level));
                    // A group that gives nothing today is still a way in.
                    let stands = !given.is_empty()
                        || subject.level.is_none() && source.is_on(&subject.target);
                    if stands
                        && source
                            .step(subject.level)
                            .is_none_or(|step| !made.contains(&(Some(person.id()), step)))
                    {
                        let line = || {
                            (
                                person.clone(),
                                Source { kind: source.kind.clone(), reach: Arc::default() },
                            )
                        };
                        let (_, kept) = remaining
                            .entry((subject.target.workspace(), person.id(), place))
                            .or_insert_with(line);
                        given.into_iter().for_each(|(repository, access)| {
                            raise(Arc::make_mut(&mut kept.reach), repository, *access)
                        });
                    }
                }
            }
        }
        remaining.into_values().collect()
    }

    /// Mentions the open invitations that match no account. A person can accept under any address, so
    /// each of them could be a subject's.
    pub fn unmatched_sentence(&self, request: &AccessRequest) -> Option<String> {
        let is_member = |subject: &&Subject| {
            subject.person.is_some()
                && self.users(subject).iter().any(|user| user.person.account.is_some())
        };
        let aims: IndexSet<_> = request
            .subjects
            .iter()
            .filter(is_member)
            .map(|subject| (&subject.target, subject.level))
            .collect();
        let named: IndexSet<_> = request
            .subjects
            .iter()
            .flat_map(|subject| self.users(subject))
            .map(|user| user.person.id())
            .collect();
        let mut unmatched = IndexSet::new();
        for (target, level) in aims {
            let gives = |source: &Source| {
                let access =
                    target.repository().and_then(|repository| source.reach.get(repository));
                !matches!(source.kind, SourceKind::Unsent(_))
                    && access.map_or(source.is_on(target), |access| access.exceeds(level))
            };
            let invited = self
                .workspace_of(target)
                .users
                .iter()
                .filter(|user| user.person.account.is_none() && user.sources.iter().any(gives));
            unmatched.extend(
                invited
                    .filter(|user| !named.contains(user.person.id()))
                    .map(|user| user.person.label()),
            );
        }
        let addresses = some_of(unmatched.into_iter());
        (!addresses.is_empty()).then(|| {
            format!(
                "If any of these addresses is theirs too, its invitation could let them back in: \
                 {addresses}."
            )
        })
    }

    /// The subjects' invitations that this reading can show to have been accepted. They must be checked
    /// before access is removed, since that removes the evidence too.
    pub fn invitations_to_check(&self, request: &AccessRequest) -> Vec<Arc<Record>> {
        let sources = request
            .subjects
            .iter()
            .flat_map(|subject| self.users(subject))
            .flat_map(|user| &user.sources);
        let sent = sources.filter_map(|source| match &source.kind {
            SourceKind::Sent(record) => Some((&record.id, record.clone())),
            _ => None,
        });
        IndexMap::<_, _>::from_iter(sent).into_values().collect()
    }
}

fn workspaces<'a>(
    request: &'a AccessRequest,
    known: &Snapshot,
    history: &History,
) -> Vec<(WorkspaceAccess, Vec<&'a Subject>)> {
    let mut workspaces = IndexMap::new();
    for subject in &request.subjects {
        let workspace = subject.target.workspace();
        let (all, subjects) = workspaces
            .entry(workspace)
            .or_insert_with(|| (WorkspaceAccess::new(workspace, known, history), Vec::new()));
        if let Some(person) = &subject.person {
            all.include(person);
        }
        subjects.push(subject);
    }
    workspaces.into_values().collect()
}

/// Why a subject may have more than the lists show, although they were all read.
fn warning(subjects: &[&Subject], all: &WorkspaceAccess, known: &Snapshot) -> Option<String> {
    let mut groups = known.groups.get(&all.workspace).into_iter().flatten();
    if let Some(group) = groups.find(|group| group.members.is_none()) {
        return Some(format!(
            "Bitbucket does not say who is in the group {}.",
            isolated(&group.name)
        ));
    }
    let with_access =
        all.users.iter().filter(|user| user.sources.iter().any(|source| !source.is_pending()));
    let with_access: AccountIndex =
        with_access.filter_map(|user| user.person.account.clone()).collect();
    subjects.iter().filter_map(|subject| all.find(subject.person.as_ref()?)).find_map(|user| {
        let name = user.person.label();
        if user
            .records
            .iter()
            .any(|record| record.may_give_access() && record.updated_at >= known.history_time)
        {
            return Some(format!(
                "Something was sent to {name} while this was being read. Read again."
            ));
        }
        let is_comparable = with_access.has(user.person.account.as_ref()?).is_some();
        (!is_comparable).then(|| {
            format!(
                "Bitbucket lists some people by an id that cannot be compared with that of {name}."
            )
        })
    })
}
