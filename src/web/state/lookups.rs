//! Finds out what the review can use: which repositories exist, who is a member, and with what
//! access. A failure is reported and stops nothing.

use std::collections::{BTreeMap, HashSet};

use futures::future::{AbortHandle, abortable, join};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::{lookup, request};
use crate::domain::address::Address;
use crate::domain::plan::Plan;
use crate::domain::repository::{Repository, Workspace};
use crate::domain::review::{Facts, Visibility};
use crate::web::client::{Client, ClientError};

/// Each costs one of Bitbucket's 1,000 requests an hour.
const REPOSITORY_LIMIT: usize = 50;

/// Belongs to the review page, and stops asking when that is left.
#[derive(Clone, Copy)]
pub struct Lookups {
    pub facts: RwSignal<Facts>,
    pub problems: RwSignal<Vec<String>>,
    pub under_way: RwSignal<usize>,
    asked: StoredValue<Asked>,
}

#[derive(Default)]
struct Asked {
    repositories: HashSet<Repository>,
    people: HashSet<(Workspace, Address)>,
    tasks: Vec<AbortHandle>,
}

impl Drop for Asked {
    fn drop(&mut self) {
        self.tasks.iter().for_each(AbortHandle::abort);
    }
}

/// What is new in a plan, for one workspace.
#[derive(Default)]
struct Wanted {
    people: Vec<Address>,
    repositories: Vec<Repository>,
}

impl Lookups {
    pub fn new() -> Self {
        Self {
            facts: RwSignal::default(),
            problems: RwSignal::default(),
            under_way: RwSignal::new(0),
            asked: StoredValue::default(),
        }
    }

    /// Asks after whatever in `plan` has not been asked after yet.
    pub fn cover(self, plan: &Plan, client: Client) {
        let mut asked = self.asked.write_value();
        let (mut unchecked, mut wanted) = (Vec::new(), BTreeMap::<Workspace, Wanted>::new());
        let mut seen = HashSet::new();
        for (address, repository) in
            plan.rows.iter().filter_map(|row| Some((&row.address, row.target.repository()?)))
        {
            let here = wanted.entry(repository.workspace.clone()).or_default();
            if seen.insert(repository) {
                here.repositories.push(repository.clone());
                unchecked.extend(
                    asked.repositories.insert(repository.clone()).then(|| repository.clone()),
                );
            }
            if asked.people.insert((repository.workspace.clone(), address.clone())) {
                here.people.push(address.clone());
            }
        }
        if unchecked.is_empty() && wanted.values().all(|here| here.people.is_empty()) {
            return;
        }
        *self.under_way.write() += 1;
        let (task, handle) = abortable(async move {
            join(self.check_repositories(&client, unchecked), self.find_members(&client, wanted))
                .await;
            *self.under_way.write() -= 1;
        });
        asked.tasks.push(handle);
        spawn_local(async { task.await.unwrap_or_default() });
    }

    async fn check_repositories(self, client: &Client, repositories: Vec<Repository>) {
        if repositories.len() > REPOSITORY_LIMIT {
            self.problems
                .write()
                .push(format!("Only the first {REPOSITORY_LIMIT} repositories were checked."));
        }
        let mut found = Vec::new();
        for repository in repositories.into_iter().take(REPOSITORY_LIMIT) {
            match client.json(&request::repository(&repository)).await {
                Ok(json) => found.extend(lookup::repository(&json).map(|(_, it)| (repository, it))),
                Err(error) if error.status() == Some(404) => {
                    found.push((repository, Visibility::Missing))
                }
                Err(error) => self.report(format!("check {repository}"), &error),
            }
        }
        self.facts.write().visibility.extend(found);
    }

    async fn find_members(self, client: &Client, wanted: BTreeMap<Workspace, Wanted>) {
        for (workspace, Wanted { people, mut repositories }) in wanted {
            let members = client.members(&workspace, &people).await.unwrap_or_else(|error| {
                self.report(format!("find out who is already a member of {workspace}"), &error);
                Vec::new()
            });
            let has_members = |facts: &Facts| facts.members.keys().any(|(at, _)| *at == workspace);
            if members.is_empty() && !self.facts.with_untracked(has_members) {
                continue;
            }
            self.facts
                .with_untracked(|facts| repositories.retain(|it| !facts.grants.contains_key(it)));
            let mut grants = Vec::new();
            for repository in repositories {
                match client.grants(&repository).await {
                    Ok(found) => grants.push((repository, found)),
                    Err(error) => {
                        self.report(format!("read the permissions on {repository}"), &error)
                    }
                }
            }
            // Together, so that no member is shown for a moment as one whose access is unreadable.
            let mut facts = self.facts.write();
            facts.members.extend(
                members.into_iter().map(|(address, id)| ((workspace.clone(), address), id)),
            );
            facts.grants.extend(grants);
        }
    }

    fn report(self, what: String, error: &ClientError) {
        self.problems.write().push(format!("Could not {what}. {error}"));
    }
}
