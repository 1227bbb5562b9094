//! A running batch's state. `commands`, `replies`, `backoff` and `dispatch` change it.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::messages::{Event, Halt, Progress, Senders, Wait, Work};
use super::pace::{Limits, Pool};
use super::queue::Queue;
use crate::domain::Millis;
use crate::domain::history::key::{ChangeKey, PersonKey};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::history::record::{Record, StoredRecord};
use crate::domain::history::step::StepKind;
use crate::domain::history::store::History;
use crate::domain::values::target::Target;

#[derive(Default)]
pub struct Batch {
    /// Records are sorted by id, so organisation invitations come before the grants that need them.
    pub(super) records: Vec<Arc<Record>>,
    pub(super) queues: Vec<Queue>,
    /// The index in `queues` of each record's queue.
    queue_of: Vec<usize>,
    /// The organisation invitations and revocations, which other changes of their person wait for.
    pub(super) first_steps: IndexMap<ChangeKey, usize>,
    /// The changes that give each person access, in a batch that also removes some.
    pub(super) gains: IndexMap<PersonKey, Vec<usize>>,
    /// Who makes the calls of each pool now. History names them, whoever began the batch.
    pub(super) senders: Option<Senders>,
    pub(super) in_flight: IndexMap<usize, IfUnsent>,
    pub(super) failures: ErrorCounts,
    pub(super) outage: Option<Wait>,
    /// The targets that took a request, and those that answered 401. Together they show whether the
    /// credentials are bad.
    pub(super) taken: IndexSet<Target>,
    pub(super) denied: IndexSet<Target>,
    pub(super) halt: Option<Halt>,
    /// The clock at the last turn, and the time that records get, which never goes back.
    last_turn: Millis,
    record_time: Millis,
    /// The indices of the records to save, each with its reply.
    pub(super) changed: IndexMap<usize, Option<String>>,
}

/// What becomes of a change in flight if its call ends without sending it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IfUnsent {
    TryAgain,
    StayQueued,
    Cancel,
}

/// Counts of consecutive failures. While one is above zero, the calls it concerns go one at a time.
#[derive(Default)]
pub struct ErrorCounts {
    pub outages: u32,
    pub unknown_calls: u32,
    minute_throttles: u32,
    hourly_throttles: u32,
}

impl ErrorCounts {
    pub fn throttles(&mut self, pool: Pool) -> &mut u32 {
        match pool {
            Pool::Minute => &mut self.minute_throttles,
            Pool::Hourly => &mut self.hourly_throttles,
        }
    }
}

impl Batch {
    /// Takes over stored records. The caller must be the only one running the batch, so a record
    /// still marked as sending was interrupted.
    pub fn open(records: Vec<Arc<Record>>, now: Millis) -> Self {
        let removes = records.iter().any(|record| record.step.kind() == StepKind::AccessRemoval);
        let mut batch = Self { records, ..Self::default() };
        for index in 0..batch.records.len() {
            batch.assign_queue(index);
            let record = &batch.records[index];
            if removes && !record.step.changes_access() {
                batch.gains.entry(record.person()).or_default().push(index);
            }
            if matches!(record.step.kind(), StepKind::OrganisationInvitation | StepKind::Revocation)
            {
                batch.first_steps.insert(record.key(), index);
            }
            if record.status() == Status::Sending {
                batch.set(index, Outcome::unknown(ErrorCause::Interrupted), now);
            }
        }
        batch
    }

    /// Has the next turn save every record, as that of a new batch must.
    pub fn mark_unsaved(&mut self) {
        self.changed.extend((0..self.records.len()).map(|index| (index, None)));
    }

    /// Applies `events`, and returns what the runner must do now. No call starts unless `history` allows it.
    pub fn turn(
        &mut self,
        events: Vec<Event>,
        history: &History,
        limits: &mut Limits,
        now: Millis,
    ) -> Work {
        limits.follow_clock(now);
        let set_back = std::mem::replace(&mut self.last_turn, now).saturating_sub(now);
        if let Some(outage) = &mut self.outage {
            outage.until = outage.until.saturating_sub(set_back);
        }
        self.record_time = history.next_time(now);
        events.into_iter().for_each(|event| self.apply(event, history, limits, now));
        self.cancel_superseded(history, now);
        self.work(limits, now)
    }

    fn apply(&mut self, event: Event, history: &History, limits: &mut Limits, now: Millis) {
        match event {
            Event::Command(command) => self.apply_command(command, history, now),
            Event::Connected(senders) => self.senders = Some(senders),
            Event::Answered(call, call_result) => {
                self.end_call(&call, limits, now);
                self.take_call_result(&call, call_result, limits, now);
            }
            Event::NotMade(call, halt) => {
                self.end_call(&call, limits, now);
                self.halt_for(halt);
                self.put_back(&call, now);
            }
        }
    }

    /// Cancels what history no longer allows. A stop also reaches what has failed or waits, so that it
    /// cannot be tried again even if the stop is deleted.
    fn cancel_superseded(&mut self, history: &History, now: Millis) {
        use Status::{Cancelled, Failed, Queued, Waiting};
        for index in
            self.records_where(&|own| matches!(own.status(), Queued | Waiting | Failed | Cancelled))
        {
            let record = &self.records[index];
            let Some(cause) = history.superseded(record) else { continue };
            let cancelled = Outcome::from(Cancelled).because(cause);
            if record.status() == Queued
                || cause == ErrorCause::AccessChanged && record.outcome != cancelled
            {
                self.set(index, cancelled, now);
            }
        }
    }

    fn work(&mut self, limits: &mut Limits, now: Millis) -> Work {
        let (calls, wait) = self.dispatch(limits, now);
        let changed = std::mem::take(&mut self.changed).into_iter();
        let save = changed
            .map(|(index, reply)| StoredRecord { record: self.records[index].clone(), reply });
        let progress = if self.due().next().is_none() && self.in_flight.is_empty() {
            Progress::Stopped(self.halt.clone())
        } else if self.halt.is_some() {
            Progress::Stopping
        } else {
            wait.map_or(Progress::Sending, Progress::Waiting)
        };
        Work { save: save.collect(), calls, progress }
    }

    pub(super) fn due(&self) -> impl Iterator<Item = usize> {
        self.queues.iter().flat_map(|queue| &queue.due).copied()
    }

    pub(super) fn queue_mut(&mut self, index: usize) -> &mut Queue {
        &mut self.queues[self.queue_of[index]]
    }

    /// Counts the calls in flight in `pool`, or in both pools for `None`.
    pub(super) fn calls_in_flight(&self, pool: Option<Pool>) -> usize {
        let queues =
            self.queues.iter().filter(|queue| pool.is_none_or(|pool| pool == queue.pool()));
        queues.map(|queue| queue.calls_in_flight).sum()
    }

    pub(super) fn records_where(&self, is_wanted: &dyn Fn(&Record) -> bool) -> Vec<usize> {
        (0..self.records.len()).filter(|&index| is_wanted(&self.records[index])).collect()
    }

    /// Gives a record a new outcome, takes it off the due list and marks it for saving.
    pub(super) fn set(&mut self, index: usize, outcome: Outcome, now: Millis) {
        self.queue_mut(index).due.remove(&index);
        Arc::make_mut(&mut self.records[index]).advance(outcome, now.max(self.record_time));
        self.changed.entry(index).or_default();
    }

    fn assign_queue(&mut self, index: usize) {
        let step = &self.records[index].step;
        let (kind, workspace) = (step.kind(), step.target().workspace().clone());
        let known =
            self.queues.iter().position(|queue| queue.kind == kind && queue.workspace == workspace);
        self.queue_of.push(known.unwrap_or(self.queues.len()));
        if known.is_none() {
            self.queues.push(Queue::new(kind, workspace));
        }
    }
}
