//! Changes that failed, as a list that can be corrected and sent. They were ready once, so they are
//! not read and doubted again.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::list::entry::{Entry, List, Written};
use crate::domain::list::identity::identify;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(from = "Vec<Written>", into = "Vec<Written>")]
pub struct FailedRows(pub Arc<List>);

impl FailedRows {
    /// An invitation to the organisation cannot be a row. The review adds it again if needed.
    pub fn can_hold(record: &Record) -> bool {
        record.address.is_known()
            && matches!(
                record.step,
                Step::RepositoryInvitation { .. }
                    | Step::GroupInvitation(_)
                    | Step::GroupAddition(_)
                    | Step::DirectGrant { .. }
            )
    }

    pub fn of(records: &[Arc<Record>]) -> Self {
        let written = |record: &Arc<Record>| Written {
            address: record.address.to_string(),
            repository: record.step.target().to_string(),
            permission: record.step.permission().map(|level| level.to_string()).unwrap_or_default(),
        };
        Vec::from_iter(records.iter().filter(|record| Self::can_hold(record)).map(written)).into()
    }
}

impl From<Vec<Written>> for FailedRows {
    fn from(rows: Vec<Written>) -> Self {
        let mut entries: Vec<_> =
            (1..).zip(rows).map(|(line, written)| Entry::new(line, written)).collect();
        identify(&mut entries);
        Self(Arc::new(List { entries, ..List::default() }))
    }
}

impl From<FailedRows> for Vec<Written> {
    fn from(FailedRows(list): FailedRows) -> Self {
        list.entries.iter().map(|entry| Written::clone(&entry.written)).collect()
    }
}
