//! The rules of inviting people. No I/O, no clock, no signals: time comes in as an argument.
//!
//! In the order that data flows: [`entry`] → [`draft`] → [`plan`] → [`review`] → [`batch`] →
//! [`record`] → [`ledger`] → [`report`] and [`archive`].

pub mod address;
pub mod address_warning;
pub mod archive;
pub mod batch;
pub mod cells;
pub mod check;
pub mod decisions;
pub mod draft;
pub mod entry;
pub mod history;
pub mod hold;
pub mod joining;
pub mod ledger;
pub mod outcome;
pub mod pace;
pub mod pattern;
pub mod permission;
pub mod plan;
pub mod record;
pub mod removal;
pub mod report;
pub mod repository;
pub mod review;
pub mod search;
pub mod step;
pub mod survey;
pub mod target;
pub mod unsaved;
pub mod wording;

#[cfg(test)]
pub mod samples;

/// A time since the Unix epoch, or a duration, in milliseconds.
pub type Millis = u64;

/// The most invitations that one batch may hold.
pub const BATCH_LIMIT: usize = 10_000;

/// The most addresses that one invitation to an organisation may name.
pub const ENROLMENTS_PER_CALL: usize = 25;
