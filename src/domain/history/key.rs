//! How history tells that two records are about the same person.

use crate::domain::values::address::Address;
use crate::domain::values::target::Target;

/// One way to name a person. A record may have an address, an account id and a uuid, and two records
/// are about the same person if they share any of them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PersonKey {
    Address(Address),
    /// Either of an account's two ids.
    Account(String),
}

/// Identifies a change across batches, so that it is never sent twice.
pub type ChangeKey = (PersonKey, Target);

impl PersonKey {
    /// The address comes first, if it is known.
    pub fn all<'a>(
        address: Option<&'a Address>,
        ids: impl IntoIterator<Item = &'a String> + 'a,
    ) -> impl Iterator<Item = Self> + 'a {
        let address = address.filter(|address| address.is_known()).cloned().map(Self::Address);
        address.into_iter().chain(ids.into_iter().cloned().map(Self::Account))
    }
}
