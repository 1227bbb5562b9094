//! The CSV export of history.

use std::sync::Arc;

use super::wording::person_of;
use crate::domain::Millis;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::values::csv::file;

pub fn records_csv(records: &[Arc<Record>], timestamp: impl Fn(Millis) -> String) -> String {
    let header = [
        "email",
        "repository",
        "permission",
        "kind",
        "outcome",
        "detail",
        "time",
        "sent_by",
        "name",
        "joined",
    ];
    let row = |record: &Arc<Record>| {
        [
            record.address.to_string(),
            record.step.target().to_string(),
            record.step.permission().map(|permission| permission.to_string()).unwrap_or_default(),
            released_word(record.step.label()).to_owned(),
            released_word(record.status().label()).to_owned(),
            detail(record),
            timestamp(record.updated_at),
            record.sender.name.clone(),
            record.name.clone().unwrap_or_default(),
            joined(record).to_owned(),
        ]
    };
    file(header, records.iter().map(row))
}

/// The cell is empty unless a check has found out.
fn joined(record: &Record) -> &'static str {
    match record.check {
        _ if record.has_joined() => "yes",
        Some(check) if check.result.is_outstanding() => "no",
        _ => "",
    }
}

/// Someone without a known address is named here too, for programs that read only the first columns.
fn detail(record: &Record) -> String {
    let summary = record.outcome.summary();
    if record.address.is_known() { summary } else { format!("{}: {summary}", person_of(record)) }
}

/// Programs read the export, so it keeps the words that it was released with.
fn released_word(label: &str) -> &str {
    match label {
        "Direct access" => "Direct grant",
        "Given access" => "Granted",
        other => other,
    }
}

/// Whether a cell is what the export writes under "outcome".
pub fn is_exported_outcome(cell: &str) -> bool {
    Status::ALL.iter().any(|status| released_word(status.label()) == cell)
}
