//! Who has what on Bitbucket. What could not be read is unknown, which is not the same as none.
//!
//! Whoever needs to know names their [`lookup`]s, and `bitbucket::read::reader` puts the answers
//! into a [`snapshot`]. Everything else here judges from such a snapshot:
//!
//! | Module | Question |
//! |---|---|
//! | [`directory`] | Who can reach what in a workspace? |
//! | [`holdings`] | What does one person have there, and from where? |
//! | [`source`] | What is the most that they have on one repository? |
//! | [`request`] | Whose access does the admin want to see or change, and what must be read for it? |
//! | [`proposal`] | Which changes would do that? |
//! | [`ticks`] | Which of them has the admin chosen? |
//! | [`joining`] | Who has accepted an invitation of ours? |

pub mod account;
pub mod directory;
pub mod group;
pub mod holdings;
pub mod joining;
pub mod lookup;
pub mod proposal;
pub mod request;
#[cfg(test)]
pub mod samples;
pub mod snapshot;
pub mod source;
#[cfg(test)]
mod tests;
pub mod ticks;
