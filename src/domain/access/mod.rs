//! Who has what on Bitbucket, and from which source. What could not be read is unknown, which is not
//! the same as none.
//!
//! Whoever needs to know names their [`lookup`]s, and `bitbucket::read::reader` puts the answers
//! into a [`snapshot`]. Everything else here judges from such a snapshot:
//!
//! | Module | Question |
//! |---|---|
//! | [`workspace`] | Who can reach what in a workspace, and from which [`source`]? |
//! | [`search`], [`export`] | How is that listed? |
//! | [`request`] | Whose access does the admin want to see or change? |
//! | [`reading`] | What must be read for that, and what would remain after the change? |
//! | [`proposal`], [`selection`] | Which changes would do it, and which has the admin chosen? |
//! | [`report`], [`undo`] | What does Bitbucket say afterwards, and what would give the access back? |
//! | [`joining`] | Who has accepted an invitation of ours? |

pub mod account;
pub mod addition;
pub mod change;
pub mod effective;
pub mod export;
pub mod group;
pub mod invitations;
pub mod joining;
pub mod lookup;
pub mod person;
pub mod project;
pub mod proposal;
pub mod read_warning;
pub mod reading;
pub mod report;
pub mod request;
#[cfg(test)]
pub mod samples;
pub mod search;
pub mod selection;
pub mod snapshot;
pub mod source;
#[cfg(test)]
mod tests;
pub mod undo;
pub mod workspace;
