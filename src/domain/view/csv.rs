//! CSV that Excel opens safely and that the list reader takes back in.

use std::borrow::Cow;
use std::sync::Arc;

use super::outcome::Explain;
use super::person::person_of;
use crate::domain::Millis;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;

/// A spreadsheet runs a cell as a formula if it starts with one of these.
const FORMULA_STARTS: [char; 10] = ['=', '+', '-', '@', '\t', '\r', '＝', '＋', '－', '＠'];

pub fn records_csv(records: &[Arc<Record>], timestamp: impl Fn(Millis) -> String) -> String {
    let header =
        ["email", "repository", "permission", "kind", "outcome", "detail", "time", "sent_by"];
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
        ]
    };
    file(header, records.iter().map(row))
}

/// Someone without a known address is named here, since the export has no column for a name.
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

/// Begins with a byte-order mark, without which Excel misreads UTF-8. Every cell is quoted, so an
/// Excel that splits on semicolons cannot find a formula in the middle of one.
pub fn file<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    // The csv crate's writer is avoided because it adds a 15 kB float parser to the panel.
    let quoted = |cell: String| format!("\"{}\"", defuse(&cell).replace('"', "\"\""));
    let mut text = String::from('\u{feff}');
    for row in std::iter::once(header.map(str::to_owned)).chain(rows) {
        text += &row.map(quoted).join(",");
        text += "\r\n";
    }
    text
}

fn defuse(cell: &str) -> Cow<'_, str> {
    if cell.trim_start_matches(' ').starts_with(FORMULA_STARTS) {
        return format!("'{cell}").into();
    }
    cell.into()
}

/// The cell as it was before an export made it safe.
pub fn undefuse(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_runs_as_a_formula() {
        let rows = [["=1+1", " @SUM(A1)"], ["say \"hi\"", "Zoë"]].map(|row| row.map(str::to_owned));
        assert_eq!(
            file(["a", "b"], rows.into_iter()),
            "\u{feff}\"a\",\"b\"\r\n\"'=1+1\",\"' @SUM(A1)\"\r\n\"say \"\"hi\"\"\",\"Zoë\"\r\n"
        );
    }
}
