//! Who can reach what in one workspace, by person and by repository.

use std::collections::BTreeMap;

use super::account::{Access, Account, AccountIndex, Holder, Someone};
use super::lookup::Lookup;
use super::snapshot::Snapshot;
use crate::domain::history::ledger::Ledger;
use crate::domain::history::outcome::Cause;
use crate::domain::values::repository::{Repository, Workspace};

#[derive(Debug, Default)]
pub struct Directory {
    pub people: Vec<ListedPerson>,
    /// For each repository, the places in `people` of those who can reach it, with their access.
    pub repositories: BTreeMap<Repository, Vec<(usize, Access)>>,
    /// The place in `people` of each account.
    pub index: AccountIndex,
}

#[derive(Debug)]
pub struct ListedPerson {
    pub person: Someone,
    /// Their highest access to each repository that they can reach.
    pub reach: BTreeMap<Repository, Access>,
}

impl Directory {
    /// Has whatever has been read so far. [`essential_lookups`] tell whether that is everything.
    pub fn new(workspace: &Workspace, known: &Snapshot, ledger: &Ledger) -> Self {
        let mut directory = Self::default();
        // Members come first, because only their list is sure to have both ids and a name.
        for account in known.all_members.get(workspace).into_iter().flatten() {
            directory.place_of(account);
        }
        for (repository, holder) in known.listed.get(workspace).into_iter().flatten() {
            directory.add(repository, holder);
        }
        for (repository, list) in
            known.effective.iter().filter(|(repository, _)| repository.workspace == *workspace)
        {
            list.holders().iter().for_each(|holder| directory.add(repository, holder));
        }
        for repository in known.administered.get(workspace).into_iter().flatten() {
            directory.repositories.entry(repository.clone()).or_default();
        }
        directory.add_addresses(workspace, known, ledger);
        directory
    }

    pub fn find(&self, account: &Account) -> Option<&ListedPerson> {
        Some(&self.people[self.index.place_of(account)?])
    }

    pub fn permission_count(&self) -> usize {
        self.repositories.values().map(Vec::len).sum()
    }

    fn add(&mut self, repository: &Repository, Holder { account, access }: &Holder) {
        if *access == Access::None {
            return;
        }
        let place = self.place_of(account);
        if self.people[place].reach.insert(repository.clone(), *access).is_none() {
            self.repositories.entry(repository.clone()).or_default().push((place, *access));
        }
    }

    fn place_of(&mut self, account: &Account) -> usize {
        self.index.place_of(account).unwrap_or_else(|| {
            self.index.add(account);
            let person = Someone::of_account(account.clone());
            self.people.push(ListedPerson { person, reach: BTreeMap::new() });
            self.people.len() - 1
        })
    }

    /// An address that Bitbucket has just confirmed replaces one that it confirmed for a record.
    fn add_addresses(&mut self, workspace: &Workspace, known: &Snapshot, ledger: &Ledger) {
        let with_account = ledger.all().filter(|record| record.account_id.is_some());
        let remembered = with_account.map(|record| Someone::of_record(record));
        let confirmed = known.members.iter().filter(|((within, _), _)| within == workspace).map(
            |((_, address), membership)| Someone {
                address: Some(address.clone()),
                account: membership.account().cloned(),
            },
        );
        for Someone { address, account } in remembered.chain(confirmed) {
            if address.is_some()
                && let Some(place) = account.and_then(|account| self.index.place_of(&account))
            {
                self.people[place].person.address = address;
            }
        }
    }
}

/// The look-ups that list everyone's access. Where the workspace's own list is refused, the
/// repositories that the admin administers are read one by one.
pub fn access_lookups(workspace: &Workspace, known: &Snapshot) -> Vec<Lookup> {
    let whole = Lookup::WorkspaceAccess(workspace.clone());
    // The proxy refuses it if it is of an earlier release.
    let is_refused =
        matches!(known.cause_of_failure(&whole), Some(Cause::Forbidden | Cause::ProxyRefusal));
    let mut lookups = vec![whole];
    if is_refused {
        lookups.push(Lookup::Repositories(workspace.clone()));
        let administered = known.administered.get(workspace).into_iter().flatten();
        lookups.extend(administered.cloned().map(Lookup::EffectiveAccess));
    }
    lookups
}

/// Whether every repository that the admin can see is listed with all of its people.
pub fn is_listed_whole(workspace: &Workspace, known: &Snapshot) -> bool {
    match &*access_lookups(workspace, known) {
        [whole] => known.is_answered(whole),
        [_refused, one_by_one @ ..] => one_by_one.iter().all(|lookup| known.is_answered(lookup)),
        [] => false,
    }
}

/// The look-ups without which a list of a workspace's access is partial.
pub fn essential_lookups(workspace: &Workspace, known: &Snapshot) -> Vec<Lookup> {
    let mut lookups = access_lookups(workspace, known);
    lookups.extend([Lookup::Members(workspace.clone()), Lookup::Repositories(workspace.clone())]);
    lookups
}

/// Everything that the Access page reads, the most wanted first.
pub fn directory_lookups(workspace: &Workspace, known: &Snapshot, ledger: &Ledger) -> Vec<Lookup> {
    let mut lookups = vec![Lookup::Invitations(workspace.clone())];
    lookups.extend(essential_lookups(workspace, known));
    if known.invitations.get(workspace).is_some_and(|open| !open.is_empty()) {
        lookups.push(Lookup::GroupAccess(workspace.clone()));
    }

    let unconfirmed = ledger
        .in_workspace(workspace)
        .filter(|record| record.may_give_access() && record.account_id.is_none());
    lookups.extend(
        unconfirmed.map(|record| Lookup::Member(workspace.clone(), record.address.clone())),
    );
    lookups
}
