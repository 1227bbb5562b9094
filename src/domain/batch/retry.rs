//! Another attempt at records from any number of batches.

use std::sync::Arc;

use indexmap::IndexSet;

use super::messages::Command;
use crate::domain::access::person::Person;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{BatchId, Record, Task};
use crate::domain::history::step::StepKind;
use crate::domain::history::store::History;

#[derive(Debug, PartialEq, Eq)]
pub struct Retry {
    /// The records to try again, in id order.
    pub records: Vec<Arc<Record>>,
    /// How many changes are left out because another batch has dealt with them.
    pub superseded: usize,
}

impl Retry {
    /// `wanted` must be in id order.
    pub fn new(wanted: &[Arc<Record>], history: &History) -> Self {
        // Records are read afresh, since a failed one may have become Unknown in another tab.
        let current = wanted.iter().filter_map(|record| history.get(&record.id));
        let records: Vec<_> =
            current.filter(|record| history.may_repeat(record)).cloned().collect();
        Self { superseded: wanted.len() - records.len(), records }
    }

    /// Keeps only those losses that are among the `confirmed` tasks. An invitation that waits for a
    /// revocation goes with it.
    pub fn keep_confirmed(&mut self, confirmed: &[Task]) {
        let confirmed: IndexSet<_> = confirmed.iter().collect();
        let is_declined = |record: &Record| {
            record.step.reduces_access()
                && !confirmed.contains(&Person::of_record(record).task(record.step.clone()))
        };
        let kept_open = self
            .records
            .iter()
            .filter(|record| record.step.kind() == StepKind::Revocation && is_declined(record));
        let kept_open: IndexSet<_> = kept_open.map(|record| record.address.clone()).collect();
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

    pub fn commands(&self) -> Vec<(BatchId, Command)> {
        let command = |records: &[Arc<Record>]| {
            (
                records[0].batch().into(),
                Command::Repeat(records.iter().map(|record| record.id.clone()).collect()),
            )
        };
        self.records.chunk_by(|a, b| a.batch() == b.batch()).map(command).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::batch::machine::Batch;
    use crate::domain::batch::messages::Event;
    use crate::domain::batch::pace::Limits;
    use crate::domain::history::step::Step;
    use crate::domain::samples::{history_of, settled};

    #[test]
    fn after_a_stop_nothing_earlier_is_sent_whatever_the_order() {
        for status in
            [Status::Queued, Status::Waiting, Status::Failed, Status::Cancelled, Status::Unknown]
        {
            let earlier = settled("a", "ana@example.com", status, 10);
            let stop = Task::new(earlier.address.clone(), Step::Stop(earlier.step.target()));
            let stop = Record::queue("s", vec![stop], (*earlier.sender).clone(), 20).remove(0);
            let history = history_of([earlier.clone(), stop]);
            assert_eq!(
                history.superseded(&settled("z", "ana@example.com", Status::Failed, 30)).is_none(),
                !matches!(status, Status::Waiting | Status::Unknown)
            );

            for command in
                [Command::Resume, Command::Reconnect, Command::Repeat(vec![earlier.id.clone()])]
            {
                let mut batch = Batch::open(vec![earlier.clone()], 40);
                let work =
                    batch.turn(vec![Event::Command(command)], &history, &mut Limits::default(), 40);
                assert!(work.calls.is_empty(), "{status:?}");
                assert_eq!(work.save.len(), usize::from(status != Status::Unknown));
                assert!(
                    work.save.iter().all(|saved| !History::default().may_repeat(&saved.record))
                );
            }
        }
    }

    #[test]
    fn each_batch_gets_one_order_for_what_no_other_has_sent() {
        let wanted = [
            settled("a", "ana@example.com", Status::Failed, 10),
            settled("b", "ben@example.com", Status::Unknown, 10),
            settled("c", "cleo@example.com", Status::Failed, 10),
        ];
        let later = settled("d", "ana@example.com", Status::Sent, 20);
        let retry = Retry::new(&wanted, &history_of(wanted.iter().cloned().chain([later])));
        let command =
            |batch: &str| (batch.into(), Command::Repeat(vec![format!("{batch}-00000").into()]));
        assert_eq!(
            (retry.commands(), retry.may_repeat_mail(), retry.superseded),
            (vec![command("b"), command("c")], 1, 1)
        );
    }
}
