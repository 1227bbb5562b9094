//! Keeps requests within Bitbucket's two limits. Each has one pool, shared by every batch and tab.

mod hourly;
mod limits;
mod minute;
mod requested_wait;

pub use self::hourly::HourlyPace;
pub use self::limits::{Limits, Pool, REQUESTS_PER_GRANT, Workload};
pub use self::minute::{LONGEST_CALL, MinutePace, MinuteSlot};
#[cfg(test)]
pub use self::{hourly::HOUR, hourly::HOURLY_LIMIT, minute::MINUTE, minute::MINUTE_LIMIT};
