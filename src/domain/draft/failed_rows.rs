//! Rows that failed, as a list that can be corrected and sent.

use std::fmt::Write;
use std::sync::Arc;

use crate::domain::record::Record;
use crate::domain::step::Step;

const REASON_LIMIT: usize = 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FailedRows {
    /// A table with a row for each record.
    pub text: String,
    /// Why the first of them failed.
    pub reasons: Vec<String>,
}

impl FailedRows {
    /// An invitation to an organisation is no row of a list: the review adds it again if needed.
    pub fn can_hold(record: &Record) -> bool {
        matches!(
            record.step,
            Step::RepositoryInvitation { .. } | Step::GroupInvitation(_) | Step::DirectGrant { .. }
        )
    }

    pub fn of(records: &[Arc<Record>]) -> Self {
        let mut rows = Self { text: "email,repository,permission\n".into(), reasons: Vec::new() };
        for record in records.iter().filter(|record| Self::can_hold(record)) {
            let (address, target) = (&record.address, record.step.target());
            let permission = record.step.permission().map_or("", |level| level.as_str());
            let _ = writeln!(rows.text, "{address},{target},{permission}");
            if rows.reasons.len() < REASON_LIMIT {
                let why = record.explain().happened;
                rows.reasons.push(format!("{address} to {}: {why}", target.label()));
            }
        }
        rows
    }
}
