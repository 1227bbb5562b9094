//! How a batch slows down after a 429, an outage or calls with no trustworthy answer.

use super::machine::Batch;
use super::messages::{Halt, Wait, WaitReason};
use super::pace::{Limits, Pool};
use crate::domain::Millis;
use crate::domain::history::outcome::Outcome;

/// The first wait and the longest wait. The wait doubles with each failure.
type Backoff = (Millis, Millis);
const THROTTLE_BACKOFF: Backoff = (5_000, 300_000);
const OUTAGE_BACKOFF: Backoff = (1_000, 15_000);
const UNKNOWN_BACKOFF: Backoff = (5_000, 300_000);
const SHORTEST_WAIT: Millis = 1_000;

/// A batch waits between calls after this many consecutive calls end as Unknown.
const UNKNOWN_CALLS_TO_WAIT: u32 = 3;
/// A batch halts after this many, since the admin must check each unknown change by hand.
pub const UNKNOWN_CALLS_TO_HALT: u32 = 10;

impl Batch {
    /// Only an answer to a call that went alone, after the wait, shows that a failure is over.
    pub(super) fn note_answer(&mut self, pool: Pool, limits: &Limits, now: Millis) {
        self.failures.unknown_calls = 0;
        if self.calls_in_flight(None) == 0 && !self.is_in_outage(now) {
            self.failures.outages = 0;
        }
        if self.calls_in_flight(Some(pool)) == 0 && limits.held_until(pool, now).is_none() {
            *self.failures.throttles(pool) = 0;
        }
    }

    pub(super) fn note_unknown(&mut self, outcome: &Outcome, now: Millis) {
        self.failures.unknown_calls += 1;
        if self.failures.unknown_calls >= UNKNOWN_CALLS_TO_HALT {
            self.halt_for(Halt::Unanswered(outcome.clone()));
        } else if self.failures.unknown_calls >= UNKNOWN_CALLS_TO_WAIT {
            self.back_off(UNKNOWN_BACKOFF, WaitReason::Unanswered(outcome.clone()), now);
        }
    }

    pub(super) fn note_unavailable(
        &mut self,
        pool: Pool,
        outcome: &Outcome,
        wait: Millis,
        limits: &mut Limits,
        now: Millis,
    ) {
        // The wait is also stored in the shared pool, so that other batches and a reload obey it.
        limits.hold(pool, wait.max(SHORTEST_WAIT), now);
        let until = limits.held_until(pool, now).unwrap_or(now);
        self.begin_outage(until, WaitReason::Unanswered(outcome.clone()), now);
        self.note_unknown(outcome, now);
    }

    pub(super) fn note_unreached(&mut self, outcome: Outcome, now: Millis) {
        self.back_off(OUTAGE_BACKOFF, WaitReason::Outage(outcome), now);
    }

    pub(super) fn note_throttle(
        &mut self,
        pool: Pool,
        wait: Option<Millis>,
        limits: &mut Limits,
        now: Millis,
    ) {
        // Our own hourly count refused the request, and `dispatch` already waits for that.
        if pool == Pool::Hourly && limits.hourly.full_until(1, now).is_some() {
            return;
        }
        let throttles = self.failures.throttles(pool);
        // Calls that were in flight together count as one failure.
        *throttles += u32::from(limits.held_until(pool, now).is_none());
        let wait = wait.unwrap_or(backoff(THROTTLE_BACKOFF, *throttles));
        limits.hold(pool, wait.max(SHORTEST_WAIT), now);
    }

    fn back_off(&mut self, waits: Backoff, reason: WaitReason, now: Millis) {
        let outages = self.failures.outages + u32::from(!self.is_in_outage(now));
        self.begin_outage(now + backoff(waits, outages), reason, now);
    }

    /// Calls that were in flight together count as one failure, and the longest wait applies.
    fn begin_outage(&mut self, until: Millis, reason: WaitReason, now: Millis) {
        self.failures.outages += u32::from(!self.is_in_outage(now));
        if self.outage.as_ref().is_none_or(|outage| outage.until <= until) {
            self.outage = Some(Wait { until, reason });
        }
    }

    fn is_in_outage(&self, now: Millis) -> bool {
        self.outage.as_ref().is_some_and(|outage| outage.until > now)
    }
}

fn backoff((first, longest): Backoff, failures: u32) -> Millis {
    longest.min(first << (failures.clamp(1, 16) - 1))
}
