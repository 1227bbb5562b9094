//! Whose access the admin wants to see or change, and what has to be read for that.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use indexmap::IndexMap;

use super::account::Someone;
use super::directory::access_lookups;
use super::holdings::{Holding, Holdings, Inventory};
use super::joining::may_be_open;
use super::lookup::Lookup;
use super::snapshot::Snapshot;
use crate::domain::history::ledger::Ledger;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{ChangeKey, Target};

/// With more people than this, the workspace's whole list is cheaper than one for each.
const FEW_PEOPLE: usize = 10;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AccessRequest {
    pub people: IndexMap<Workspace, IndexMap<Someone, Extent>>,
    /// The records of the batch that is being taken back, if that is the request.
    pub given_by: HashMap<ChangeKey, Arc<Record>>,
}

/// How much of one person's access is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extent {
    Everything,
    Only(Vec<Target>),
}

/// How much to read about the people of a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// What is within each person's extent.
    Extent,
    /// Also whatever else they have in the workspace.
    Workspace,
}

impl AccessRequest {
    pub fn everything_of(workspace: Workspace, people: impl IntoIterator<Item = Someone>) -> Self {
        let people = people.into_iter().map(|person| (person, Extent::Everything)).collect();
        Self { people: [(workspace, people)].into(), ..Self::default() }
    }

    pub fn only(changes: impl IntoIterator<Item = (Someone, Target)>) -> Self {
        let mut request = Self::default();
        for (person, target) in changes {
            let people = request.people.entry(target.workspace().clone()).or_default();
            if let Extent::Only(targets) = people.entry(person).or_insert(Extent::Only(Vec::new()))
            {
                targets.push(target);
            }
        }
        request
    }

    /// The people of `records`, each with the targets of their own records.
    pub fn of_records(records: &[Arc<Record>]) -> Self {
        // A person's records may not all name their account.
        let mut accounts = HashMap::new();
        for record in records.iter().filter(|record| record.account_id.is_some()) {
            let Someone { address, account } = Someone::of_record(record);
            accounts.insert(address, account);
        }
        Self::only(records.iter().map(|record| {
            let mut person = Someone::of_record(record);
            if person.address.is_some() {
                person.account = accounts.get(&person.address).cloned().flatten();
            }
            (person, record.step.target())
        }))
    }

    /// Takes back what the `records` of one batch gave, and stops what they have yet to give.
    pub fn taking_back(records: &[Arc<Record>]) -> Self {
        let gives = |record: &&Arc<Record>| !record.step.alters_access();
        let records = &Vec::from_iter(records.iter().filter(gives).cloned());
        let given_by = records.iter().map(|record| (record.key(), record.clone())).collect();
        Self { given_by, ..Self::of_records(records) }
    }

    /// The people who only lost access, or had it changed, in the batch of `records`.
    pub fn of_alterations(records: &[Arc<Record>]) -> Self {
        if !records.iter().any(|record| record.step.alters_access()) {
            return Self::default();
        }
        let (mut altering, giving): (Vec<_>, Vec<_>) =
            records.iter().cloned().partition(|record| record.step.alters_access());
        let gaining: HashSet<_> = giving.iter().map(|record| &record.address).collect();
        altering.retain(|record| !gaining.contains(&record.address));
        Self::of_records(&altering)
    }

    /// The same people, with all that they have in their workspaces.
    pub fn widened(mut self) -> Self {
        self.people
            .values_mut()
            .flat_map(IndexMap::values_mut)
            .for_each(|extent| *extent = Extent::Everything);
        self
    }

    pub fn is_for_everything(&self) -> bool {
        self.people.values().flat_map(IndexMap::values).all(|extent| *extent == Extent::Everything)
    }

    pub fn person_count(&self) -> usize {
        self.people.values().map(IndexMap::len).sum()
    }

    pub fn lookups(&self, depth: Depth, known: &Snapshot, ledger: &Ledger) -> Vec<Lookup> {
        let in_workspace =
            |(workspace, people)| lookups_in(workspace, people, depth, known, ledger);
        self.people.iter().flat_map(in_workspace).collect()
    }

    /// What each person has, with how much of that the request is about.
    pub fn holdings(&self, known: &Snapshot, ledger: &Ledger) -> Vec<(Holdings, &Extent)> {
        let mut all = Vec::new();
        for (workspace, people) in &self.people {
            let inventory = Inventory::new(workspace, known, ledger);
            all.extend(people.iter().map(|(person, extent)| (inventory.holdings(person), extent)));
        }
        all
    }

    /// The people's invitations that the same reading can show to have been accepted. They must be
    /// checked before access is removed, since that removes the evidence too.
    pub fn invitations_to_check(&self, known: &Snapshot, ledger: &Ledger) -> Vec<Arc<Record>> {
        let items =
            self.holdings(known, ledger).into_iter().flat_map(|(holdings, _)| holdings.items);
        items
            .filter_map(|item| match item {
                Holding::UnlistedInvitation(record) => Some(record),
                _ => None,
            })
            .collect()
    }
}

impl Extent {
    pub fn covers(&self, holding: &Holding) -> bool {
        match self {
            Self::Everything => true,
            Self::Only(targets) => holding.is_among(targets),
        }
    }
}

fn lookups_in(
    workspace: &Workspace,
    people: &IndexMap<Someone, Extent>,
    depth: Depth,
    known: &Snapshot,
    ledger: &Ledger,
) -> Vec<Lookup> {
    let is_whole =
        depth == Depth::Workspace || people.values().any(|extent| *extent == Extent::Everything);
    let names_a_group = |extent: &Extent| matches!(extent, Extent::Only(targets) if targets.iter().any(|target| matches!(target, Target::Group(_))));
    let mut lookups = Vec::new();
    if is_whole || people.values().any(names_a_group) {
        lookups.extend(
            [Lookup::Invitations, Lookup::Groups, Lookup::GroupAccess]
                .map(|lookup| lookup(workspace.clone())),
        );
    }

    let mut addresses: Vec<_> =
        people.keys().filter_map(|person| person.address.as_ref()).collect();
    if addresses.len() < people.len() {
        addresses.extend(addresses_awaiting_access(workspace, known, ledger));
    }
    lookups.extend(
        addresses.into_iter().map(|address| Lookup::Member(workspace.clone(), address.clone())),
    );

    let inventory = Inventory::new(workspace, known, ledger);
    let identified = people.iter().map(|(person, extent)| (inventory.identify(person), extent));
    let with_account: Vec<_> = identified.filter(|(person, _)| person.account.is_some()).collect();
    if is_whole {
        let uuids = with_account.iter().map(|(person, _)| person.account.as_ref()?.uuid.clone());
        lookups.extend(reach_lookups(workspace, uuids.collect(), known));
    }
    for (person, extent) in &with_account {
        let repositories = repositories_to_read(person, extent, &inventory);
        lookups.extend(repositories.into_iter().map(Lookup::DirectAccess));
    }
    lookups
}

/// The addresses that have an open invitation or an unsent change. Any of them may be that of a
/// person whom we know only by their account.
fn addresses_awaiting_access<'a>(
    workspace: &'a Workspace,
    known: &'a Snapshot,
    ledger: &'a Ledger,
) -> impl Iterator<Item = &'a Address> {
    let listed = known.invitations.get(workspace).into_iter().flatten().map(|open| &open.address);
    let awaiting = ledger
        .in_workspace(workspace)
        .filter(|record| may_be_open(record) || ledger.may_still_be_sent(record));
    listed.chain(awaiting.map(|record| &record.address))
}

/// `uuids` is `None` if someone has none. Whether Bitbucket filters by uuid is unverified, so where
/// that fails the whole list is read.
fn reach_lookups(
    workspace: &Workspace,
    uuids: Option<Vec<String>>,
    known: &Snapshot,
) -> Vec<Lookup> {
    let of_each = |uuids: Vec<String>| {
        Vec::from_iter(uuids.into_iter().map(|uuid| Lookup::AccessOf(workspace.clone(), uuid)))
    };
    match uuids.filter(|uuids| uuids.len() <= FEW_PEOPLE).map(of_each) {
        Some(lookups) if !lookups.iter().any(|lookup| known.failures.contains_key(lookup)) => {
            lookups
        }
        _ => access_lookups(workspace, known),
    }
}

/// The repositories whose direct access matters to this person.
fn repositories_to_read(
    person: &Someone,
    extent: &Extent,
    inventory: &Inventory,
) -> Vec<Repository> {
    let Extent::Only(targets) = extent else {
        // A newcomer to an organisation can hold direct access before Bitbucket lists them at all.
        let is_for_newcomer =
            |record: &&Arc<Record>| matches!(record.step, Step::DirectGrant { newcomer: true, .. });
        let early = inventory
            .records_of(person)
            .filter(is_for_newcomer)
            .filter(|record| record.may_give_access());
        let early = early.filter_map(|record| record.step.repository().cloned());
        return inventory.listed_reach(person).into_keys().chain(early).collect();
    };
    targets.iter().filter_map(Target::repository).cloned().collect()
}
