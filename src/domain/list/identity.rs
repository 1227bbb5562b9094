//! Gives each entry its id, once, from what its row says. An id therefore survives whatever happens
//! to other rows: moving them, editing them, filtering them out.

use std::hash::Hasher;

use fnv::FnvHasher;
use indexmap::IndexMap;

use super::cells::Cells;
use super::entry::{Entry, RowId, Written};

/// The entries of one row must follow each other. Identical rows are numbered in their order.
pub fn identify(entries: &mut [Entry]) {
    let mut rows = IndexMap::<u64, (u32, u64)>::with_capacity(entries.len());
    let mut parts = IndexMap::<RowId, u64>::with_capacity(entries.len());
    for entry in entries {
        let Written { address, repository, permission } = &*entry.written;
        let content = match entry.cells.count() {
            0 => hash(&mut [address, &entry.name].into_iter().map(String::as_str)),
            _ => row_of(&entry.cells),
        };
        let (line, repeats) = rows.entry(content).or_insert((entry.line, 0));
        *repeats += u64::from(std::mem::replace(line, entry.line) != entry.line);

        let part = hash(&mut [address, repository, permission].into_iter().map(String::as_str));
        let id = RowId { row: content.wrapping_add(*repeats), part };
        let repeats = parts.entry(id).and_modify(|repeats| *repeats += 1).or_default();
        entry.id = RowId { part: part.wrapping_add(*repeats), ..id };
    }
}

/// The `row` of the first row of a table that has these cells.
pub fn row_of(cells: &Cells) -> u64 {
    hash(&mut cells.texts())
}

fn hash(texts: &mut dyn Iterator<Item = &str>) -> u64 {
    let mut hasher = FnvHasher::default();
    for text in texts {
        hasher.write(text.as_bytes());
        hasher.write(&[0xff]);
    }
    hasher.finish()
}
