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

    /// An end more than `LONGEST_HOLD` ahead is ignored: it means that the clock was set back.
    pub fn until(self, now: Millis) -> Option<Millis> {
        Some(self.0).filter(|until| (now + 1..=now + LONGEST_HOLD).contains(until))
    }
}
