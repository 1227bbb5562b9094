//! Bitbucket's 100 invitations a minute. Tabs running the first release share this pool, so its
//! stored form is fixed.
//!
//! Bitbucket counts a request when it arrives, which is some time between our sending it and our
//! getting the reply. Counting from the reply is therefore always safe.

use serde::{Deserialize, Serialize};

use super::requested_wait::RequestedWait;
use crate::domain::Millis;
use crate::domain::values::sort::sort_by;

pub const MINUTE_LIMIT: usize = 100;
pub const MINUTE: Millis = 60_000;
/// After this long the panel stops waiting for a reply.
pub const LONGEST_CALL: Millis = 75_000;
/// The time from one request to the next when several are under way.
pub const TYPICAL_CALL: Millis = 50;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct MinutePace {
    /// When each recent request stops counting.
    slots: Vec<Millis>,
    pub(super) held_until: RequestedWait,
    /// When the wait was last looked at, while there is one. Earlier releases ignore this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) seen_at: Option<Millis>,
}

/// A request's place in the window, to be handed back with its reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MinuteSlot(Millis);

impl MinutePace {
    /// Takes a place in the window, or says when one comes free.
    pub fn reserve(&mut self, now: Millis) -> Result<MinuteSlot, Millis> {
        let latest = now + LONGEST_CALL + MINUTE;
        self.slots.retain(|&slot| slot >= now);
        // Slots are capped, so that setting the clock back does not stall sending.
        self.slots.iter_mut().for_each(|slot| *slot = latest.min(*slot));
        match self.slots.iter().min() {
            Some(first) if self.slots.len() >= MINUTE_LIMIT => Err(first + 1),
            _ => {
                self.slots.push(latest);
                Ok(MinuteSlot(latest))
            }
        }
    }

    pub fn answered(&mut self, slot: MinuteSlot, now: Millis) {
        match self.slots.iter_mut().find(|reserved| **reserved == slot.0) {
            Some(reserved) => *reserved = now + MINUTE,
            None => self.slots.push(now + MINUTE),
        }
    }

    /// Roughly how long `calls` more requests take, waits included.
    pub fn estimate(&self, calls: usize, now: Millis) -> Millis {
        let Some(last) = calls.checked_sub(1) else { return 0 };
        let start = self.held_until.until(now).unwrap_or(now);
        let mut free: Vec<_> = self.slots.iter().map(|&slot| slot.min(now + MINUTE)).collect();
        free.resize(free.len().max(MINUTE_LIMIT), 0);
        sort_by(&mut free, Ord::cmp);
        let (windows, place) = (last / MINUTE_LIMIT, last % MINUTE_LIMIT);
        let ready = free[place].max(start + (place as Millis + 1) * TYPICAL_CALL);
        ready + windows as Millis * MINUTE - now
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn full_at(now: Millis) -> MinutePace {
        let mut pace = MinutePace::default();
        for _ in 0..MINUTE_LIMIT {
            let slot = pace.reserve(now).unwrap();
            pace.answered(slot, now + 200);
        }
        pace
    }

    #[test]
    fn a_hundred_go_at_once_and_the_next_a_minute_after_the_first_reply() {
        let mut pace = full_at(1_000);
        assert_eq!(pace.reserve(5_000), Err(61_201));
        assert!(pace.reserve(61_201).is_ok());
    }

    #[test]
    fn the_stored_form_is_that_of_the_first_release() {
        let stored = r#"{"slots":[61200],"held_until":9000}"#;
        let pace: MinutePace = serde_json::from_str(stored).unwrap();
        assert_eq!(pace.held_until.until(0), Some(9_000));
        assert_eq!(serde_json::to_string(&pace).unwrap(), stored);
    }

    #[test]
    fn a_clock_set_back_costs_minutes_at_most() {
        let mut pace = full_at(1_000_000_000);
        assert_eq!(pace.reserve(0), Err(LONGEST_CALL + MINUTE + 1));
    }

    #[test]
    fn the_estimate_counts_windows_and_holds() {
        let mut pace = MinutePace::default();
        assert_eq!([0, 40, 300].map(|calls| pace.estimate(calls, 0)), [0, 2_000, 125_000]);
        assert_eq!(full_at(0).estimate(1, 10_000), 50_200);
        pace.held_until.extend(3_600_000, 0);
        assert_eq!(pace.estimate(40, 0), 3_602_000);
    }
}
