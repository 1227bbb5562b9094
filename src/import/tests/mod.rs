mod files;
mod properties;
mod text;

use super::summary::{ListSummary, read_list};

fn read(list: impl AsRef<[u8]>) -> ListSummary {
    read_list(list.as_ref()).unwrap()
}

fn refusal(list: impl AsRef<[u8]>) -> String {
    read_list(list.as_ref()).unwrap_err().to_string()
}

/// Checks the ready rows, written with `@x` for `@example.com`, and how many entries are held.
#[track_caller]
fn check(list: &str, ready: &str, held: usize) {
    let summary = read(list.replace("@x", "@example.com"));
    let rows: Vec<_> =
        summary.ready.iter().map(|row| row.trim_end().replace("@example.com", "@x")).collect();
    assert_eq!(
        (rows.join(" "), summary.held.len()),
        (ready.to_owned(), held),
        "{list:?} gave {summary:#?}"
    );
}
