//! Everyone's access in one workspace, by its source. Every page, dialog and export about access
//! draws from this one value.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;

use super::account::{Access, Account, Holder};
use super::person::{Addresses, Person};
use super::snapshot::{Membership, Snapshot};
use super::source::{RepositoryAccess, Source, SourceKind, by_level, only, raise};
use crate::domain::history::key::PersonKey;
use crate::domain::history::record::Record;
use crate::domain::history::store::History;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{Project, Target};

#[derive(Debug)]
pub struct WorkspaceAccess {
    pub workspace: Workspace,
    pub users: Vec<UserAccess>,
    /// For each repository, the places in `users` of those who can reach it, or may come to.
    pub repositories: BTreeMap<Repository, Vec<usize>>,
    /// Every group, whether it has members or not.
    pub groups: Vec<Source>,
    places: IndexMap<PersonKey, usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UserAccess {
    pub person: Person,
    pub is_member: bool,
    pub sources: Vec<Source>,
    /// The most that their sources give them now.
    pub reach: RepositoryAccess,
    /// What this browser has sent about them, in any workspace, oldest first.
    pub records: Vec<Arc<Record>>,
}

impl WorkspaceAccess {
    /// Builds the value from whatever has been read so far.
    pub fn new(workspace: &Workspace, known: &Snapshot, history: &History) -> Self {
        let mut all = Self {
            workspace: workspace.clone(),
            users: Vec::new(),
            repositories: BTreeMap::new(),
            groups: Vec::new(),
            places: IndexMap::new(),
        };
        let listed = all.listed(known);
        let named = known
            .visibility
            .keys()
            .chain(known.direct.keys())
            .chain(listed.iter().map(|(repository, _)| *repository));
        for repository in
            named.filter(|named| named.workspace == *workspace && !known.is_missing(named))
        {
            all.repositories.entry(repository.clone()).or_default();
        }
        // Members come first, because only their lists are sure to have both ids and a name.
        let confirmed = known.members.iter().filter(|((within, _), _)| within == workspace);
        let confirmed = confirmed.filter_map(|(_, membership)| membership.account());
        for account in known.all_members.get(workspace).into_iter().flatten().chain(confirmed) {
            all.member(account);
        }
        all.add_direct_access(known);
        all.add_admins(known);
        all.add_groups(known);
        all.add_projects(known);
        all.add_unexplained(&listed);
        all.add_addresses(known, history);
        all.add_pending(known, history);
        for (place, user) in all.users.iter().enumerate() {
            for repository in user.sources.iter().flat_map(|source| source.reach.keys()) {
                let places = all.repositories.entry(repository.clone()).or_default();
                if places.last() != Some(&place) {
                    places.push(place);
                }
            }
        }
        all
    }

    /// Finds a person by their account or, only if they have none, by their address. The address may
    /// have gone to someone else.
    pub fn find(&self, person: &Person) -> Option<&UserAccess> {
        Some(&self.users[self.place_of(person)?])
    }

    /// Like [`Self::find`], but adds someone who is in none of the lists, with nothing.
    pub fn include(&mut self, person: &Person) -> &mut UserAccess {
        let place = self.place_of(person).unwrap_or_else(|| {
            self.places.extend(keys(person).map(|key| (key, self.users.len())));
            self.users.push(UserAccess { person: person.clone(), ..UserAccess::default() });
            self.users.len() - 1
        });
        &mut self.users[place]
    }

    pub fn users_of(&self, repository: &Repository) -> impl Iterator<Item = &UserAccess> {
        self.repositories.get(repository).into_iter().flatten().map(|&place| &self.users[place])
    }

    /// What the group that `target` names gives access to. It is empty for any other target.
    pub fn reach_of_group(&self, target: &Target) -> Arc<RepositoryAccess> {
        let group = self.groups.iter().find(|group| group.is_on(target));
        group.map(|group| group.reach.clone()).unwrap_or_default()
    }

    /// The sources of one repository, each with its people. Direct access has a line for each person.
    pub fn sources_of(&self, repository: &Repository) -> Vec<(Vec<Person>, Source)> {
        let here = |source: &Source| {
            Some(Source::new(source.kind.clone(), only(repository, *source.reach.get(repository)?)))
        };
        let mut own = Vec::new();
        let mut shared: Vec<_> =
            self.groups.iter().filter_map(|group| Some((Vec::new(), here(group)?))).collect();
        for user in self.users_of(repository) {
            for source in user.sources.iter().filter_map(here) {
                let line = (vec![user.person.clone()], source);
                match shared.iter_mut().find(|(_, other)| *other == line.1) {
                    _ if matches!(line.1.kind, SourceKind::Direct(_)) => own.push(line),
                    Some((people, _)) => people.extend(line.0),
                    None => shared.push(line),
                }
            }
        }
        own.extend(shared);
        own
    }

    /// Each level that someone has on `repository`, with the words that follow it, such as ": Ana and Ben".
    pub fn summary_of(&self, repository: &Repository) -> Vec<(&'static str, String)> {
        let mut held = self
            .users_of(repository)
            .filter_map(|user| Some((user.person.name(), *user.reach.get(repository)?)));
        by_level(&mut held)
            .into_iter()
            .map(|(level, names)| (level, format!(": {names}")))
            .collect()
    }

    fn place_of(&self, person: &Person) -> Option<usize> {
        keys(person).find_map(|key| self.places.get(&key).copied())
    }

    fn member(&mut self, account: &Account) -> &mut UserAccess {
        let user = self.include(&Person::of_account(account.clone()));
        user.is_member = true;
        user
    }

    /// Bitbucket's own lists of highest access, which do not say where it comes from.
    fn listed<'a>(&self, known: &'a Snapshot) -> Vec<(&'a Repository, &'a Holder)> {
        let whole = known.listed.get(&self.workspace).into_iter().flatten();
        let mut listed: Vec<_> = whole.map(|(repository, holder)| (repository, holder)).collect();
        for (repository, list) in
            known.effective.iter().filter(|(named, _)| named.workspace == self.workspace)
        {
            listed.extend(list.holders().iter().map(|holder| (repository, holder)));
        }
        listed
    }

    fn add_direct_access(&mut self, known: &Snapshot) {
        for repository in Vec::from_iter(self.repositories.keys().cloned()) {
            for holder in known.direct.get(&repository).into_iter().flat_map(|list| list.holders())
            {
                let reach = only(&repository, holder.access);
                // A newcomer to an organisation can hold direct access before they are a member.
                self.include(&Person::of_account(holder.account.clone()))
                    .add(Source::new(SourceKind::Direct(repository.clone()), reach));
            }
        }
    }

    fn add_admins(&mut self, known: &Snapshot) {
        let mut reach = RepositoryAccess::new();
        self.repositories
            .keys()
            .for_each(|repository| raise(&mut reach, repository, Access::Level(Permission::Admin)));
        let source = Source::new(SourceKind::WorkspaceAdmin(self.workspace.clone()), reach);
        for account in
            known.admins.get(&self.workspace).into_iter().flat_map(|admins| admins.accounts())
        {
            self.member(account).add(source.clone());
        }
    }

    fn add_groups(&mut self, known: &Snapshot) {
        for details in known.groups.get(&self.workspace).into_iter().flatten() {
            let mut reach = RepositoryAccess::new();
            let given = known.group_access.get(&self.workspace).into_iter().flatten();
            for given in given.filter(|given| given.group == details.group) {
                raise(&mut reach, &given.repository, given.access);
            }
            for (project, access) in &known.project_access {
                for (_, permission) in
                    access.groups.iter().filter(|(group, _)| *group == details.group)
                {
                    raise_in_project(&mut reach, project, permission.on_repositories(), known);
                }
            }
            let source = Source::new(
                SourceKind::Group { group: details.group.clone(), name: details.name.clone() },
                reach,
            );
            for account in details.members.iter().flat_map(|members| members.accounts()) {
                self.member(account).add(source.clone());
            }
            self.groups.push(source);
        }
    }

    fn add_projects(&mut self, known: &Snapshot) {
        for (project, name) in &known.projects {
            let access =
                known.project_access.get(project).filter(|_| project.workspace == self.workspace);
            for (account, permission) in access.into_iter().flat_map(|access| &access.users) {
                let mut reach = RepositoryAccess::new();
                raise_in_project(&mut reach, project, permission.on_repositories(), known);
                let kind = SourceKind::Project {
                    project: project.clone(),
                    name: name.clone(),
                    permission: *permission,
                };
                self.member(account).add(Source::new(kind, reach));
            }
        }
    }

    fn add_unexplained(&mut self, listed: &[(&Repository, &Holder)]) {
        for (repository, holder) in
            listed.iter().filter(|(_, holder)| holder.access != Access::None)
        {
            let user = self.member(&holder.account);
            if user.reach.get(repository).is_some_and(|held| held.level() >= holder.access.level())
            {
                continue;
            }
            if user.sources.last().is_none_or(|last| last.kind != SourceKind::Unknown) {
                user.sources.push(Source::new(SourceKind::Unknown, RepositoryAccess::new()));
            }
            let last = user.sources.len() - 1;
            raise(Arc::make_mut(&mut user.sources[last].reach), repository, holder.access);
            raise(&mut user.reach, repository, holder.access);
        }
    }

    fn add_addresses(&mut self, known: &Snapshot, history: &History) {
        let workspace = self.workspace.clone();
        for account in
            history.in_workspace(&workspace).filter_map(|record| Person::of_record(record).account)
        {
            self.include(&Person::of_account(account));
        }
        let addresses = Addresses::new(&mut history.all(), known);
        for (place, user) in self.users.iter_mut().enumerate() {
            let Some(account) = &user.person.account else { continue };
            let is_still_theirs = |address: &&_| match known.membership(&workspace, address) {
                Membership::Member(member) => member.is_same(account) != Some(false),
                Membership::NotMember => !user.is_member,
                Membership::Unknown(_) => true,
            };
            user.person.address = addresses.of(account).filter(is_still_theirs).cloned();
            self.places.extend(
                user.person.address.clone().map(|address| (PersonKey::Address(address), place)),
            );
        }
    }

    fn add_pending(&mut self, known: &Snapshot, history: &History) {
        let workspace = self.workspace.clone();
        for open in known.invitations.get(&workspace).into_iter().flatten() {
            let mut reach = RepositoryAccess::new();
            for group in &open.groups {
                let given = self.reach_of_group(&Target::Group(group.clone()));
                given
                    .iter()
                    .for_each(|(repository, access)| raise(&mut reach, repository, *access));
            }
            let source =
                Source::new(SourceKind::Invitation(workspace.clone(), open.clone()), reach);
            self.include(&Person::of_address(open.address.clone())).add(source);
        }
        for record in history.all() {
            let target = record.step.target();
            let reach = match record.step.repository().zip(record.step.permission()) {
                Some((repository, level)) => Arc::new(only(repository, Access::Level(level))),
                None => self.reach_of_group(&target),
            };
            let user = self.include(&Person::of_record(record));
            user.records.push(record.clone());
            if *target.workspace() == workspace && record.may_be_open() {
                user.add(Source { kind: SourceKind::Sent(record.clone()), reach: reach.clone() });
            }
            if *target.workspace() == workspace && history.may_still_be_sent(record) {
                user.add(Source { kind: SourceKind::Unsent(record.clone()), reach });
            }
        }
    }
}

impl UserAccess {
    fn add(&mut self, source: Source) {
        for (repository, access) in source.reach.iter().filter(|_| !source.is_pending()) {
            raise(&mut self.reach, repository, *access);
        }
        self.sources.push(source);
    }

    /// Whether the person belongs on the list of people. One who is only invited does not.
    pub fn is_listed(&self) -> bool {
        self.is_member || !self.reach.is_empty()
    }

    pub fn group_names(&self) -> Vec<&str> {
        let names = self.sources.iter().filter_map(|source| match &source.kind {
            SourceKind::Group { name, .. } => Some(name.as_str()),
            _ => None,
        });
        names.collect()
    }

    /// Each level that they have, with the words that follow it, such as " on api and web". It names
    /// a project or the admin's role if that accounts for everything.
    pub fn summary(&self, repositories: usize) -> Vec<(&'static str, String)> {
        let is_all = |source: &&Source| {
            matches!(source.kind, SourceKind::Project { .. } | SourceKind::WorkspaceAdmin(_))
                && *source.reach == self.reach
        };
        let phrase = self.sources.iter().find(is_all).and_then(Source::phrase);
        let rest = |names: String| match &phrase {
            Some(phrase) if self.reach.len() == repositories => {
                format!(" on all {}, {phrase}", number(repositories))
            }
            Some(phrase) => format!(" on {names}, {phrase}"),
            None => format!(" on {names}"),
        };
        by_level(
            &mut self.reach.iter().map(|(repository, access)| (repository.slug.as_str(), *access)),
        )
        .into_iter()
        .map(|(level, names)| (level, rest(names)))
        .collect()
    }
}

fn keys(person: &Person) -> impl Iterator<Item = PersonKey> {
    let address = person.address.as_ref().filter(|_| person.account.is_none());
    PersonKey::all(address, person.account.iter().flat_map(Account::keys))
}

fn raise_in_project(
    reach: &mut RepositoryAccess,
    project: &Project,
    permission: Permission,
    known: &Snapshot,
) {
    for (repository, _) in known.project_of.iter().filter(|(_, own)| *own == project) {
        raise(reach, repository, Access::Level(permission));
    }
}
