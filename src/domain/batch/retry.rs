//! Another attempt at records from any number of batches.

use std::sync::Arc;

use super::messages::{Event, Order};
use crate::domain::history::ledger::Ledger;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{BatchId, Record};

#[derive(Debug, PartialEq, Eq)]
pub struct Retry {
    pub orders: Vec<(BatchId, Order)>,
    /// How many Unknown changes might mail someone twice. The admin must confirm these.
    pub may_repeat_mail: usize,
    /// How many changes are left out because a later batch has dealt with them.
    pub overtaken: usize,
}

impl Retry {
    /// `wanted` must be in id order.
    pub fn new(wanted: &[Arc<Record>], ledger: &Ledger) -> Self {
        let ids: Vec<_> = wanted.iter().map(|record| record.id.clone()).collect();
        let repeatable = ledger.repeatable(&ids);
        // Records are read afresh, since a failed one may have become Unknown in another tab.
        let records: Vec<_> = repeatable.iter().filter_map(|id| ledger.get(id)).collect();
        let order = |records: &[&Arc<Record>]| {
            (
                records[0].batch().into(),
                Order::Repeat(records.iter().map(|record| record.id.clone()).collect()),
            )
        };
        let may_have_mailed = |record: &&&Arc<Record>| {
            record.status() == Status::Unknown && !record.step.is_removal()
        };
        Self {
            orders: records.chunk_by(|a, b| a.batch() == b.batch()).map(order).collect(),
            may_repeat_mail: records.iter().filter(may_have_mailed).count(),
            overtaken: wanted.len() - records.len(),
        }
    }
}

/// The last guard against sending twice, applied to every event on its way into a batch. It drops
/// from an order the changes that other batches have dealt with since the admin gave it.
pub fn checked_against_history(event: Event, batch: &str, ledger: &Ledger) -> Vec<Event> {
    let order = match event {
        Event::Order(Order::Repeat(ids)) => Order::Repeat(ledger.repeatable(&ids)),
        Event::Order(order) if order.sends() => order,
        other => return vec![other],
    };
    vec![Event::Overtaken(ledger.overtaken(batch)), Event::Order(order)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::batch::messages::Event;
    use crate::domain::samples::{ledger, settled};

    #[test]
    fn an_order_loses_what_another_batch_has_sent_since_it_was_given() {
        let later = settled("z", "ana@example.com", Status::Sent, 20);
        let check = |status, order| {
            let ledger = ledger([settled("a", "ana@example.com", status, 10), later.clone()]);
            checked_against_history(Event::Order(order), "a", &ledger)
        };
        let events = check(Status::Failed, Order::Repeat(vec!["a-00000".into()]));
        assert!(matches!(&events[1], Event::Order(Order::Repeat(ids)) if ids.is_empty()));
        let events = check(Status::Queued, Order::Resume);
        assert!(matches!(&events[0], Event::Overtaken(ids) if ids.len() == 1));
    }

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
