//! Another attempt at records from any number of batches.

use std::collections::HashSet;
use std::sync::Arc;

use super::messages::{Event, Order};
use crate::domain::Millis;
use crate::domain::access::person::Person;
use crate::domain::history::ledger::Ledger;
use crate::domain::history::outcome::{Cause, Outcome, Status};
use crate::domain::history::record::{BatchId, Record, Task};
use crate::domain::history::step::StepKind;

#[derive(Debug, PartialEq, Eq)]
pub struct Retry {
    /// The records to try again, in id order.
    pub records: Vec<Arc<Record>>,
    /// How many changes are left out because a later batch has dealt with them.
    pub overtaken: usize,
}

impl Retry {
    /// `wanted` must be in id order.
    pub fn new(wanted: &[Arc<Record>], ledger: &Ledger) -> Self {
        let ids: Vec<_> = wanted.iter().map(|record| record.id.clone()).collect();
        // Records are read afresh, since a failed one may have become Unknown in another tab.
        let records: Vec<_> =
            ledger.repeatable(&ids).iter().filter_map(|id| ledger.get(id)).cloned().collect();
        Self { overtaken: wanted.len() - records.len(), records }
    }

    /// Keeps only those losses that are among the `confirmed` tasks. An invitation that waits for a
    /// revocation goes with it.
    pub fn keep_confirmed(&mut self, confirmed: &[Task]) {
        let confirmed: HashSet<_> = confirmed.iter().collect();
        let is_declined = |record: &Record| {
            record.step.is_loss()
                && !confirmed.contains(&Person::of_record(record).task(record.step.clone()))
        };
        let kept_open = self
            .records
            .iter()
            .filter(|record| record.step.kind() == StepKind::Revocation && is_declined(record));
        let kept_open: HashSet<_> = kept_open.map(|record| record.address.clone()).collect();
        self.records.retain(|record| {
            !is_declined(record)
                && (record.step.kind() != StepKind::GroupInvitation
                    || !kept_open.contains(&record.address))
        });
    }

    /// How many Unknown changes might mail someone twice. The admin must confirm these.
    pub fn may_repeat_mail(&self) -> usize {
        let unknown = self.records.iter().filter(|record| record.status() == Status::Unknown);
        unknown.filter(|record| record.step.kind().is_invitation()).count()
    }

    pub fn orders(&self) -> Vec<(BatchId, Order)> {
        let order = |records: &[Arc<Record>]| {
            (
                records[0].batch().into(),
                Order::Repeat(records.iter().map(|record| record.id.clone()).collect()),
            )
        };
        self.records.chunk_by(|a, b| a.batch() == b.batch()).map(order).collect()
    }
}

/// Cancels those of a new batch's `records` that another tab began to make at the same moment.
/// `known` are the batches that history had when the admin approved this one.
pub fn give_way(records: &mut [Arc<Record>], known: &[BatchId], ledger: &Ledger, now: Millis) {
    let Some(own) = records.first().map(|record| record.batch().to_owned()) else { return };
    let known: HashSet<_> = known.iter().map(|batch| &**batch).chain([&*own]).collect();
    let key = |record: &Record| (record.key(), record.step.alters_access());
    let unseen = ledger.all().filter(|other| !known.contains(other.batch()));
    let rivals =
        unseen.filter(|other| !matches!(other.status(), Status::Failed | Status::Cancelled));
    let taken: HashSet<_> = rivals.map(|rival| key(rival)).collect();
    for record in records.iter_mut().filter(|_| !taken.is_empty()) {
        if record.status() == Status::Queued && taken.contains(&key(record)) {
            Arc::make_mut(record)
                .advance(Outcome::from(Status::Cancelled).because(Cause::Overtaken), now);
        }
    }
}

/// The last never-twice filter, which a batch's events pass at every turn. History may have changed
/// since the admin gave an order, so the batch loses what others have dealt with or stopped.
pub fn checked_against_history(events: Vec<Event>, batch: &str, ledger: &Ledger) -> Vec<Event> {
    let mut checked = Vec::new();
    for event in events {
        if matches!(&event, Event::Order(order) if order.sends()) {
            checked.push(Event::Overtaken(ledger.overtaken(batch)));
        }
        checked.push(match event {
            Event::Order(Order::Repeat(ids)) => {
                Event::Order(Order::Repeat(ledger.repeatable(&ids)))
            }
            other => other,
        });
    }
    // This comes last, so that it also catches a change that an earlier event puts back in the queue.
    checked.push(Event::Stopped(ledger.stopped(batch)));
    checked
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::batch::machine::Batch;
    use crate::domain::batch::messages::{Commands, Event};
    use crate::domain::batch::pace::Limits;
    use crate::domain::history::step::Step;
    use crate::domain::samples::{ledger, settled};

    #[test]
    fn an_order_loses_what_another_batch_has_sent_since_it_was_given() {
        let later = settled("z", "ana@example.com", Status::Sent, 20);
        let check = |status, order| {
            let ledger = ledger([settled("a", "ana@example.com", status, 10), later.clone()]);
            checked_against_history(vec![Event::Order(order)], "a", &ledger)
        };
        let events = check(Status::Failed, Order::Repeat(vec!["a-00000".into()]));
        assert!(matches!(&events[1], Event::Order(Order::Repeat(ids)) if ids.is_empty()));
        let events = check(Status::Queued, Order::Resume);
        assert!(matches!(&events[0], Event::Overtaken(ids) if ids.len() == 1));
    }

    #[test]
    fn after_a_stop_nothing_earlier_is_sent_whatever_the_order() {
        for status in
            [Status::Queued, Status::Waiting, Status::Failed, Status::Cancelled, Status::Unknown]
        {
            let earlier = settled("a", "ana@example.com", status, 10);
            let stop = Task::new(earlier.address.clone(), Step::Stop(earlier.step.target()));
            let stop = Record::queue("s", vec![stop], (*earlier.sender).clone(), 20).remove(0);
            let ledger = ledger([
                earlier.clone(),
                stop,
                settled("z", "ana@example.com", Status::Failed, 30),
            ]);
            assert_eq!(Vec::from_iter(ledger.batches_stopped_by("s")), ["a".into()]);
            assert_eq!(
                ledger.repeatable(&["z-00000".into()]).len(),
                1,
                "a later change is not stopped"
            );

            for order in [Order::Resume, Order::Reconnect, Order::Repeat(vec![earlier.id.clone()])]
            {
                let (mut batch, limits) =
                    (Batch::open(vec![earlier.clone()], 40), &mut Limits::default());
                for event in checked_against_history(vec![Event::Order(order)], "a", &ledger) {
                    batch.apply(event, limits, 40);
                }
                let Commands { calls, save, .. } = batch.commands(limits, 40);
                assert!(calls.is_empty(), "{status:?}");
                let without_the_stop =
                    crate::domain::samples::ledger(save.into_iter().map(|saved| saved.record));
                assert_eq!(without_the_stop.repeatable(std::slice::from_ref(&earlier.id)), []);
            }
        }
    }

    #[test]
    fn of_two_batches_begun_at_once_the_second_gives_way_for_good() {
        let first = settled("a", "ana@example.com", Status::Queued, 10);
        let second = || {
            ["ana", "ben"]
                .map(|name| settled(name, &format!("{name}@example.com"), Status::Queued, 20))
        };
        let (mut records, history) = (second(), ledger([first.clone()]));
        give_way(&mut records, &[], &history, 30);
        assert_eq!(
            records.each_ref().map(|record| record.status()),
            [Status::Cancelled, Status::Queued]
        );
        assert_eq!(ledger([first, records[0].clone()]).repeatable(&[records[0].id.clone()]), []);

        let mut records = second();
        give_way(&mut records, &["a".into()], &history, 30);
        assert_eq!(records, second(), "the admin has seen the first, and chose to send again");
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
            (retry.orders(), retry.may_repeat_mail(), retry.overtaken),
            (vec![order("b"), order("c")], 1, 1)
        );
    }
}
