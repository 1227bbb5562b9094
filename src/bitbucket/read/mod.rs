//! Sequences of requests that only read.

pub mod access;
pub mod diagnosis;
pub mod facts;
pub mod pending;
pub mod survey;
