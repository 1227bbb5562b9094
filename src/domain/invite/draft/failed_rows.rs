//! Changes that failed, as a list that can be corrected and sent.

use std::fmt::Write;
use std::sync::Arc;

use crate::domain::history::record::Record;
use crate::domain::history::step::Step;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FailedRows {
    /// A table with a row for each record.
    pub text: String,
    /// Why the changes failed, with a line for each cause.
    pub reasons: Vec<String>,
}

impl FailedRows {
    /// An invitation to the organisation cannot be a row. The review adds it again if needed.
    pub fn can_hold(record: &Record) -> bool {
        matches!(
            record.step,
            Step::RepositoryInvitation { .. } | Step::GroupInvitation(_) | Step::DirectGrant { .. }
        )
    }

    pub fn of(records: &[Arc<Record>], reasons: Vec<String>) -> Self {
        let mut text = String::from("email,repository,permission\n");
        for record in records.iter().filter(|record| Self::can_hold(record)) {
            let permission = record.step.permission().map_or("", |level| level.as_str());
            let _ = writeln!(text, "{},{},{permission}", record.address, record.step.target());
        }
        Self { text, reasons }
    }
}
