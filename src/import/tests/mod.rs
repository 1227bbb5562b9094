mod access;
mod files;
mod hard;
mod ods;
mod properties;
mod rules;
mod settings;
mod tables;
mod text;
mod workbooks;

use super::summary::{ListSummary, read_list};

fn read(list: impl AsRef<[u8]>) -> ListSummary {
    read_list(list.as_ref()).unwrap()
}

fn refusal(list: impl AsRef<[u8]>) -> String {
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
