//! Finds people and repositories in a workspace's access.

use super::account::{Access, Account};
use super::workspace::{UserAccess, WorkspaceAccess};
use crate::domain::values::address::Address;
use crate::domain::values::repository::Repository;
use crate::domain::values::sort::sort_by;

pub struct Search {
    words: Vec<Word>,
    /// The access that a line must have somewhere. [`Access::None`] finds the lines that have none,
    /// which only a complete list can show.
    filter: Option<Access>,
}

/// A whole name is matched whole, so that `acme/team-1` does not find `team-10`, and `ann@example.com`
/// does not find `joann@example.com`.
enum Word {
    Part(String),
    Repository(Repository),
    Address(Address),
}

impl Search {
    pub fn new(text: &str, filter: Option<Access>, all: &WorkspaceAccess) -> Self {
        let word = |word: &str| match (word.parse(), word.parse()) {
            (Ok(address), _) => Word::Address(address),
            (_, Ok(repository)) if all.repositories.contains_key(&repository) => {
                Word::Repository(repository)
            }
            _ => {
                Word::Part(word.strip_prefix(&format!("{}/", all.workspace)).unwrap_or(word).into())
            }
        };
        Self { words: text.to_lowercase().split_whitespace().map(word).collect(), filter }
    }

    /// The places in `all.users` of the people who fit, by name. `owner` is the account that Bitbucket
    /// names for the address that was typed.
    pub fn people(
        &self,
        all: &WorkspaceAccess,
        owner: Option<&Account>,
        is_complete: bool,
    ) -> Vec<usize> {
        let mut found = Vec::new();
        for (place, user) in all.users.iter().enumerate().filter(|(_, user)| user.is_listed()) {
            let rest = self.words_beyond(user, owner);
            let fits = match self.filter {
                Some(Access::None) if !is_complete => false,
                None | Some(Access::None) if user.reach.is_empty() => rest.is_empty(),
                _ => user
                    .reach
                    .iter()
                    .any(|(repository, access)| self.fits(&rest, repository, *access)),
            };
            if fits {
                found.push((user.person.label().to_lowercase(), place));
            }
        }
        sort_by(&mut found, Ord::cmp);
        found.into_iter().map(|(_, place)| place).collect()
    }

    pub fn repositories(
        &self,
        all: &WorkspaceAccess,
        owner: Option<&Account>,
        is_complete: bool,
    ) -> Vec<Repository> {
        let rests: Vec<_> = all.users.iter().map(|user| self.words_beyond(user, owner)).collect();
        let words = Vec::from_iter(&self.words);
        let fits = |(repository, places): &(&Repository, &Vec<usize>)| {
            let mut held = places.iter().filter_map(|&place| {
                Some((&rests[place], *all.users[place].reach.get(repository)?))
            });
            match self.filter {
                None if self.fits(&words, repository, Access::None) => true,
                Some(Access::None) => {
                    is_complete
                        && held.next().is_none()
                        && self.fits(&words, repository, Access::None)
                }
                _ => held.any(|(rest, access)| self.fits(rest, repository, access)),
            }
        };
        all.repositories.iter().filter(fits).map(|(repository, _)| repository.clone()).collect()
    }

    /// The words that the person's names, address and groups do not account for. The name under which
    /// they were invited counts too.
    fn words_beyond(&self, user: &UserAccess, owner: Option<&Account>) -> Vec<&Word> {
        let mut text = format!("{} {}", user.person.full_label(), user.group_names().join(" "));
        for name in user.records.iter().filter_map(|record| record.name.as_deref()) {
            text.extend([" ", name]);
        }
        let text = text.to_lowercase();
        let is_owner = user
            .person
            .account
            .as_ref()
            .zip(owner)
            .is_some_and(|(own, owner)| own.is_same(owner) == Some(true));
        let is_theirs = |word: &&Word| match word {
            Word::Part(part) => text.contains(part),
            Word::Address(address) => is_owner || user.person.address.as_ref() == Some(address),
            Word::Repository(_) => false,
        };
        self.words.iter().filter(|word| !is_theirs(word)).collect()
    }

    fn fits(&self, words: &[&Word], repository: &Repository, access: Access) -> bool {
        let names_it = |word: &&Word| match word {
            Word::Part(part) => repository.slug.as_str().contains(part),
            Word::Repository(whole) => whole == repository,
            Word::Address(_) => false,
        };
        self.filter.is_none_or(|wanted| wanted == access) && words.iter().all(names_it)
    }
}
