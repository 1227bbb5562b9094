//! Opens the decisions of a draft of version 1. It knew an entry by its place, and an overruled warning
//! by its sentence.

use serde::Deserialize;

use super::entry::{ChangeDecision, EntryDecision};
use super::ids::{EntryId, RowSource, TargetSlot};
use crate::domain::list::entry::{Entry, RowId, Written};
use crate::domain::list::error::RowWarningKind;

#[derive(Clone, Debug, Deserialize)]
pub struct StoredId {
    source: RowSource,
    place: Place,
}

#[derive(Clone, Debug, Deserialize)]
struct Place {
    line: u32,
}

#[derive(Clone, Debug, Deserialize)]
pub struct StoredDecision {
    about: Written,
    corrected: Option<Written>,
    overruled: Vec<String>,
    is_removed: bool,
    rows: Vec<(TargetSlot, ChangeDecision)>,
}

/// The decision gets an id that no entry has, until [`entry_of`] finds its own.
pub fn migrate(
    (number, (id, stored)): (u64, (StoredId, StoredDecision)),
) -> (EntryId, EntryDecision) {
    let decided = EntryDecision {
        about: stored.about,
        corrected: stored.corrected,
        overruled: stored.overruled.iter().map(|sentence| warning(sentence)).collect(),
        is_left_out: stored.is_removed,
        changes: stored.rows,
        line: Some(id.place.line),
        ..EntryDecision::default()
    };
    (EntryId { source: id.source, id: RowId { row: 0, part: number } }, decided)
}

/// The entry that a migrated decision is about, among those with its address.
pub fn entry_of(
    id: EntryId,
    decided: &EntryDecision,
    alike: Option<&Vec<(EntryId, &Entry)>>,
) -> Option<EntryId> {
    let line = decided.line?;
    let same = alike?
        .iter()
        .filter(|(own, entry)| own.source == id.source && *entry.written == decided.about);
    let same: Vec<_> = same.collect();
    let is_own = |(_, entry): &&&(EntryId, &Entry)| entry.line == line || same.len() == 1;
    same.iter().find(is_own).map(|(own, _)| *own)
}

fn warning(sentence: &str) -> RowWarningKind {
    let has = |parts: &[&str]| parts.iter().any(|part| sentence.contains(part));
    if has(&["part of the address", "does not line up", "its cell links", "is not UTF-8"]) {
        RowWarningKind::Address
    } else if has(&[
        "is struck out",
        " is hidden",
        "sheet, “",
        "in another table",
        "above the header",
    ]) {
        RowWarningKind::Place
    } else if has(&["would not be used", "no repository is marked"]) {
        RowWarningKind::Access
    } else {
        RowWarningKind::Person
    }
}
