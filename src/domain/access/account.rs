//! Accounts, and lists of them with their access to a repository.

use std::collections::HashMap;

use crate::domain::history::record::{Record, Task};
use crate::domain::history::step::Step;
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;

/// Bitbucket has two ids for an account, and a reply may give only one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Account {
    pub id: Option<String>,
    pub uuid: Option<String>,
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Unknown,
    None,
    Level(Permission),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Holder {
    pub account: Account,
    pub access: Access,
}

/// A person, as far as we know them. Bitbucket lists accounts and only confirms addresses, and
/// someone who is merely invited has no account here.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Someone {
    pub address: Option<Address>,
    pub account: Option<Account>,
}

impl Someone {
    pub fn of_address(address: Address) -> Self {
        Self { address: Some(address), account: None }
    }

    pub fn of_account(account: Account) -> Self {
        Self { address: None, account: Some(account) }
    }

    pub fn of_record(record: &Record) -> Self {
        // A removal with a `holder` was of an account that the address does not belong to.
        let holder = match &record.step {
            Step::AccessRemoval { holder, .. } => holder.as_ref(),
            _ => None,
        };
        let name = holder.or(record.name.as_ref()).cloned().unwrap_or_default();
        Self {
            address: Some(record.address.clone())
                .filter(|address| address.is_known() && holder.is_none()),
            account: record
                .account_id
                .as_deref()
                .map(|key| Account { name, ..Account::from_key(key) }),
        }
    }

    pub fn name(&self) -> &str {
        self.account.as_ref().map_or("", |account| &account.name)
    }

    /// Their folded address or, without one, the id of their account.
    pub fn key(&self) -> &str {
        let id = self.account.as_ref().and_then(Account::key).map_or("", String::as_str);
        self.address.as_ref().map_or(id, Address::folded)
    }

    pub fn task(&self, step: Step) -> Task {
        // Every route takes a uuid, and the one for groups takes nothing else.
        let key = self.account.as_ref().and_then(|account| account.uuid.as_ref().or(account.key()));
        Task {
            account_id: key.cloned(),
            name: Some(self.name().to_owned()).filter(|name| !name.is_empty()),
            ..Task::new(self.address.clone().unwrap_or_else(Address::unknown), step)
        }
    }
}

impl Account {
    /// From either id: a uuid is in braces.
    pub fn from_key(key: &str) -> Self {
        let known = Some(key.to_owned());
        let (id, uuid) = if key.starts_with('{') { (None, known) } else { (known, None) };
        Self { id, uuid, name: String::new() }
    }

    /// The ids that are known, the account id first.
    pub fn keys(&self) -> impl Iterator<Item = &String> {
        self.id.iter().chain(&self.uuid)
    }

    /// The id to name the account by in a request or a record.
    pub fn key(&self) -> Option<&String> {
        self.keys().next()
    }

    /// `None` if they have no kind of id in common.
    pub fn is_same(&self, other: &Self) -> Option<bool> {
        let compare =
            |own: &Option<String>, other: &Option<String>| Some(own.as_ref()? == other.as_ref()?);
        compare(&self.id, &other.id).or(compare(&self.uuid, &other.uuid))
    }

    pub fn is_admin(&self, own_accounts: &[Self]) -> bool {
        own_accounts.iter().any(|own| self.is_same(own) == Some(true))
    }

    /// Whether this could be the connected admin. While their accounts are unknown, anyone could.
    pub fn may_be_admin(&self, own_accounts: &[Self]) -> bool {
        own_accounts.is_empty() || own_accounts.iter().any(|own| self.is_same(own) != Some(false))
    }
}

impl Access {
    pub fn level(self) -> Option<Permission> {
        match self {
            Self::Level(permission) => Some(permission),
            Self::Unknown | Self::None => None,
        }
    }
}

/// Numbers accounts in the order that they are added, and finds each by either of its ids.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AccountIndex {
    places: HashMap<String, usize>,
    size: usize,
    /// Whether some account was added without an account id, and whether some was without a uuid.
    lacks_id: bool,
    lacks_uuid: bool,
}

impl AccountIndex {
    pub fn add(&mut self, account: &Account) {
        self.places.extend(account.keys().map(|key| (key.clone(), self.size)));
        self.size += 1;
        self.lacks_id |= account.id.is_none();
        self.lacks_uuid |= account.uuid.is_none();
    }

    pub fn place_of(&self, account: &Account) -> Option<usize> {
        account.keys().find_map(|key| self.places.get(key)).copied()
    }

    /// `None` if `account` is not found, but could be there under an id that cannot be compared.
    pub fn has(&self, account: &Account) -> Option<bool> {
        let is_comparable =
            account.id.is_some() && !self.lacks_id || account.uuid.is_some() && !self.lacks_uuid;
        let is_found = self.place_of(account).is_some();
        (is_found || is_comparable).then_some(is_found)
    }
}

impl<'a> FromIterator<&'a Account> for AccountIndex {
    fn from_iter<Accounts: IntoIterator<Item = &'a Account>>(accounts: Accounts) -> Self {
        let mut index = Self::default();
        accounts.into_iter().for_each(|account| index.add(account));
        index
    }
}

/// Everyone with access of one kind to one repository.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AccessList {
    holders: Vec<Holder>,
    index: AccountIndex,
}

impl AccessList {
    pub fn new(mut holders: Vec<Holder>) -> Self {
        holders.retain(|holder| holder.access != Access::None);
        Self { index: holders.iter().map(|holder| &holder.account).collect(), holders }
    }

    pub fn holders(&self) -> &[Holder] {
        &self.holders
    }

    pub fn find(&self, account: &Account) -> Option<&Holder> {
        Some(&self.holders[self.index.place_of(account)?])
    }

    pub fn access_of(&self, account: &Account) -> Access {
        match self.index.has(account) {
            Some(_) => self.find(account).map_or(Access::None, |holder| holder.access),
            None => Access::Unknown,
        }
    }
}
