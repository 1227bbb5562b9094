//! A workspace's directory as it is searched, listed and exported.

use std::collections::BTreeSet;

use super::access::Gap;
use super::csv;
use super::holdings::access_word;
use super::person::person_label;
use crate::domain::access::account::{Access, Account, Someone};
use crate::domain::access::directory::Directory;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::some_of;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    People,
    Repositories,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum DirectoryEntry {
    Person(Someone),
    Repository(Repository),
}

/// A person or a repository, with those of its permissions that fit the search.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DirectoryLine {
    pub entry: DirectoryEntry,
    /// Each with the place of its person in [`Directory::people`].
    pub permissions: Vec<(usize, Repository, Access)>,
}

/// The lines in which each word of `search` is part of a name or of a repository. Addresses are not
/// searched: a part of one would also find other people.
pub fn directory_lines(
    directory: &Directory,
    grouping: Grouping,
    search: &str,
) -> Vec<DirectoryLine> {
    let search = search.to_lowercase();
    let words: Vec<_> = search
        .split_whitespace()
        .map(|word| {
            // The whole name of a repository must not also find `team-10` for `team-1`.
            let whole = word
                .parse::<Repository>()
                .ok()
                .filter(|named| directory.repositories.contains_key(named));
            (word, whole.map(|named| named.to_string()))
        })
        .collect();
    let fits = |name: &str, repository: &str| {
        words.iter().all(|(word, whole)| match whole {
            Some(whole) => repository == whole,
            None => name.contains(word) || repository.contains(word),
        })
    };
    let names: Vec<_> =
        directory.people.iter().map(|listed| person_label(&listed.person).to_lowercase()).collect();
    let mut of_person = vec![Vec::new(); names.len()];
    let mut lines = Vec::new();
    for (repository, reached_by) in &directory.repositories {
        let full_name = repository.to_string();
        let fitting = reached_by.iter().filter(|(place, _)| fits(&names[*place], &full_name));
        let permissions: Vec<_> =
            fitting.map(|&(place, access)| (place, repository.clone(), access)).collect();
        if grouping == Grouping::People {
            permissions.into_iter().for_each(|permission| of_person[permission.0].push(permission));
        } else if !permissions.is_empty() || fits("", &full_name) {
            lines.push(DirectoryLine {
                entry: DirectoryEntry::Repository(repository.clone()),
                permissions,
            });
        }
    }
    if grouping == Grouping::People {
        let by_name: BTreeSet<_> = names.iter().zip(0..).collect();
        for (name, place) in by_name {
            let permissions = std::mem::take(&mut of_person[place]);
            if !permissions.is_empty() || fits(name, "") {
                lines.push(DirectoryLine {
                    entry: DirectoryEntry::Person(directory.people[place].person.clone()),
                    permissions,
                });
            }
        }
    }
    lines
}

impl DirectoryLine {
    /// Such as "acme/api (Write), acme/web (Read)".
    pub fn summary(&self, directory: &Directory) -> String {
        let label = |(place, repository, access): &(usize, Repository, Access)| {
            let other = match self.entry {
                DirectoryEntry::Person(_) => repository.to_string(),
                DirectoryEntry::Repository(_) => person_label(&directory.people[*place].person),
            };
            format!("{other} ({})", access_word(*access))
        };
        some_of(self.permissions.iter().map(label))
    }

    pub fn changes<'a>(
        &'a self,
        directory: &'a Directory,
    ) -> impl Iterator<Item = (Someone, Target)> {
        self.permissions.iter().map(|(place, repository, _)| {
            (directory.people[*place].person.clone(), Target::Repository(repository.clone()))
        })
    }
}

/// Every permission, for an auditor. Each line says when it was read, and whether the list is whole.
pub fn directory_csv(
    directory: &Directory,
    known: &Snapshot,
    read_at: &str,
    gaps: &[Gap],
) -> String {
    let coverage =
        gaps.first().map_or("complete".into(), |gap| format!("partial: {}", gap.sentence));
    let line = |person: &Someone, repository: String, permission: &str| {
        let address = person.address.as_ref().map(Address::to_string);
        let key = person.account.as_ref().and_then(Account::key).cloned();
        [
            person.name().into(),
            address.unwrap_or_default(),
            key.unwrap_or_default(),
            repository,
            permission.into(),
            read_at.into(),
            coverage.clone(),
        ]
    };
    let anyone = Someone::of_account(Account {
        name: "Anyone (public repository)".into(),
        ..Account::default()
    });
    let mut lines = Vec::new();
    for (repository, reached_by) in &directory.repositories {
        if known.is_public(repository) {
            lines.push(line(&anyone, repository.to_string(), Permission::Read.as_str()));
        }
        for (place, access) in reached_by {
            lines.push(line(
                &directory.people[*place].person,
                repository.to_string(),
                access.level().map_or("unknown", Permission::as_str),
            ));
        }
    }
    let without_access = directory.people.iter().filter(|listed| listed.reach.is_empty());
    lines.extend(without_access.map(|listed| line(&listed.person, String::new(), "")));
    if lines.is_empty() {
        lines.push(line(&Someone::default(), String::new(), ""));
    }
    csv::file(
        ["person", "email", "account", "repository", "permission", "read_at", "coverage"],
        lines.into_iter(),
    )
}
