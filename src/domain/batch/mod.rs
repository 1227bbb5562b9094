//! The state machine that sends each row once. It takes an event and the time, and returns
//! commands for the runner to perform.
//!
//! ```text
//!              ┌── 429, never reached, credentials expired ──┐
//!              ▼                                             │
//!   new ──▶ Queued ──────── saved first, then sent ──────▶ Sending ──▶ Sent, Granted, Already…
//!            │  ▲                                            │
//!     cancel │  └─ only when asked ─┬─ Failed, Waiting ◀─────┤ refused
//!            ▼                      ├─ Unknown ◀─────────────┘ reply lost, or crash
//!        Cancelled ─────────────────┘
//! ```

mod messages;
mod replies;
#[cfg(test)]
mod simulation;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::Arc;

pub use self::messages::*;
use super::Millis;
use super::outcome::{Cause, Outcome, Status};
use super::pace::Pace;
use super::record::{Record, StoredRecord};
use super::step::Step;
use super::target::{Pair, Target};

/// A browser opens six connections to a host over HTTP/1.1. One stays free for look-ups and reloads.
pub const CALLS_AT_ONCE: usize = 5;
pub const ENROLMENTS_PER_CALL: usize = 25;

pub struct Batch {
    /// Sorted by id, which puts organisation invitations before the grants that follow them.
    rows: Vec<Arc<Record>>,
    /// The queued rows that the admin wants sent now.
    due: BTreeSet<usize>,
    in_flight: BTreeMap<usize, IfUnsent>,
    calls_in_flight: usize,
    enrolment_of: HashMap<Pair, usize>,
    /// While there are any, calls go one at a time.
    consecutive_failures: u32,
    outage: Option<Wait>,
    /// Targets that took a request, and targets that answered 401: evidence about the credentials.
    accepted: HashSet<Target>,
    denied: HashSet<Target>,
    halt: Option<Halt>,
    changed: BTreeMap<usize, Option<String>>,
}

/// What becomes of a row in flight if it comes back without having been sent.
#[derive(Clone, Copy, PartialEq, Eq)]
enum IfUnsent {
    TryAgain,
    StayQueued,
    Cancel,
}

impl Batch {
    /// Takes over stored rows. Whoever calls this must be the only one running the batch, so a row
    /// still marked as sending was cut off.
    pub fn open(rows: Vec<Arc<Record>>, now: Millis) -> Self {
        let enrolments = rows.iter().enumerate().filter(|(_, row)| is_enrolment(row));
        let mut batch = Self {
            enrolment_of: enrolments.map(|(index, row)| (row.pair(), index)).collect(),
            rows,
            due: BTreeSet::new(),
            in_flight: BTreeMap::new(),
            calls_in_flight: 0,
            consecutive_failures: 0,
            outage: None,
            accepted: HashSet::new(),
            denied: HashSet::new(),
            halt: None,
            changed: BTreeMap::new(),
        };
        for index in batch.rows_in(Status::Sending) {
            batch.set(index, Outcome::unknown(Cause::Interrupted), now);
        }
        batch
    }

    pub fn handle(&mut self, event: Event, pace: &mut Pace, now: Millis) -> Commands {
        match event {
            Event::Order(order) => self.apply_order(order, now),
            Event::Answered(call, verdict) => self.take_verdict(&call, verdict, pace, now),
            Event::Tick => {}
        }
        let (calls, wait) = self.dispatch(pace, now);
        let changed = std::mem::take(&mut self.changed).into_iter();
        let save =
            changed.map(|(index, reply)| StoredRecord { record: self.rows[index].clone(), reply });
        let progress = if self.due.is_empty() && self.in_flight.is_empty() {
            Progress::Stopped(self.halt.clone())
        } else if self.halt.is_some() {
            Progress::Stopping
        } else {
            wait.map_or(Progress::Sending, Progress::Waiting)
        };
        Commands { save: save.collect(), calls, progress }
    }

    fn apply_order(&mut self, order: Order, now: Millis) {
        match order {
            Order::Resume => {
                self.halt = None;
                self.due.extend(self.rows_in(Status::Queued));
                self.redirect_in_flight(IfUnsent::TryAgain);
            }
            Order::Repeat(ids) => {
                self.halt = None;
                for id in ids {
                    let found = self.rows.binary_search_by(|row| row.id.cmp(&id)).ok();
                    if let Some(index) = found.filter(|&it| self.rows[it].status().can_repeat()) {
                        self.set(index, Status::Queued.into(), now);
                        self.due.insert(index);
                    }
                }
            }
            Order::Pause => self.stop(Halt::Paused),
            Order::Cancel => {
                self.stop(Halt::Cancelled);
                self.redirect_in_flight(IfUnsent::Cancel);
                for index in self.rows_in(Status::Queued) {
                    self.set(index, Status::Cancelled.into(), now);
                }
            }
            Order::Disconnect => self.stop(Halt::Disconnected),
            Order::Inspect => {}
        }
    }

    /// Lets calls in flight finish, since aborting one would make its outcome unknown.
    fn stop(&mut self, halt: Halt) {
        self.halt = Some(halt);
        self.due.clear();
        self.redirect_in_flight(IfUnsent::StayQueued);
    }

    fn redirect_in_flight(&mut self, fate: IfUnsent) {
        let undecided = self.in_flight.values_mut().filter(|it| **it != IfUnsent::Cancel);
        undecided.for_each(|it| *it = fate);
    }

    fn dispatch(&mut self, pace: &mut Pace, now: Millis) -> (Vec<Call>, Option<Wait>) {
        let mut calls = Vec::new();
        let room = if self.consecutive_failures == 0 { CALLS_AT_ONCE } else { 1 };
        while let Some(rows) = self.next_rows(now) {
            if let Some(until) = pace.held_until(now) {
                return (calls, Some(Wait { until, reason: WaitReason::Throttled }));
            }
            if let Some(outage) = self.outage.clone().filter(|outage| outage.until > now) {
                return (calls, Some(outage));
            }
            if self.calls_in_flight >= room {
                break;
            }
            let slot = match pace.reserve(now) {
                Ok(slot) => slot,
                Err(until) => return (calls, Some(Wait { until, reason: WaitReason::Pace })),
            };
            for &index in &rows {
                self.due.remove(&index);
                self.in_flight.insert(index, IfUnsent::TryAgain);
                self.set(index, Status::Sending.into(), now);
            }
            self.calls_in_flight += 1;
            let records = rows.iter().map(|&index| self.rows[index].clone()).collect();
            calls.push(Call { records, rows, slot });
        }
        (calls, None)
    }

    /// The rows of the next call. Grants wait for the organisation invitations ahead of them.
    fn next_rows(&mut self, now: Millis) -> Option<Vec<usize>> {
        loop {
            let index = *self.due.first()?;
            let row = &self.rows[index];
            if is_enrolment(row) {
                let alike = self.due.iter().take_while(|&&it| self.rows[it].step == row.step);
                return Some(alike.take(ENROLMENTS_PER_CALL).copied().collect());
            }
            let Some(enrolment) = self.enrolment_before(row) else { return Some(vec![index]) };
            match enrolment.status() {
                Status::Sending => return None,
                Status::Sent | Status::Unknown => {
                    let account_id = row.account_id.clone().or(enrolment.account_id.clone());
                    Arc::make_mut(&mut self.rows[index]).account_id = account_id;
                    return Some(vec![index]);
                }
                _ => {
                    self.due.remove(&index);
                    self.set(index, Outcome::failed(Cause::NotInOrganisation), now);
                }
            }
        }
    }

    fn enrolment_before(&self, row: &Record) -> Option<&Record> {
        let Step::DirectGrant { repository, newcomer: true, .. } = &row.step else { return None };
        let pair = (row.address.clone(), Target::Organisation(repository.workspace.clone()));
        self.enrolment_of.get(&pair).map(|&index| &*self.rows[index])
    }

    fn rows_in(&self, status: Status) -> Vec<usize> {
        (0..self.rows.len()).filter(|&index| self.rows[index].status() == status).collect()
    }

    fn set(&mut self, index: usize, outcome: Outcome, now: Millis) {
        Arc::make_mut(&mut self.rows[index]).advance(outcome, now);
        self.changed.entry(index).or_default();
    }
}

fn is_enrolment(row: &Record) -> bool {
    matches!(row.step, Step::OrganisationInvitation(_))
}
