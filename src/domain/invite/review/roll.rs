//! Finds Bitbucket's accounts on a list. Bitbucket only confirms an address that it is asked about,
//! so an account can belong to someone on the list and still match none of its addresses.

use std::collections::{HashMap, HashSet};

use super::circumstances::Circumstances;
use super::person::ReviewedPerson;
use crate::domain::access::account::Account;
use crate::domain::access::person::{Addresses, Person};
use crate::domain::invite::plan::Plan;
use crate::domain::values::address::Address;
use crate::domain::values::repository::Repository;

pub struct Roll<'a> {
    at: Circumstances<'a>,
    people: HashMap<&'a Address, ReviewedPerson<'a>>,
    /// The addresses that the list has, but neither as people to invite nor as people who have left.
    doubtful: HashSet<&'a Address>,
    addresses: Addresses,
    /// The names of the rows that match no account, as [`letters`].
    unmatched_names: HashSet<String>,
    /// What each row without a usable address would get.
    without_address: HashSet<Vec<&'a Repository>>,
    /// What each listed person has been invited to, who has not joined under that address.
    invited: HashSet<Vec<&'a Repository>>,
}

impl<'a> Roll<'a> {
    pub fn new(plan: &'a Plan, people: &[ReviewedPerson<'a>], at: Circumstances<'a>) -> Self {
        let mut roll = Self {
            at,
            people: people.iter().map(|reviewed| (&reviewed.person.address, *reviewed)).collect(),
            doubtful: plan.unused.iter().collect(),
            addresses: Addresses::new(&mut at.past.claims.values(), at.snapshot),
            unmatched_names: HashSet::new(),
            without_address: HashSet::new(),
            invited: HashSet::new(),
        };
        roll.add_unmatched(plan, people);
        roll
    }

    fn add_unmatched(&mut self, plan: &'a Plan, people: &[ReviewedPerson<'a>]) {
        let matched: HashSet<_> = self.addresses.all().cloned().collect();
        let mut invitations = HashMap::<_, Vec<_>>::new();
        for claim in self.at.past.claims.values() {
            let repository =
                claim.step.repository().filter(|named| self.at.snapshot.direct.contains_key(named));
            invitations.entry(&claim.address).or_default().extend(repository);
        }
        for reviewed in people.iter().filter(|listed| !matched.contains(&listed.person.address)) {
            let names = reviewed.person.names.iter().map(String::as_str);
            self.unmatched_names
                .extend(names.chain([reviewed.person.address.as_str()]).map(letters));
            let invited = invitations.get(&reviewed.person.address);
            self.invited.extend(invited.cloned());
        }
        for row in plan.left_out.iter().filter(|row| !row.problem.says_they_left()) {
            self.doubtful.extend(&row.address);
            if row.address.as_ref().is_none_or(|address| !matched.contains(address)) {
                self.unmatched_names.extend([letters(&row.name), letters(&row.written.address)]);
            }
            if row.address.is_none() {
                self.without_address.insert(row.repositories.iter().collect());
            }
        }
        self.unmatched_names.remove("");
    }

    pub fn identify(&self, account: &Account) -> Person {
        Person { address: self.addresses.of(account).cloned(), account: Some(account.clone()) }
    }

    pub fn find(&self, person: &Person) -> Option<ReviewedPerson<'a>> {
        self.people.get(person.address.as_ref()?).copied()
    }

    pub fn is_in_doubt(&self, person: &Person) -> bool {
        person.address.as_ref().is_some_and(|address| self.doubtful.contains(address))
    }

    /// Whether someone who is not found on the list may be a row that matches no account: they have
    /// its name, or all of its repositories.
    pub fn may_have(&self, person: &Person) -> bool {
        let Some(account) = &person.account else { return false };
        let has_all = |repositories: &Vec<&Repository>| {
            let has = |repository: &&Repository| {
                self.at.snapshot.direct_access(repository, account).level().is_some()
            };
            !repositories.is_empty() && repositories.iter().all(has)
        };
        let own_name = letters(person.name());
        let mut names = person.address.iter().map(Address::as_str).chain([person.name()]);
        names.any(|name| self.unmatched_names.contains(&letters(name)))
            || self.unmatched_names.iter().any(|name| is_near(name, &own_name))
            || self.without_address.iter().any(has_all)
            || person.address.is_none() && self.invited.iter().any(has_all)
    }
}

/// Whether two names differ by one slip. Names with numbers, such as s1001 and s1002, never do.
fn is_near(one: &str, other: &str) -> bool {
    one.len() > 4
        && one.len().abs_diff(other.len()) <= 1
        && !one.contains(char::is_numeric)
        && strsim::osa_distance(one, other) <= 1
}

/// What "Ana Lee" and "ana.lee@example.com" have in common.
fn letters(name: &str) -> String {
    let own = name.split('@').next().unwrap_or_default();
    own.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
