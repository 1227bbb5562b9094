//! What a person is called.

use crate::domain::access::account::{Account, Someone};
use crate::domain::history::record::Record;

/// Their name, their address, or failing both the id of their account.
pub fn person_label(person: &Someone) -> String {
    let key = person.account.as_ref().and_then(Account::key);
    match (person.name(), &person.address) {
        ("", Some(address)) => address.to_string(),
        ("", None) => key.cloned().unwrap_or_else(|| "An unnamed account".into()),
        (name, _) => name.into(),
    }
}

/// The address or, for someone whom Bitbucket names only by their account, the name of that.
pub fn person_of(record: &Record) -> String {
    if record.address.is_known() {
        record.address.to_string()
    } else {
        person_label(&Someone::of_record(record))
    }
}
