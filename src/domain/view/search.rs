//! What a search box finds.

use crate::domain::values::address::Address;
use crate::domain::values::target::Target;

/// Tests whether each word of `search` is in an address or in what it is invited to.
pub fn matcher(search: &str) -> impl Fn(&Address, &Target) -> bool + use<> {
    let words: Vec<_> = search.split_whitespace().map(str::to_lowercase).collect();
    move |address, target| {
        words
            .iter()
            .all(|word| address.folded().contains(word) || target.to_string().contains(word))
    }
}
