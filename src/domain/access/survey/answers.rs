//! What the look-ups answered.

use std::collections::{HashMap, HashSet};

use super::access::{Access, AccessList, Account};
use crate::domain::Millis;
use crate::domain::history::check::CannotTellReason;
use crate::domain::history::record::Record;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{ChangeKey, Group, Target};

/// Those of the addresses asked for that belong to members.
pub type Members = HashMap<Address, Account>;

/// Anything absent could not be read.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// The targets whose turn came before the survey ended.
    pub reached: HashSet<Target>,
    pub members: HashMap<Workspace, Result<Members, CannotTellReason>>,
    /// Explicit grants.
    pub grants: HashMap<Repository, AccessList>,
    /// Each person's highest access, from whatever source.
    pub effective: HashMap<Repository, AccessList>,
    pub group_members: HashMap<Group, Vec<Account>>,
    /// When each pending group invitation was sent.
    pub pending: HashMap<ChangeKey, Millis>,
    /// One for each credential.
    pub own_accounts: Option<Vec<Account>>,
    /// What could not be read, and why.
    pub problems: Vec<String>,
}

impl Survey {
    pub fn has_reached(&self, record: &Record) -> bool {
        self.reached.contains(&record.step.target())
    }

    /// The member with the record's address, if there is one.
    pub fn member(&self, record: &Record) -> Result<Option<&Account>, CannotTellReason> {
        match self.members.get(record.step.target().workspace()) {
            Some(Ok(members)) => Ok(members.get(&record.address)),
            Some(Err(reason)) => Err(*reason),
            None => Err(CannotTellReason::LookupFailed),
        }
    }

    /// The account that the record names counts, even if the address has gone to another since.
    pub fn account(&self, record: &Record) -> Option<Account> {
        let member = self.member(record).ok().flatten();
        let Some(named) = record.account_id.as_deref().map(Account::from_key) else {
            return member.cloned();
        };
        Some(member.filter(|member| member.is_same(&named) == Some(true)).cloned().unwrap_or(named))
    }

    pub fn grant(&self, repository: &Repository, account: &Account) -> Access {
        self.grants.get(repository).map_or(Access::Unknown, |list| list.access_of(account))
    }

    pub fn effective_access(&self, repository: &Repository, account: &Account) -> Access {
        self.effective.get(repository).map_or(Access::Unknown, |list| list.access_of(account))
    }
}
