mod access;
mod edits;
mod files;
mod hard;
mod invariants;
mod limits;
mod ods;
mod properties;
mod rules;
mod settings;
mod tables;
mod text;
mod workbooks;

use super::answers::apply;
use super::preview::Preview;
use super::summary::{ListSummary, read_at, read_list};
use super::{Document, ListError, ReadContext, Settings};
use crate::domain::Millis;
use crate::domain::list::entry::List;

/// 21 December 2026.
const TODAY: Millis = 1_797_850_000_000;
const CONTEXT: &ReadContext = &ReadContext { now: TODAY, workspaces: Vec::new() };

impl Document {
    fn read(&self, settings: &Settings) -> Result<List, ListError> {
        apply(&self.scan(settings, CONTEXT), settings)
    }

    fn preview(&self, settings: &Settings) -> Option<Preview> {
        self.scan(settings, CONTEXT).preview
    }
}

fn list_of(document: &Document, settings: &Settings) -> List {
    document.read(settings).unwrap()
}

fn read(list: impl AsRef<[u8]>) -> ListSummary {
    read_at(list.as_ref(), TODAY).unwrap()
}

fn error(list: impl AsRef<[u8]>) -> String {
    read_list(list.as_ref()).unwrap_err().to_string()
}

/// The ready rows on one line, with `@x` for `@example.com`.
fn ready(summary: &ListSummary) -> String {
    let rows: Vec<_> = summary.ready.iter().map(|row| row.trim_end()).collect();
    rows.join(" ").replace("@example.com", "@x")
}

/// Checks the ready rows and how many entries are left out. `@x` stands for `@example.com`.
#[track_caller]
fn check(list: &str, expected: &str, held: usize) {
    let summary = read(list.replace("@x", "@example.com"));
    let found = (&*ready(&summary), summary.held.len());
    assert_eq!(found, (expected, held), "{list:?} gave {summary:#?}");
}
