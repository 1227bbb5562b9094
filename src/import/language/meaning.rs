//! What can safely be told from a title, a request or a remark.

use super::heading_words::SOMEONE_ELSE;
use super::remarks::{is_certain_repository, looks_like_repository, speaks_against};
use super::value_words::{ACTIVE, AND, CLOSING, GREETING, HARMLESS, INVITING, PLAIN};
use super::vocabulary::{Vocabulary, words};
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Workspace;

static BEFORE_REPOSITORY: Vocabulary = Vocabulary::new("to on in for and repo repos repository");
static NEGATION: Vocabulary =
    Vocabulary::new("no not non without never kein* nicht ohne pas sans sin");
static AFTER_PERMISSION: Vocabulary = Vocabulary::new("access permission* rights");

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Meaning {
    pub has_unknown_word: bool,
    pub speaks_against: bool,
    pub invites: bool,
    pub closes: bool,
    /// Whether it has a word such as "lead" or "support", which may as well name someone to write to.
    pub names_a_job: bool,
    pub repositories: Vec<String>,
    /// If the access is unclear, this is the most that may be meant.
    pub permission: Option<Permission>,
    /// Whether it mentions a repository or a permission that may or may not be what its people get.
    pub has_unclear_access: bool,
}

impl Meaning {
    /// Reads one line that introduces people.
    pub fn of_title(text: &str, workspaces: &[Workspace]) -> Self {
        Self::of(text, true, workspaces)
    }

    /// Reads what stands beside one person, where a pair such as `html/css` is seldom a repository.
    pub fn of_remark(text: &str, workspaces: &[Workspace]) -> Self {
        Self::of(text, false, workspaces)
    }

    pub fn gives_access(&self) -> bool {
        !self.has_unclear_access && (self.permission.is_some() || !self.repositories.is_empty())
    }

    pub fn mentions_access(&self) -> bool {
        self.gives_access() || self.has_unclear_access
    }

    /// Adds the words that follow these. Their repositories and permission take the place of these.
    pub fn then(self, later: Self) -> Self {
        Self {
            has_unknown_word: self.has_unknown_word || later.has_unknown_word,
            speaks_against: self.speaks_against || later.speaks_against,
            invites: self.invites || later.invites,
            closes: self.closes || later.closes,
            names_a_job: self.names_a_job || later.names_a_job,
            repositories: if later.repositories.is_empty() {
                self.repositories
            } else {
                later.repositories
            },
            permission: later.permission.or(self.permission),
            has_unclear_access: self.has_unclear_access || later.has_unclear_access,
        }
    }

    /// Adds the access that later words give, as far as these give none or more.
    pub fn add_access(&mut self, later: &Self) {
        self.has_unclear_access |= later.has_unclear_access;
        self.permission = self.permission.into_iter().chain(later.permission).min();
        if self.repositories.is_empty() {
            self.repositories.clone_from(&later.repositories);
        }
    }

    /// What still counts of words that stand further away.
    pub fn warnings_only(self) -> Self {
        let Self { speaks_against, repositories, permission, has_unclear_access, .. } = self;
        Self { speaks_against, repositories, permission, has_unclear_access, ..Self::default() }
    }

    fn of(text: &str, is_title: bool, workspaces: &[Workspace]) -> Self {
        let mut meaning = Self { speaks_against: speaks_against(text), ..Self::default() };
        let (mut said, mut are_announced) = (Vec::<String>::new(), true);
        let pieces = text.split(|c: char| c.is_whitespace() || ",;|()[]<>\"`*".contains(c));
        let mut pieces =
            pieces.map(|piece| piece.trim_matches(['.', ':', '?', '!', '\'', '#'])).peekable();
        while let Some(piece) = pieces.next() {
            if looks_like_repository(piece) {
                let is_announced = said.last().map_or(is_title, |word| BEFORE_REPOSITORY.has(word));
                are_announced &= is_announced || is_certain_repository(piece, workspaces);
                meaning.repositories.push(piece.into());
            } else if is_greeting(piece) {
                // The next word is whoever is greeted, if the greeting ends there.
                pieces.next_if(|name| is_greeted(name, text));
            } else if !piece.contains('@') {
                said.extend(words(piece));
            }
        }
        let permissions = Self::take_permissions(&mut said);
        meaning.add_words(&said);
        meaning.settle_access(&permissions, are_announced);
        if NEGATION.has_any(&said) && meaning.has_unclear_access && !permissions.is_empty() {
            meaning.permission = Some(Permission::Read);
        }
        meaning.closes |= text.trim() == "--";
        meaning
    }

    /// Takes the permissions out of `said`, each with whether a word such as "access" confirms it.
    fn take_permissions(said: &mut Vec<String>) -> Vec<(Permission, bool)> {
        let (mut found, mut at) = (Vec::new(), 0);
        while at < said.len() {
            let phrase = |length| {
                Some((length, Permission::described(&said.get(at..at + length)?.concat())?))
            };
            let Some((length, permission)) = [3, 2, 1].into_iter().find_map(phrase) else {
                at += 1;
                continue;
            };
            let is_confirmed =
                length > 1 || said.get(at + 1).is_some_and(|next| AFTER_PERMISSION.has(next));
            found.push((permission, is_confirmed));
            said.drain(at..at + length);
        }
        found
    }

    fn add_words(&mut self, said: &[String]) {
        self.has_unknown_word = SOMEONE_ELSE.has_any(said);
        let is_number = |word: &String| word.len() <= 2 && word.parse::<u8>().is_ok();
        for (at, word) in said.iter().enumerate() {
            let counts = is_number(word)
                || word == "no" && said.get(at + 1).is_some_and(is_number)
                || word.len() == 1 && at > 0 && matches!(&*said[at - 1], "team" | "group");
            if counts || AND.has(word) || word == "team" {
                continue;
            }
            if INVITING.has(word) || word == "email" {
                self.invites = true;
            } else if CLOSING.has(word) {
                self.closes = true;
            } else if word == "admins" {
                self.has_unclear_access = true;
            } else if HARMLESS.has(word) && !PLAIN.has(word) {
                self.names_a_job = true;
            } else if !PLAIN.has(word) && !ACTIVE.has(word) {
                self.has_unknown_word = true;
            }
        }
    }

    /// An unknown word may turn everything round, as in "no write access". Alone, "admin" may be a job.
    fn settle_access(&mut self, permissions: &[(Permission, bool)], are_announced: bool) {
        let has_repository = !self.repositories.is_empty();
        let is_permission_clear = match permissions {
            [] => true,
            [(Permission::Admin, is_confirmed)] => *is_confirmed || has_repository,
            [(first, _), rest @ ..] => rest.iter().all(|(other, _)| other == first),
        };
        let are_repositories_clear = are_announced || !permissions.is_empty();
        if !self.has_unknown_word && is_permission_clear && are_repositories_clear {
            self.permission = permissions.first().map(|(permission, _)| *permission);
        } else if has_repository || !permissions.is_empty() {
            self.has_unclear_access = true;
            self.repositories.clear();
            let levels = permissions.iter().map(|(permission, _)| *permission);
            self.permission = levels.min().filter(|lowest| *lowest < Permission::Admin);
        }
    }
}

fn is_greeting(word: &str) -> bool {
    GREETING.has(&word.to_lowercase())
}

fn is_greeted(name: &str, text: &str) -> bool {
    let after = text.split_once(name).map_or("", |(_, after)| after);
    after.is_empty() || after.starts_with([',', '!'])
}
