//! What a person is called.

use crate::domain::access::person::Person;
use crate::domain::history::record::Record;

/// The address or, for someone whom Bitbucket names only by their account, the name of that.
pub fn person_of(record: &Record) -> String {
    if record.address.is_known() {
        record.address.to_string()
    } else {
        Person::of_record(record).full_label()
    }
}
