//! The rules of inviting people. No I/O, no clock, no signals: time comes in as an argument.
//!
//! Each folder uses only those above it:
//!
//! | Folder | Holds |
//! |---|---|
//! | [`values`] | addresses, repositories, targets and permissions |
//! | [`list`] | the rows that the admin brings |
//! | [`history`] | records of what was sent, with their outcomes |
//! | [`access`] | who has what on Bitbucket; joining; removing access |
//! | [`invite`] | the draft, its plan and its review |
//! | [`batch`] | the machine that performs each step once, and its pace |

pub mod access;
pub mod batch;
pub mod history;
pub mod invite;
pub mod list;
pub mod values;

#[cfg(test)]
pub mod samples;

/// A time since the Unix epoch, or a duration, in milliseconds.
pub type Millis = u64;

/// The end of the year 9999. A later time in a file is taken for a fault.
pub const LATEST_TIME: Millis = 253_402_300_799_000;

/// The most invitations that one batch may hold.
pub const BATCH_LIMIT: usize = 10_000;

/// The most addresses that one invitation to an organisation may name.
pub const NEWCOMERS_PER_CALL: usize = 25;
