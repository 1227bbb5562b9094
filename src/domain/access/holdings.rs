//! What one person has in a workspace, and what may yet give them more.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::account::{Access, AccessList, Account, Holder, Someone};
use super::directory::Directory;
use super::group::OpenInvitation;
use super::joining::may_be_open;
use super::lookup::Lookup;
use super::snapshot::{Membership, Snapshot};
use crate::domain::history::ledger::Ledger;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{Group, Target};

/// One way in that a person has, or may get.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Holding {
    Permission(Reach),
    Group(Group),
    Invitation(OpenInvitation),
    /// An invitation of ours that Bitbucket does not list, and that may still be open.
    UnlistedInvitation(Arc<Record>),
    /// A change of ours that would give access if it were sent, or sent again.
    Unsent(Arc<Record>),
}

/// One person's access to one repository, with where it comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reach {
    pub repository: Repository,
    pub highest: Access,
    pub direct: Access,
    /// The names of their groups that give access here, each with how much. `None` if that is unknown.
    pub groups: Option<Vec<(String, Access)>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Holdings {
    pub workspace: Workspace,
    pub person: Someone,
    pub items: Vec<Holding>,
    /// Why they may have more than `items`.
    pub doubt: Option<Doubt>,
    pub is_member: bool,
    /// The other workspaces to which this browser has invited them, or tried to.
    pub other_workspaces: IndexSet<Workspace>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Bitbucket's lists may have them under an id that we cannot compare.
    OtherId,
    /// A change of ours reached Bitbucket after the reading began.
    SentMeanwhile,
}

/// Whether someone can get into a workspace's repositories.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Standing {
    StillIn,
    /// They reach no repository now, but have a group, an invitation or an unsent change.
    MayGetIn,
    ShutOut,
    /// Their address has nothing, and is no member's. They may be in under another.
    NotMember,
}

/// A snapshot and history, arranged to answer for many people of one workspace.
pub struct Inventory<'a> {
    workspace: &'a Workspace,
    known: &'a Snapshot,
    ledger: &'a Ledger,
    directory: Directory,
    /// The records that give access, or would, in any workspace: by folded address, and by account.
    records: HashMap<&'a str, Vec<&'a Arc<Record>>>,
    invitations: HashMap<&'a Address, &'a OpenInvitation>,
    /// The address that Bitbucket has confirmed for an account, by either of its ids.
    addresses: HashMap<&'a String, &'a Address>,
}

impl Reach {
    pub fn new(
        repository: Repository,
        account: &Account,
        listed: Access,
        known: &Snapshot,
    ) -> Self {
        let direct = known.direct_access(&repository, account);
        let highest = listed.level().max(direct.level()).map_or(Access::Unknown, Access::Level);
        Self { groups: groups_giving(&repository, account, known), repository, highest, direct }
    }

    /// Whether they have more than their direct access and their known groups explain.
    pub fn has_other_source(&self) -> bool {
        let through_groups = self.groups.iter().flatten().map(|(_, access)| access.level());
        let explained = through_groups.max().flatten().max(self.direct.level());
        explained.is_none() || self.highest.level() > explained
    }
}

fn groups_giving(
    repository: &Repository,
    account: &Account,
    known: &Snapshot,
) -> Option<Vec<(String, Access)>> {
    // A workspace whose groups are managed at admin.atlassian.com may list none.
    let groups = known.groups.get(&repository.workspace).filter(|groups| !groups.is_empty())?;
    let mut giving = Vec::new();
    for given in known.group_access.get(&repository.workspace)? {
        if given.repository == *repository {
            let details = groups.iter().find(|details| details.group == given.group)?;
            if details.has(account)? {
                giving.push((details.name.clone(), given.access));
            }
        }
    }
    Some(giving)
}

impl Holdings {
    /// `None` if that cannot be told: only a complete reading can show that someone has nothing.
    pub fn standing(&self, is_read_completely: bool) -> Option<Standing> {
        if self.items.iter().any(|item| matches!(item, Holding::Permission(_))) {
            Some(Standing::StillIn)
        } else if !self.items.is_empty() {
            Some(Standing::MayGetIn)
        } else if !is_read_completely || self.doubt.is_some() {
            None
        } else if self.person.account.is_some() {
            Some(Standing::ShutOut)
        } else {
            Some(Standing::NotMember)
        }
    }
}

impl Holding {
    /// Whether it is about one of `targets`.
    pub fn is_among(&self, targets: &[Target]) -> bool {
        let is_among = |group: &Group| targets.contains(&Target::Group(group.clone()));
        match self {
            Self::Permission(reach) => {
                targets.contains(&Target::Repository(reach.repository.clone()))
            }
            Self::Group(group) => is_among(group),
            Self::Invitation(invitation) => invitation.groups.iter().any(is_among),
            Self::UnlistedInvitation(record) | Self::Unsent(record) => {
                targets.contains(&record.step.target())
            }
        }
    }
}

impl<'a> Inventory<'a> {
    pub fn new(workspace: &'a Workspace, known: &'a Snapshot, ledger: &'a Ledger) -> Self {
        let mut records = HashMap::<_, Vec<_>>::new();
        for record in ledger.all().filter(|record| !record.step.alters_access()) {
            for key in std::iter::once(record.address.folded()).chain(record.account_id.as_deref())
            {
                records.entry(key).or_default().push(record);
            }
        }
        let open = known.invitations.get(workspace).into_iter().flatten();
        let invitations = open.map(|invitation| (&invitation.address, invitation)).collect();
        let mut addresses = HashMap::new();
        for ((_, address), membership) in &known.members {
            addresses.extend(
                membership.account().into_iter().flat_map(Account::keys).map(|key| (key, address)),
            );
        }
        Self {
            workspace,
            known,
            ledger,
            directory: Directory::new(workspace, known, ledger),
            records,
            invitations,
            addresses,
        }
    }

    /// `person` with the account behind their address, or the address of their account.
    pub fn identify(&self, person: &Someone) -> Someone {
        let mut keys = person.account.iter().flat_map(Account::keys);
        let confirmed = keys.find_map(|key| self.addresses.get(key).copied());
        let Some(address) = confirmed.or(person.address.as_ref()) else { return person.clone() };
        let with_account = |account| Someone { address: Some(address.clone()), account };
        // The address may have gone to someone else, whose access and invitations are not meant.
        let without_address = Someone { address: None, ..person.clone() };
        match (&person.account, self.known.membership(self.workspace, address)) {
            (None, Membership::NotMember) => with_account(self.newcomer_account(address)),
            (None, membership) => with_account(membership.account().cloned()),
            (Some(named), Membership::Member(member)) => match named.is_same(member) {
                Some(true) => with_account(Some(member.clone())),
                Some(false) => without_address,
                None => with_account(Some(named.clone())),
            },
            (Some(named), Membership::NotMember) if self.directory.find(named).is_some() => {
                without_address
            }
            (Some(named), _) => with_account(Some(named.clone())),
        }
    }

    /// An organisation names the account of someone it has invited, before they are a member.
    fn newcomer_account(&self, address: &Address) -> Option<Account> {
        let mut records = self.records.get(address.folded())?.iter();
        let grant = records.rfind(|record| {
            matches!(record.step, Step::DirectGrant { newcomer: true, .. }) && !record.has_joined()
        })?;
        Some(Account::from_key(grant.account_id.as_ref()?))
    }

    /// The person's records in this workspace. `person` must have been identified.
    pub fn records_of(&self, person: &Someone) -> impl Iterator<Item = &'a Arc<Record>> {
        self.all_records_of(person)
            .filter(|record| record.step.target().workspace() == self.workspace)
    }

    /// The repositories that Bitbucket lists the person as able to reach.
    pub fn listed_reach(&self, person: &Someone) -> BTreeMap<Repository, Access> {
        let listed = person.account.as_ref().and_then(|account| self.directory.find(account));
        listed.map(|listed| listed.reach.clone()).unwrap_or_default()
    }

    pub fn holdings(&self, person: &Someone) -> Holdings {
        let person = self.identify(person);
        let (mut items, mut doubt) = (Vec::new(), None);
        if let Some(account) = &person.account {
            items.extend(self.permissions(&person, account).map(Holding::Permission));
            if self.directory.index.has(account).is_none() {
                doubt = Some(Doubt::OtherId);
            }
            for details in self.known.groups.get(self.workspace).into_iter().flatten() {
                match details.has(account) {
                    Some(true) => items.push(Holding::Group(details.group.clone())),
                    Some(false) => {}
                    None => doubt = Some(Doubt::OtherId),
                }
            }
        }
        let open = person.address.as_ref().and_then(|address| self.invitations.get(address));
        items.extend(open.map(|&open| Holding::Invitation(open.clone())));
        for record in self.records_of(&person) {
            if record.may_give_access() && record.updated_at > self.known.began_at {
                doubt = Some(Doubt::SentMeanwhile);
            }
            if may_be_open(record) {
                items.push(Holding::UnlistedInvitation(record.clone()));
            }
            if self.ledger.may_still_be_sent(record) {
                items.push(Holding::Unsent(record.clone()));
            }
        }

        let is_outside =
            |address| *self.known.membership(self.workspace, address) == Membership::NotMember;
        let is_member =
            person.account.is_some() && !person.address.as_ref().is_some_and(is_outside);
        let workspaces =
            self.all_records_of(&person).map(|record| record.step.target().workspace().clone());
        let other_workspaces = workspaces.filter(|other| other != self.workspace).collect();
        Holdings {
            workspace: self.workspace.clone(),
            person,
            items,
            doubt,
            is_member,
            other_workspaces,
        }
    }

    fn all_records_of(&self, person: &Someone) -> impl Iterator<Item = &'a Arc<Record>> + use<'a> {
        let ids = person.account.iter().flat_map(Account::keys).map(String::as_str);
        let keys = person.address.iter().map(Address::folded).chain(ids);
        let found = keys.filter_map(|key| self.records.get(key)).flatten();
        IndexMap::<_, _>::from_iter(found.map(|&record| (&record.id, record))).into_values()
    }

    /// Direct access counts even where Bitbucket's list of highest access lacks it.
    fn permissions(&self, person: &Someone, account: &Account) -> impl Iterator<Item = Reach> {
        let mut reach = self.listed_reach(person);
        for (repository, list) in &self.known.direct {
            if repository.workspace == *self.workspace && list.access_of(account) != Access::None {
                reach.entry(repository.clone()).or_insert(Access::Unknown);
            }
        }
        reach
            .into_iter()
            .map(|(repository, listed)| Reach::new(repository, account, listed, self.known))
    }
}

pub fn repository_lookups(repository: &Repository) -> Vec<Lookup> {
    vec![
        Lookup::EffectiveAccess(repository.clone()),
        Lookup::DirectAccess(repository.clone()),
        Lookup::Groups(repository.workspace.clone()),
        Lookup::GroupAccess(repository.workspace.clone()),
    ]
}

/// Everyone who can reach `repository`. `directory` adds the names and addresses that it knows.
pub fn who_reaches(
    repository: &Repository,
    known: &Snapshot,
    directory: &Directory,
) -> Vec<(Someone, Reach)> {
    let effective = known.effective.get(repository);
    let direct = known.direct.get(repository).map_or(&[][..], AccessList::holders);
    let only_direct = direct
        .iter()
        .filter(|holder| effective.is_none_or(|list| list.find(&holder.account).is_none()));
    let row = |holder: &Holder| {
        let as_read = || Someone::of_account(holder.account.clone());
        let person =
            directory.find(&holder.account).map_or_else(as_read, |listed| listed.person.clone());
        let account = person.account.as_ref().unwrap_or(&holder.account);
        let reach = Reach::new(repository.clone(), account, holder.access, known);
        (person, reach)
    };
    effective.map_or(&[][..], AccessList::holders).iter().chain(only_direct).map(row).collect()
}
