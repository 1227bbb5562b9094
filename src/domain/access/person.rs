//! A person as far as we know them, and which address belongs to which account.

use std::sync::Arc;

use indexmap::IndexMap;

use super::account::Account;
use super::snapshot::Snapshot;
use crate::domain::history::record::{Record, Task};
use crate::domain::history::step::Step;
use crate::domain::values::address::Address;
use crate::domain::values::phrase::isolated;

/// A person may lack either an address or an account. Bitbucket lists accounts without their addresses,
/// and someone who has only been invited has no account that we know.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Person {
    pub address: Option<Address>,
    pub account: Option<Account>,
}

impl Person {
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
            account: Account::of_record(record).map(|account| Account { name, ..account }),
        }
    }

    /// Reads what [`Self::id`] wrote.
    pub fn from_id(id: &str) -> Self {
        id.parse().map_or_else(|_| Self::of_account(Account::from_key(id)), Self::of_address)
    }

    /// Names the person in a URL. The uuid comes first, since Bitbucket filters its list by that.
    pub fn id(&self) -> &str {
        let key = self.account.as_ref().and_then(|account| account.uuid.as_ref().or(account.key()));
        key.map_or(self.key(), String::as_str)
    }

    /// Their folded address or, without one, the id of their account.
    pub fn key(&self) -> &str {
        let id = self.account.as_ref().and_then(Account::key).map_or("", String::as_str);
        self.address.as_ref().map_or(id, Address::folded)
    }

    pub fn name(&self) -> &str {
        self.account.as_ref().map_or("", |account| &account.name)
    }

    /// Their name, their address, or failing both the id of their account.
    pub fn label(&self) -> String {
        match (self.name(), &self.address) {
            ("", Some(address)) => address.to_string(),
            ("", None) => self.key().into(),
            (name, _) => isolated(name),
        }
    }

    /// What tells them from a namesake, such as "@noor, noor@example.com".
    pub fn detail(&self) -> String {
        let nickname = self.account.as_ref().and_then(|account| account.nickname.as_ref());
        let address = self.address.as_ref().filter(|_| !self.name().is_empty());
        let parts = [
            nickname.map(|nickname| format!("@{}", isolated(nickname))),
            address.map(Address::to_string),
        ];
        Vec::from_iter(parts.into_iter().flatten()).join(", ")
    }

    pub fn full_label(&self) -> String {
        match self.detail().as_str() {
            "" => self.label(),
            detail => format!("{} ({detail})", self.label()),
        }
    }

    /// Whether this is known to be the connected admin.
    pub fn is_own(&self, known: &Snapshot) -> bool {
        self.account.as_ref().is_some_and(|account| account.is_admin(&known.own_accounts))
    }

    pub fn task(&self, step: Step) -> Task {
        Task {
            account_id: self.account.as_ref().and_then(Account::key).cloned(),
            uuid: self.account.as_ref().and_then(|account| account.uuid.clone()),
            name: Some(self.name().to_owned()).filter(|name| !name.is_empty()),
            nickname: self.account.as_ref().and_then(|account| account.nickname.clone()),
            ..Task::new(self.address.clone().unwrap_or_else(Address::unknown), step)
        }
    }
}

/// The address that Bitbucket has confirmed for an account, by either of the account's ids.
pub struct Addresses(IndexMap<String, Address>);

impl Addresses {
    /// What Bitbucket has just confirmed replaces what it once confirmed for one of `records`.
    pub fn new(records: &mut dyn Iterator<Item = &Arc<Record>>, known: &Snapshot) -> Self {
        let remembered = records.map(|record| Person::of_record(record));
        let confirmed = known.members.iter().map(|((_, address), membership)| Person {
            address: Some(address.clone()),
            account: membership.account().cloned(),
        });
        let mut addresses = IndexMap::new();
        for person in remembered.chain(confirmed) {
            if let Person { address: Some(address), account: Some(account) } = person {
                addresses.extend(account.keys().map(|key| (key.clone(), address.clone())));
            }
        }
        Self(addresses)
    }

    pub fn of(&self, account: &Account) -> Option<&Address> {
        account.keys().find_map(|key| self.0.get(key))
    }
}
