//! Finds out what a review can use: which repositories exist, who is a member, and with what access.
//!
//! Most of this draws on Bitbucket's 1,000 requests an hour. So it asks only what a row needs,
//! remembers the answers, and stops at the rate limit. A failure is reported and blocks nothing.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Mutex, MutexGuard};

use crate::bitbucket::client::Client;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::{lookup, request};
use crate::domain::Millis;
use crate::domain::invite::review::{Facts, Visibility};
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};

const REMEMBERED_FOR: Millis = 600_000;
/// With more repositories than this in a workspace, its listing is cheaper than asking for each.
const FEW_REPOSITORIES: usize = 5;
const LISTING_PAGES: usize = 10;
/// Asked for one by one, in each workspace.
const REPOSITORY_LIMIT: usize = 50;

/// Someone, and a repository that they are to get.
pub type Wanted = (Address, Repository);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Subject {
    Visibility(Repository),
    Membership(Workspace, Address),
    Grants(Repository),
}

#[derive(Default)]
struct Memory {
    facts: Facts,
    /// Everything that has been asked, with the problem if there was no answer.
    asked: HashMap<Subject, Option<String>>,
    /// When the oldest answer came, and how many writes the client had made by the newest.
    since: Millis,
    writes: usize,
}

pub struct FactFinder {
    client: Client,
    memory: Mutex<Memory>,
}

/// Ends a search: every further request would meet it too.
struct RateLimit(ClientError);

impl FactFinder {
    pub fn new(client: Client) -> Self {
        Self { client, memory: Mutex::default() }
    }

    pub fn facts(&self) -> Facts {
        self.memory().facts.clone()
    }

    /// What could not be found out about `wanted`, each sentence once.
    pub fn problems(&self, wanted: &[Wanted]) -> Vec<String> {
        let memory = self.memory();
        let mut problems = Vec::new();
        if memory.asked.values().all(Option::is_none) {
            return problems;
        }
        for subject in wanted.iter().flat_map(|pair| memory.subjects(pair)) {
            if let Some(Some(problem)) = memory.asked.get(&subject)
                && !problems.contains(problem)
            {
                problems.push(problem.clone());
            }
        }
        problems
    }

    pub fn has_covered(&self, wanted: &[Wanted]) -> bool {
        let memory = self.memory();
        let mut subjects = wanted.iter().flat_map(|pair| memory.subjects(pair));
        subjects.all(|subject| memory.asked.contains_key(&subject))
    }

    /// Forgets what is old, what our own writes may have changed, what failed and what was missing.
    pub fn forget_doubtful(&self) {
        let mut memory = self.memory();
        if self.client.now().abs_diff(memory.since) > REMEMBERED_FOR {
            *memory = Memory { since: self.client.now(), ..Memory::default() };
        }
        let Memory { facts, asked, writes, .. } = &mut *memory;
        if std::mem::replace(writes, self.client.writes()) != *writes {
            facts.members.clear();
            facts.non_members.clear();
            facts.grants.clear();
            asked.retain(|subject, _| matches!(subject, Subject::Visibility(_)));
        }
        facts.visibility.retain(|_, visibility| *visibility != Visibility::Missing);
        asked.retain(|subject, problem| match subject {
            Subject::Visibility(repository) => facts.visibility.contains_key(repository),
            _ => problem.is_none(),
        });
    }

    /// Asks whatever has not been asked yet. It can be dropped at any point.
    pub async fn find(&self, wanted: &[Wanted]) {
        if let Err(RateLimit(error)) = self.ask(wanted).await {
            let problem = format!("The remaining checks were not made. {error}");
            let mut memory = self.memory();
            for pair in wanted {
                for subject in memory.subjects(pair) {
                    memory.asked.entry(subject).or_insert_with(|| Some(problem.clone()));
                }
            }
        }
    }

    async fn ask(&self, wanted: &[Wanted]) -> Result<(), RateLimit> {
        let mut unasked = BTreeMap::<Workspace, (Vec<Address>, Vec<Repository>)>::new();
        for subject in self.unasked(wanted) {
            match subject {
                Subject::Membership(workspace, address) => {
                    unasked.entry(workspace).or_default().0.push(address);
                }
                Subject::Visibility(repository) => {
                    unasked.entry(repository.workspace.clone()).or_default().1.push(repository);
                }
                Subject::Grants(_) => {}
            }
        }
        for (workspace, (people, repositories)) in unasked {
            self.find_members(&workspace, people).await?;
            self.find_repositories(&workspace, repositories).await?;
        }
        for subject in self.unasked(wanted) {
            if let Subject::Grants(repository) = subject {
                self.find_grants(repository).await?;
            }
        }
        Ok(())
    }

    fn unasked(&self, wanted: &[Wanted]) -> Vec<Subject> {
        let (memory, mut seen) = (self.memory(), HashSet::new());
        let subjects = wanted.iter().flat_map(|pair| memory.subjects(pair));
        subjects
            .filter(|subject| !memory.asked.contains_key(subject) && seen.insert(subject.clone()))
            .collect()
    }

    async fn find_members(
        &self,
        workspace: &Workspace,
        people: Vec<Address>,
    ) -> Result<(), RateLimit> {
        let problem = match self.client.members(workspace, &people).await {
            Ok(members) => {
                let keyed = |(address, account)| ((workspace.clone(), address), account);
                let facts = &mut self.memory().facts;
                facts.members.extend(members.into_iter().map(keyed));
                let asked = people.iter().map(|address| (workspace.clone(), address.clone()));
                facts
                    .non_members
                    .extend(asked.filter(|person| !facts.members.contains_key(person)));
                None
            }
            Err(error) => {
                Some(problem(&format!("find out who is already a member of {workspace}"), error)?)
            }
        };
        for address in people {
            self.note(Subject::Membership(workspace.clone(), address), problem.clone());
        }
        Ok(())
    }

    async fn find_repositories(
        &self,
        workspace: &Workspace,
        mut repositories: Vec<Repository>,
    ) -> Result<(), RateLimit> {
        let mut next = Some(request::all_repositories(workspace));
        for _ in 0..LISTING_PAGES {
            let Some(request) = next.filter(|_| repositories.len() > FEW_REPOSITORIES) else {
                break;
            };
            let page = match self.client.page(&request).await {
                Ok(page) => page,
                Err(error) if error.is_rate_limit() => return Err(RateLimit(error)),
                Err(_) => break,
            };
            for (repository, visibility) in page.values.iter().filter_map(lookup::repository) {
                repositories.retain(|wanted| *wanted != repository);
                self.note_visibility(repository, visibility);
            }
            next = page.next;
        }
        // Absence from the listing proves nothing: it has only what the user administers.
        for (number, repository) in repositories.into_iter().enumerate() {
            if number < REPOSITORY_LIMIT {
                self.find_repository(repository).await?;
            } else {
                let problem = format!("Not every repository in {workspace} was checked.");
                self.note(Subject::Visibility(repository), Some(problem));
            }
        }
        Ok(())
    }

    async fn find_repository(&self, repository: Repository) -> Result<(), RateLimit> {
        let json = self.client.json(&request::repository(&repository)).await;
        match json.and_then(|json| lookup::repository(&json).ok_or(ClientError::Unreadable)) {
            Ok((_, visibility)) => self.note_visibility(repository, visibility),
            Err(error) if error.status() == Some(404) => {
                self.note_visibility(repository, Visibility::Missing);
            }
            Err(error) => {
                let problem = problem(&format!("check {repository}"), error)?;
                self.note(Subject::Visibility(repository), Some(problem));
            }
        }
        Ok(())
    }

    async fn find_grants(&self, repository: Repository) -> Result<(), RateLimit> {
        let problem = match self.client.grants(&repository).await {
            Ok(grants) => {
                self.memory().facts.grants.insert(repository.clone(), grants);
                None
            }
            Err(error) => Some(problem(&format!("read the permissions on {repository}"), error)?),
        };
        self.note(Subject::Grants(repository), problem);
        Ok(())
    }

    fn note_visibility(&self, repository: Repository, visibility: Visibility) {
        self.memory().facts.visibility.insert(repository.clone(), visibility);
        self.note(Subject::Visibility(repository), None);
    }

    fn note(&self, subject: Subject, problem: Option<String>) {
        self.memory().asked.insert(subject, problem);
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap()
    }
}

impl Memory {
    /// What one row needs to know. Grants matter only to a member, on a repository that exists.
    fn subjects(&self, (address, repository): &Wanted) -> impl Iterator<Item = Subject> + use<> {
        let member = (repository.workspace.clone(), address.clone());
        let needs_grants = self.facts.members.contains_key(&member)
            && self.facts.visibility.get(repository) != Some(&Visibility::Missing);
        let grants = needs_grants.then(|| Subject::Grants(repository.clone()));
        [Subject::Membership(member.0, member.1), Subject::Visibility(repository.clone())]
            .into_iter()
            .chain(grants)
    }
}

fn problem(task: &str, error: ClientError) -> Result<String, RateLimit> {
    if error.is_rate_limit() {
        return Err(RateLimit(error));
    }
    Ok(format!("Could not {task}. {error}"))
}
