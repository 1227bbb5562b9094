//! Another attempt at records from any number of batches.

use std::sync::Arc;

use super::messages::Order;
use crate::domain::ledger::Ledger;
use crate::domain::outcome::Status;
use crate::domain::record::{BatchId, Record};

#[derive(Debug, PartialEq, Eq)]
pub struct Retry {
    pub orders: Vec<(BatchId, Order)>,
    /// Unknown rows, which the admin must confirm. Removing twice does no harm.
    pub may_repeat_mail: usize,
    /// Left out, because a later batch has dealt with them.
    pub overtaken: usize,
}

impl Retry {
    /// `records` must be in id order.
    pub fn new(records: &[Arc<Record>], ledger: &Ledger) -> Self {
        let ids: Vec<_> = records.iter().map(|record| record.id.clone()).collect();
        let repeatable = ledger.repeatable(&ids);
        // As they are now: a failed row may have become unknown in another tab.
        let rows: Vec<_> = repeatable.iter().filter_map(|id| ledger.get(id)).collect();
        let order = |rows: &[&Arc<Record>]| {
            (rows[0].batch().into(), Order::Repeat(rows.iter().map(|row| row.id.clone()).collect()))
        };
        let may_have_mailed =
            |row: &&&Arc<Record>| row.status() == Status::Unknown && !row.step.is_removal();
        Self {
            orders: rows.chunk_by(|a, b| a.batch() == b.batch()).map(order).collect(),
            may_repeat_mail: rows.iter().filter(may_have_mailed).count(),
            overtaken: records.len() - rows.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::samples::{ledger, settled};

    #[test]
    fn each_batch_gets_one_order_for_what_no_other_has_sent() {
        let wanted = [
            settled("a", "ana@example.com", Status::Failed, 10),
            settled("b", "ben@example.com", Status::Unknown, 10),
            settled("c", "cleo@example.com", Status::Failed, 10),
        ];
        let later = settled("d", "ana@example.com", Status::Sent, 20);
        let retry = Retry::new(&wanted, &ledger(wanted.iter().cloned().chain([later])));
        let order =
            |batch: &str| (batch.into(), Order::Repeat(vec![format!("{batch}-00000").into()]));
        assert_eq!(
            retry,
            Retry { orders: vec![order("b"), order("c")], may_repeat_mail: 1, overtaken: 1 }
        );
    }
}
