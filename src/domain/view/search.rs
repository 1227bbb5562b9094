//! What the search box above a table of records finds.

use crate::domain::history::record::Record;

/// Tests whether each word of `search` is in a record's address, name or target.
pub fn matcher(search: &str) -> impl Fn(&Record) -> bool + use<> {
    let words: Vec<_> = search.split_whitespace().map(str::to_lowercase).collect();
    move |record| {
        let is_in_name = |word: &str| {
            record.name.as_ref().is_some_and(|name| name.to_lowercase().contains(word))
        };
        words.iter().all(|word| {
            record.address.folded().contains(word)
                || record.step.target().to_string().contains(word)
                || is_in_name(word)
        })
    }
}
