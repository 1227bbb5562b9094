//! Who has what on Bitbucket. What could not be read is unknown, which is not the same as none.
//!
//! Whoever needs to know names their [`lookup`]s, and `bitbucket::read::reader` puts the answers
//! into a [`snapshot`]. The review, [`joining`] and [`removal`] all judge from such a snapshot.

pub mod account;
pub mod group;
pub mod joining;
pub mod lookup;
pub mod removal;
#[cfg(test)]
pub mod samples;
pub mod snapshot;
