//! A wait that Bitbucket has asked for.

use serde::{Deserialize, Serialize};

use crate::domain::Millis;

const LONGEST_HOLD: Millis = 24 * 3_600_000;

/// A wait is stored as the time at which it ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RequestedWait(Millis);

impl RequestedWait {
    pub fn extend(&mut self, wait: Millis, now: Millis) {
        self.0 = self.until(now).unwrap_or(0).max(now + wait.min(LONGEST_HOLD));
    }

    /// Moves the end back with a clock that was set back since `seen_at`, so that the wait grows no longer.
    pub fn follow_clock(&mut self, seen_at: &mut Option<Millis>, now: Millis) {
        let set_back = seen_at.map_or(0, |seen_at| seen_at.saturating_sub(now));
        let end = self.0.saturating_sub(set_back);
        (self.0, *seen_at) = if end > now { (end, Some(now)) } else { (0, None) };
    }

    /// An end more than `LONGEST_HOLD` ahead is ignored: an earlier release stored it, and the clock was set back.
    pub fn until(self, now: Millis) -> Option<Millis> {
        Some(self.0).filter(|until| (now + 1..=now + LONGEST_HOLD).contains(until))
    }
}
