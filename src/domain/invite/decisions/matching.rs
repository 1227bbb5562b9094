//! Finds the entries of a typed list again after its text has been edited.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::domain::list::cells::Cells;
use crate::domain::list::entry::{Entry, Place, Written};

/// Addresses this few keystrokes apart are taken for a correction.
const TYPO_DISTANCE: usize = 2;
/// The most comparisons spent on finding typos. With more unmatched entries, it is a new list.
const COMPARISON_LIMIT: usize = 10_000;

/// What an entry can be recognised by.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fingerprint {
    pub place: Place,
    pub written: Arc<Written>,
    name: String,
    cells: Cells,
}

/// The keys that entries are matched by, strongest first. Each is `None` if an entry lacks it.
const KEYS: [fn(&Fingerprint) -> Option<String>; 5] = [
    |entry| {
        let cells: Vec<_> = entry.cells.texts().collect();
        Some(
            [&entry.written.address, &entry.written.repository, &entry.name, &*cells.join("\t")]
                .join("\n"),
        )
    },
    |entry| Some(format!("{} {}", entry.address()?, entry.written.repository)),
    Fingerprint::address,
    |entry| Some(entry.name.clone()).filter(|name| !name.is_empty()),
    |entry| Some(entry.address()?.split_once('@')?.0.to_owned()),
];

impl Fingerprint {
    pub fn of(entry: &Entry) -> Self {
        let Entry { place, written, name, cells, .. } = entry;
        Self { place: *place, written: written.clone(), name: name.clone(), cells: cells.clone() }
    }

    /// A placeholder such as "TBD" identifies nobody.
    fn address(&self) -> Option<String> {
        self.written.address.contains('@').then(|| self.written.address.to_lowercase())
    }

    fn reads_like(&self, other: &Self) -> bool {
        self.written == other.written && self.name == other.name && self.cells == other.cells
    }

    fn is_near(&self, other: &Self) -> bool {
        let (Some(one), Some(other)) = (self.address(), other.address()) else { return false };
        one.len().abs_diff(other.len()) <= TYPO_DISTANCE
            && strsim::osa_distance(&one, &other) <= TYPO_DISTANCE
    }
}

/// Returns the index in `after` of each entry of `before`. No index is used twice.
pub fn find_again(before: &[Fingerprint], after: &[Fingerprint]) -> Vec<Option<usize>> {
    let mut matches =
        Matches { found: vec![None; before.len()], is_taken: vec![false; after.len()] };

    // The unchanged beginning and end are matched first, which tells identical entries apart.
    let shorter = before.len().min(after.len());
    let same = |&(old, new): &(usize, usize)| before[old].reads_like(&after[new]);
    let head = (0..shorter).map(|index| (index, index)).take_while(same).count();
    let from_end = (1..=shorter - head).map(|back| (before.len() - back, after.len() - back));
    for (old, new) in (0..head).map(|index| (index, index)).chain(from_end.take_while(same)) {
        matches.pair(old, new);
    }

    for key in KEYS {
        let mut waiting = HashMap::<String, Vec<usize>>::new();
        for new in matches.new_leftovers().into_iter().rev() {
            if let Some(key) = key(&after[new]) {
                waiting.entry(key).or_default().push(new);
            }
        }
        for old in matches.old_leftovers() {
            if let Some(new) = key(&before[old]).and_then(|key| waiting.get_mut(&key)?.pop()) {
                matches.pair(old, new);
            }
        }
    }

    let (old_leftovers, new_leftovers) = (matches.old_leftovers(), matches.new_leftovers());
    if old_leftovers.len().saturating_mul(new_leftovers.len()) <= COMPARISON_LIMIT {
        for old in old_leftovers {
            let fits = |&&new: &&usize| !matches.is_taken[new] && before[old].is_near(&after[new]);
            if let Some(&new) = new_leftovers.iter().find(fits) {
                matches.pair(old, new);
            }
        }
    }
    matches.found
}

struct Matches {
    found: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Matches {
    fn pair(&mut self, old: usize, new: usize) {
        self.found[old] = Some(new);
        self.is_taken[new] = true;
    }

    fn old_leftovers(&self) -> Vec<usize> {
        (0..self.found.len()).filter(|&old| self.found[old].is_none()).collect()
    }

    fn new_leftovers(&self) -> Vec<usize> {
        (0..self.is_taken.len()).filter(|&new| !self.is_taken[new]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::entries;

    fn found(before: &[&str], after: &[&str]) -> Vec<Option<usize>> {
        let prints = |lines| entries(lines).iter().map(Fingerprint::of).collect::<Vec<_>>();
        find_again(&prints(before), &prints(after))
    }

    #[test]
    fn entries_are_found_when_moved_or_corrected() {
        let before = ["ana@gmial.com", "ben@example.com", "cleo@example.com", "dmitri@example.com"];
        let after = ["zoe@example.com", "celo@example.com", "BEN@example.com", "ana@school.edu"];
        assert_eq!(found(&before, &after), [Some(3), Some(2), Some(1), None]);
    }

    #[test]
    fn identical_placeholders_keep_their_places() {
        let after = ["TBD", "ben@example.com", "TBD"];
        assert_eq!(found(&["TBD", "TBD", "TBD"], &after), [Some(0), None, Some(2)]);
    }

    #[test]
    fn someone_who_was_there_already_is_no_correction() {
        assert_eq!(
            found(&["p1@example.com", "p2@example.com"], &["p2@example.com"]),
            [None, Some(0)]
        );
    }
}
