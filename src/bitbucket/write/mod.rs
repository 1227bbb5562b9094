//! The requests behind each step of a batch. [`steps`] is the way in.

pub mod organisation;
pub mod organisation_setup;

mod access_change;

pub mod steps;
