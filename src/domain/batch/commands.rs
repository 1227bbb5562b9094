//! What each command does to a batch.

use std::sync::Arc;

use super::machine::{Batch, IfUnsent};
use super::messages::{Command, Halt};
use super::queue::Queue;
use crate::domain::Millis;
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::history::record::Record;
use crate::domain::history::step::{Organisation, Step};
use crate::domain::history::store::History;

impl Batch {
    pub(super) fn apply_command(&mut self, command: Command, history: &History, now: Millis) {
        match command {
            Command::Resume => self.resume(|_| false, now),
            Command::Reconnect => self.resume(ErrorCause::is_about_credentials, now),
            Command::Repeat(ids) => {
                let found = ids.iter().filter_map(|id| {
                    self.records.binary_search_by(|record| record.id.cmp(id)).ok()
                });
                self.make_due(
                    found.filter(|&index| history.may_repeat(&self.records[index])).collect(),
                    now,
                );
            }
            Command::Unblock(cause) => {
                self.make_due(
                    self.records_where(&|record| record.blocked_by() == Some(cause)),
                    now,
                );
            }
            Command::CancelBlocked(cause) => {
                for index in self.records_where(&|record| record.blocked_by() == Some(cause)) {
                    let refusal = self.records[index].outcome.clone();
                    self.set(index, Outcome { status: Status::Cancelled, ..refusal }, now);
                }
            }
            Command::CorrectOrganisation(organisation) => self.correct(&organisation),
            Command::Pause => self.stop(Halt::Paused),
            Command::Cancel => {
                self.stop(Halt::Cancelled);
                self.redirect_in_flight(IfUnsent::Cancel);
                for index in self.records_where(&|record| record.status() == Status::Queued) {
                    self.set(index, Status::Cancelled.into(), now);
                }
            }
            Command::Disconnect => self.stop(Halt::Disconnected),
            Command::Inspect => {}
        }
    }

    /// Stops the batch, unless it has halted already: the admin's pause or cancel must stand.
    pub(super) fn halt_for(&mut self, halt: Halt) {
        if self.halt.is_none() {
            self.stop(halt);
        }
    }

    /// Lets calls in flight finish, since aborting one would make its outcome unknown.
    fn stop(&mut self, halt: Halt) {
        self.halt = Some(halt);
        self.queues.iter_mut().for_each(|queue| queue.due.clear());
        self.redirect_in_flight(IfUnsent::StayQueued);
    }

    fn resume(&mut self, unblocks: fn(ErrorCause) -> bool, now: Millis) {
        let is_wanted = |record: &Record| {
            record.status() == Status::Queued && record.blocked_by().is_none_or(unblocks)
        };
        self.make_due(self.records_where(&is_wanted), now);
        self.redirect_in_flight(IfUnsent::TryAgain);
    }

    fn make_due(&mut self, indices: Vec<usize>, now: Millis) {
        self.halt = None;
        self.queues.iter_mut().for_each(Queue::forget_evidence);
        let queued = Outcome::from(Status::Queued);
        for index in indices {
            if self.records[index].outcome != queued {
                self.set(index, queued.clone(), now);
            }
            self.queue_mut(index).due.insert(index);
        }
    }

    fn redirect_in_flight(&mut self, fate: IfUnsent) {
        let undecided = self.in_flight.values_mut().filter(|before| **before != IfUnsent::Cancel);
        undecided.for_each(|before| *before = fate);
    }

    /// Corrects unsent invitations only. One that may have been sent keeps its organisation.
    fn correct(&mut self, organisation: &Organisation) {
        let step = Step::OrganisationInvitation(organisation.clone());
        let is_unsent = |record: &Record| {
            record.step.target() == step.target()
                && matches!(record.status(), Status::Queued | Status::Failed | Status::Cancelled)
        };
        for index in self.records_where(&is_unsent) {
            let record = Arc::make_mut(&mut self.records[index]);
            record.step = step.clone();
            record.updated_at = record.updated_at.saturating_add(1);
            self.changed.entry(index).or_default();
        }
    }
}
