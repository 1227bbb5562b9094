//! Bitbucket's 1,000 requests a rolling hour under `/2.0/repositories`, reads and writes alike.

use serde::{Deserialize, Serialize};

use super::minute::{LONGEST_CALL, TYPICAL_CALL};
use super::requested_wait::RequestedWait;
use crate::domain::Millis;

pub const HOURLY_LIMIT: usize = 1_000;
pub const HOUR: Millis = 3_600_000;
/// Bitbucket's hour begins when a request arrives, which can be a whole call after we sent it.
const COUNTS_FOR: Millis = HOUR + LONGEST_CALL;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct HourlyPace {
    /// When each recent request stops counting, earliest first.
    slots: Vec<Millis>,
    pub(super) held_until: RequestedWait,
    /// When the wait was last looked at, while there is one. Earlier releases ignore this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) seen_at: Option<Millis>,
}

impl HourlyPace {
    /// Counts one request, or gives the time at which it may go.
    pub fn reserve(&mut self, now: Millis) -> Result<(), Millis> {
        self.held_until.follow_clock(&mut self.seen_at, now);
        if let Some(until) = self.full_until(1, now).max(self.held_until.until(now)) {
            return Err(until);
        }
        self.slots.push(now + COUNTS_FOR);
        Ok(())
    }

    /// Returns when there will be room for `requests` more, or `None` if there is room now.
    pub fn full_until(&mut self, requests: usize, now: Millis) -> Option<Millis> {
        self.slots.retain(|&slot| slot > now);
        // Slots are capped, so that setting the clock back does not stall sending.
        self.slots.iter_mut().for_each(|slot| *slot = (now + COUNTS_FOR).min(*slot));
        let last_to_free = (self.slots.len() + requests).checked_sub(HOURLY_LIMIT + 1)?;
        self.slots.get(last_to_free).copied()
    }

    /// How many requests could be made now.
    pub fn room(&self, now: Millis) -> usize {
        HOURLY_LIMIT.saturating_sub(self.slots.iter().filter(|&&slot| slot > now).count())
    }

    /// Roughly how long `requests` more requests take, waits included.
    pub fn estimate(&self, requests: usize, now: Millis) -> Millis {
        let Some(last) = requests.checked_sub(1) else { return 0 };
        let (hours, place) = (last / HOURLY_LIMIT, last % HOURLY_LIMIT);
        let start = self.held_until.until(now).unwrap_or(now);
        let in_the_way = (self.slots.len() + place).checked_sub(HOURLY_LIMIT);
        let free = in_the_way.map_or(now, |slot| self.slots[slot].min(now + COUNTS_FOR));
        let ready = free.max(start + (place as Millis + 1) * TYPICAL_CALL);
        ready + hours as Millis * COUNTS_FOR - now
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A pool filled by one request a second from `start`.
    fn full_from(start: Millis) -> HourlyPace {
        let mut pace = HourlyPace::default();
        (0..1_000).for_each(|second| pace.reserve(start + second * 1_000).unwrap());
        pace
    }

    #[test]
    fn places_come_free_one_by_one_an_hour_after_they_were_taken() {
        let mut pace = full_from(0);
        assert_eq!(pace.reserve(HOUR), Err(COUNTS_FOR));
        assert_eq!(pace.full_until(3, HOUR), Some(COUNTS_FOR + 2_000));
        assert_eq!(pace.estimate(3, HOUR), LONGEST_CALL + 2_000);
        assert_eq!(pace.reserve(COUNTS_FOR), Ok(()));
        assert_eq!(pace.reserve(COUNTS_FOR), Err(COUNTS_FOR + 1_000));
    }

    #[test]
    fn a_hold_stops_reads_too() {
        let mut pace = HourlyPace::default();
        pace.held_until.extend(5_000, 0);
        assert_eq!((pace.reserve(0), pace.reserve(5_000)), (Err(5_000), Ok(())));
    }

    #[test]
    fn a_clock_set_back_costs_an_hour_at_most() {
        let mut pace = full_from(1_000_000_000);
        assert_eq!(pace.reserve(0), Err(COUNTS_FOR));
        assert_eq!(pace.reserve(COUNTS_FOR), Ok(()));
    }
}
