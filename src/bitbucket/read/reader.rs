//! The one reader of who has access. It makes the look-ups that its caller names, remembers the
//! answers in a [`Snapshot`], and stops at a rate limit. A look-up that fails costs only itself.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard};

use indexmap::IndexSet;
use serde_json::Value;

use super::access;
use crate::bitbucket::client::Client;
use crate::bitbucket::wire::access::project;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::{lookup, request};
use crate::domain::Millis;
use crate::domain::access::account::AccessList;
use crate::domain::access::lookup::{Lookup, LookupError};
use crate::domain::access::snapshot::{Membership, Snapshot, Visibility};
use crate::domain::history::check::CannotTellReason;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};

const REMEMBERED_FOR: Millis = 60_000;
/// With more repositories than this in a workspace, its listing is cheaper than asking for each.
const FEW_REPOSITORIES: usize = 5;
/// How many pages of that listing are read, and one more for each [`REPOSITORY_LIMIT`] that are wanted.
const LISTING_PAGES: usize = 10;
/// The most repositories of one workspace that are asked for one by one.
const REPOSITORY_LIMIT: usize = 50;

/// Names the look-ups that a job needs, given the answers so far.
pub type Needs<'a> = &'a dyn Fn(&Snapshot) -> Vec<Lookup>;

pub struct AccessReader {
    client: Client,
    snapshot: Mutex<Snapshot>,
    /// How many writes the client had made when the snapshot was last pruned.
    writes: AtomicUsize,
}

impl AccessReader {
    pub fn new(client: Client) -> Self {
        Self {
            writes: client.writes().into(),
            snapshot: Mutex::new(empty_snapshot(&client)),
            client,
        }
    }

    /// What has been read so far. Do not hold it across an `await`.
    pub fn snapshot(&self) -> MutexGuard<'_, Snapshot> {
        self.snapshot.lock().unwrap()
    }

    /// Whether the answers are old, or our own writes may have changed them.
    pub fn is_outdated(&self) -> bool {
        let age = self.client.now().abs_diff(self.snapshot().began_at);
        age > REMEMBERED_FOR || self.writes.load(Ordering::Relaxed) != self.client.writes()
    }

    /// Forgets what is old, what our own writes may have changed, what failed and what was missing.
    pub fn forget_doubtful(&self) {
        if self.is_outdated() {
            self.forget_everything();
        }
        self.snapshot().forget_failures();
    }

    pub fn forget_everything(&self) {
        self.writes.store(self.client.writes(), Ordering::Relaxed);
        *self.snapshot() = empty_snapshot(&self.client);
    }

    /// The look-ups that [`Self::read`] would make next.
    pub fn missing(&self, needs: Needs) -> IndexSet<Lookup> {
        let snapshot = self.snapshot();
        let is_missing =
            |lookup: &Lookup| snapshot.stopped.is_none() && !snapshot.asked.contains(lookup);
        needs(&snapshot).into_iter().filter(is_missing).collect()
    }

    /// Reads until `needs` names nothing new. To stop sooner, drop the future: what it has read stays.
    /// `on_progress` hears how many of the look-ups known so far are done, and how many there are.
    /// It also hears of each page of a workspace's list of access.
    pub async fn read(&self, needs: Needs<'_>, on_progress: &dyn Fn(usize, usize)) {
        loop {
            let missing = self.missing(needs);
            if missing.is_empty() {
                return;
            }
            if let Err(error) = self.read_round(&missing, on_progress).await {
                self.snapshot().stopped =
                    Some(format!("The remaining checks were not made. {error}"));
            }
        }
    }

    /// An error is one that every further request would meet too.
    async fn read_round(
        &self,
        missing: &IndexSet<Lookup>,
        on_progress: &dyn Fn(usize, usize),
    ) -> Result<(), ClientError> {
        for (done, lookup) in missing.iter().enumerate() {
            if self.snapshot().asked.contains(lookup) {
                continue;
            }
            on_progress(done, missing.len());
            match lookup {
                // Who is a member decides what else is needed, so the round ends here.
                Lookup::Member(workspace, _) => return self.read_members(workspace, missing).await,
                Lookup::Visibility(repository) => {
                    self.read_repositories(&repository.workspace, missing).await?
                }
                single => self.read_one(single, &|| on_progress(done, missing.len())).await?,
            }
        }
        Ok(())
    }

    async fn read_one(&self, lookup: &Lookup, on_page: &dyn Fn()) -> Result<(), ClientError> {
        let failure = self
            .fetch(lookup, on_page)
            .await
            .err()
            .map(|error| failure(lookup, error))
            .transpose()?;
        self.note(lookup.clone(), failure);
        Ok(())
    }

    async fn fetch(&self, lookup: &Lookup, on_page: &dyn Fn()) -> Result<(), ClientError> {
        let client = &self.client;
        match lookup.clone() {
            Lookup::OwnAccounts => {
                let accounts = access::own_accounts(client).await?;
                self.snapshot().own_accounts = accounts;
            }
            Lookup::Member(workspace, address) => {
                self.fetch_members(&workspace, &[address]).await?
            }
            Lookup::Visibility(repository) => {
                match access::repository(client, &repository).await? {
                    Some(item) => drop(
                        self.note_repository(&item, Some(repository))
                            .ok_or(ClientError::Unreadable)?,
                    ),
                    None => {
                        self.snapshot().visibility.insert(repository, Visibility::Missing);
                    }
                }
            }
            Lookup::DirectAccess(repository) => {
                let list = access::direct(client, &repository).await?;
                self.snapshot().direct.insert(repository, list);
            }
            Lookup::EffectiveAccess(repository) => {
                let list = access::effective(client, &repository).await?;
                self.snapshot().effective.insert(repository, list);
            }
            Lookup::AllEffectiveAccess(workspace, limit) => {
                for (repository, holders) in
                    access::all_effective(client, &workspace, limit).await?
                {
                    self.snapshot().effective.insert(repository, AccessList::new(holders));
                }
            }
            Lookup::Groups(workspace) => {
                let groups = access::groups(client, &workspace).await?;
                self.snapshot().groups.insert(workspace, groups);
            }
            Lookup::GroupAccess(workspace) => {
                let given = access::access_of_groups(client, &workspace).await?;
                self.snapshot().group_access.insert(workspace, given);
            }
            Lookup::Invitations(workspace) => {
                let open = access::invitations(client, &workspace).await?;
                self.snapshot().invitations.insert(workspace, open);
            }
            Lookup::Members(workspace) => {
                let members = access::all_members(client, &workspace).await?;
                self.snapshot().all_members.insert(workspace, members);
            }
            Lookup::Admins(workspace) => {
                let admins = access::admins(client, &workspace).await?;
                self.snapshot().admins.insert(workspace, admins);
            }
            Lookup::MemberCount(workspace) => {
                let members = access::member_count(client, &workspace).await?;
                self.snapshot().member_counts.insert(workspace, members);
            }
            Lookup::Repositories(workspace) => {
                let items = client.every_page(request::all_repositories(&workspace)).await?;
                let repositories =
                    items.iter().filter_map(|item| self.note_repository(item, None)).collect();
                self.snapshot().administered.insert(workspace, repositories);
            }
            Lookup::Projects(workspace) => {
                let projects = access::projects(client, &workspace).await?;
                self.snapshot().projects.extend(projects);
            }
            Lookup::ProjectAccess(project) => {
                let given = access::access_to_project(client, &project).await?;
                self.snapshot().project_access.insert(project, given);
            }
            Lookup::WorkspaceAccess(workspace) => {
                let add = |is_first, page| {
                    if is_first {
                        self.snapshot().listed.swap_remove(&workspace);
                    }
                    self.snapshot().listed.entry(workspace.clone()).or_default().extend(page);
                    on_page();
                };
                access::workspace_access(client, &workspace, &add).await?;
            }
            Lookup::AccessOf(workspace, uuid) => {
                let found = access::access_of(client, &workspace, &uuid).await?;
                self.snapshot().listed.entry(workspace).or_default().extend(found);
            }
        }
        Ok(())
    }

    /// Looks up all of the workspace's missing addresses, many to a request.
    async fn read_members(
        &self,
        workspace: &Workspace,
        missing: &IndexSet<Lookup>,
    ) -> Result<(), ClientError> {
        let wanted = missing.iter().filter_map(|lookup| match lookup {
            Lookup::Member(within, address) if within == workspace => Some(address.clone()),
            _ => None,
        });
        let wanted: Vec<_> = wanted.collect();
        let mut answer = Ok(());
        for part in request::member_parts(&wanted) {
            if answer != Err(ClientError::NotWorkspaceAdmin) {
                answer = self.fetch_members(workspace, part).await;
            }
            let lookup = |address: &Address| Lookup::Member(workspace.clone(), address.clone());
            let failure =
                answer.clone().err().map(|error| failure(&lookup(&part[0]), error)).transpose()?;
            for address in part {
                self.note(lookup(address), failure.clone());
                if answer == Err(ClientError::NotWorkspaceAdmin) {
                    let unknown = Membership::Unknown(CannotTellReason::NotWorkspaceAdmin);
                    self.snapshot().members.insert((workspace.clone(), address.clone()), unknown);
                }
            }
        }
        Ok(())
    }

    async fn fetch_members(
        &self,
        workspace: &Workspace,
        addresses: &[Address],
    ) -> Result<(), ClientError> {
        let was_answered_before =
            self.snapshot().members.iter().any(|((within, _), membership)| {
                within == workspace && !matches!(membership, Membership::Unknown(_))
            });
        let mut found =
            access::members(&self.client, workspace, addresses, was_answered_before).await?;
        for address in addresses {
            let membership =
                found.swap_remove(address).map_or(Membership::NotMember, Membership::Member);
            self.snapshot().members.insert((workspace.clone(), address.clone()), membership);
        }
        Ok(())
    }

    /// Looks up all of the workspace's missing repositories, from its listing if they are many.
    async fn read_repositories(
        &self,
        workspace: &Workspace,
        missing: &IndexSet<Lookup>,
    ) -> Result<(), ClientError> {
        let is_here = |lookup: &&Lookup| matches!(lookup, Lookup::Visibility(repository) if repository.workspace == *workspace);
        let mut wanted: Vec<_> = missing.iter().filter(is_here).collect();
        let mut next = Some(request::all_repositories(workspace));
        for _ in 0..LISTING_PAGES + wanted.len() / REPOSITORY_LIMIT {
            let Some(request) = next.filter(|_| wanted.len() > FEW_REPOSITORIES) else { break };
            let page = match self.client.page(&request).await {
                Ok(page) => page,
                Err(error) if error.will_repeat() => return Err(error),
                Err(_) => break,
            };
            for item in &page.values {
                self.note_repository(item, None);
            }
            wanted.retain(|lookup| !self.snapshot().asked.contains(*lookup));
            next = page.next;
        }
        // The listing has only what the user administers, so absence from it proves nothing.
        for (number, lookup) in wanted.into_iter().enumerate() {
            if number < REPOSITORY_LIMIT {
                self.read_one(lookup, &|| ()).await?;
            } else {
                let sentence = format!("Not every repository in {workspace} was checked.");
                self.note(
                    lookup.clone(),
                    Some(LookupError { sentence, cause: None, is_refusal: false }),
                );
            }
        }
        Ok(())
    }

    /// Notes whether a repository is public, and its project. `asked_as` is the name that was asked
    /// for, which Bitbucket still answers to after a repository has been renamed.
    fn note_repository(&self, item: &Value, asked_as: Option<Repository>) -> Option<Repository> {
        let (named, visibility) = lookup::repository(item)?;
        let (repository, mut snapshot) = (asked_as.unwrap_or(named), self.snapshot());
        if let Some((project, name)) = project(&repository.workspace, &item["project"]) {
            snapshot.project_of.insert(repository.clone(), project.clone());
            snapshot.projects.entry(project).or_insert(name);
        }
        snapshot.visibility.insert(repository.clone(), visibility);
        snapshot.asked.insert(Lookup::Visibility(repository.clone()));
        Some(repository)
    }

    fn note(&self, lookup: Lookup, failure: Option<LookupError>) {
        let mut snapshot = self.snapshot();
        snapshot.failures.extend(failure.map(|failure| (lookup.clone(), failure)));
        snapshot.asked.insert(lookup);
    }
}

fn empty_snapshot(client: &Client) -> Snapshot {
    Snapshot {
        began_at: client.now(),
        history_time: client.history_time(),
        hourly_room: client.proxy.transport.hourly_room(),
        ..Snapshot::default()
    }
}

/// Reads what one job needs, afresh.
pub async fn read_afresh(client: Client, needs: Needs<'_>) -> Snapshot {
    let reader = AccessReader::new(client);
    reader.read(needs, &|_, _| ()).await;
    std::mem::take(&mut *reader.snapshot())
}

/// Why a look-up failed, or the error itself if it ends the reading.
fn failure(lookup: &Lookup, error: ClientError) -> Result<LookupError, ClientError> {
    if error.will_repeat() {
        return Err(error);
    }
    Ok(LookupError {
        sentence: format!("Could not {}. {error}", lookup.description()),
        cause: error.outcome().cause,
        is_refusal: error.is_refusal(),
    })
}
