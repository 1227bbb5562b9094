//! The list reader without a panel, for `examples/read_list.rs`.

use std::error::Error;
use std::time::UNIX_EPOCH;

use indexmap::IndexMap;

use super::answers::apply;
use super::document::Document;
use super::error::ListError;
use super::formats::workbook;
use super::preview::PreviewColumn;
use super::scan::Scan;
use super::settings::{ReadContext, Settings};
use crate::domain::Millis;
use crate::domain::list::entry::{Entry, Invitee, List, Unused};
use crate::domain::values::permission::Permission;

/// What the panel would make of a file, as lines of text.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct ListSummary {
    /// `address<TAB>repository<TAB>permission`, the last two empty where the file gives none.
    pub ready: Vec<String>,
    /// Each entry that is left out or waits for an answer, with its line and the reason.
    pub held: Vec<String>,
    /// How the file was read: the columns, merged duplicates, and the addresses and words not used.
    pub notes: Vec<String>,
}

/// Reads a CSV, TSV, text, xlsx or ods file as the panel does.
///
/// # Errors
///
/// Fails only if the whole file is refused. The message names the cause.
pub fn read_list(bytes: &[u8]) -> Result<ListSummary, Box<dyn Error + Send + Sync>> {
    let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as Millis;
    Ok(read_at(bytes, now)?)
}

pub(super) fn read_at(bytes: &[u8], now: Millis) -> Result<ListSummary, ListError> {
    let document = if workbook::is_workbook(bytes) {
        Document::from_sheets(workbook::read(bytes)?)
    } else {
        Document::from_bytes(bytes, decode)?
    };
    let scan = document.scan(&Settings::default(), &ReadContext { now, workspaces: Vec::new() });
    let list = apply(&scan, &Settings::default())?;
    if !list.has_addresses() {
        return Err(ListError::NoAddresses);
    }
    Ok(summarise(&list, scan))
}

fn decode(label: &str, bytes: &[u8]) -> String {
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap_or(encoding_rs::UTF_8);
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

fn summarise(list: &List, scan: Scan) -> ListSummary {
    let mut summary = ListSummary { notes: scan.notes, ..ListSummary::default() };
    let columns = scan.preview.iter().flat_map(|table| &table.columns);
    summary.notes.extend(columns.filter(|column| column.needs_note).map(PreviewColumn::note));
    let lines = scan.passed_over.iter();
    summary.notes.extend(lines.map(|(line, text)| format!("line {line}: not used: {text}")));

    // For each address and target: its first entry and permission, and whether a later one differs.
    let mut firsts = IndexMap::new();
    for (index, entry) in list.entries.iter().enumerate() {
        if let Ok(Invitee { address, target, permission }) = &entry.reading {
            let (_, first, conflict) =
                firsts.entry((address, target)).or_insert((index, permission, false));
            *conflict |= *first != permission;
        }
    }
    for (index, entry) in list.entries.iter().enumerate() {
        summary.notes.extend(entry.note.as_deref().map(|note| about(entry, note)));
        match &entry.reading {
            Err(error) => summary.held.push(about(entry, &error.to_string())),
            Ok(invitee) => match firsts[&(&invitee.address, &invitee.target)] {
                (_, _, true) => {
                    summary.held.push(about(entry, "listed again with another permission"))
                }
                (first, ..) if first == index => summary.ready.push(row(invitee)),
                (first, ..) => {
                    let note = format!("merged with line {}", list.entries[first].line);
                    summary.notes.push(about(entry, &note));
                }
            },
        }
    }
    for Unused { line, address, reason } in &list.unused {
        let note = format!("line {line}: {address}: not used: {reason}");
        summary.notes.push(note);
    }
    for note in summary.notes.iter_mut().filter(|note| note.contains(char::is_control)) {
        *note = note.replace(char::is_control, " ");
    }
    summary
}

pub(super) fn row(Invitee { address, target, permission }: &Invitee) -> String {
    let target = target.as_ref().map(ToString::to_string).unwrap_or_default();
    format!("{address}\t{target}\t{}", permission.map_or("", Permission::as_str))
}

/// The result is always one line, whatever the file had in it.
fn about(entry: &Entry, remark: &str) -> String {
    format!("line {}: {}: {remark}", entry.line, entry.written.address)
        .replace(char::is_control, " ")
}
