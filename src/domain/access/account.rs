//! Accounts, and lists of them with their access to a repository.

use indexmap::IndexMap;

use crate::domain::history::record::Record;
use crate::domain::values::permission::Permission;

/// Bitbucket has two ids for an account, and a reply may give only one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Account {
    pub id: Option<String>,
    pub uuid: Option<String>,
    pub name: String,
    /// Tells namesakes apart.
    pub nickname: Option<String>,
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

impl Account {
    /// Makes an account from either of its ids. Only a uuid has braces.
    pub fn from_key(key: &str) -> Self {
        let known = Some(key.to_owned());
        let (id, uuid) = if key.starts_with('{') { (None, known) } else { (known, None) };
        Self { id, uuid, ..Self::default() }
    }

    pub fn of_record(record: &Record) -> Option<Self> {
        let named = Self::from_key(record.account_id.as_ref()?);
        Some(Self {
            uuid: record.uuid.clone().or(named.uuid),
            nickname: record.nickname.clone(),
            ..named
        })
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

    /// Whether this is, or may be, more than `limit`. Without a limit, any access is more.
    pub fn exceeds(self, limit: Option<Permission>) -> bool {
        self == Self::Unknown || self.level() > limit
    }

    pub fn label(self) -> &'static str {
        self.level().map_or("Unknown access", Permission::label)
    }
}

/// Keeps accounts in the order that they are added, and finds each by either of its ids.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AccountIndex {
    accounts: Vec<Account>,
    places: IndexMap<String, usize>,
    /// Whether some account was added without an account id, and whether some was without a uuid.
    lacks_id: bool,
    lacks_uuid: bool,
}

impl AccountIndex {
    pub fn accounts(&self) -> &[Account] {
        &self.accounts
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

impl FromIterator<Account> for AccountIndex {
    fn from_iter<Accounts: IntoIterator<Item = Account>>(accounts: Accounts) -> Self {
        let mut index = Self { accounts: accounts.into_iter().collect(), ..Self::default() };
        for (place, account) in index.accounts.iter().enumerate() {
            index.places.extend(account.keys().map(|key| (key.clone(), place)));
            index.lacks_id |= account.id.is_none();
            index.lacks_uuid |= account.uuid.is_none();
        }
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
        Self { index: holders.iter().map(|holder| holder.account.clone()).collect(), holders }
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
