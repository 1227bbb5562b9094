//! What comes after sending: who has joined.

mod batch;
mod check;
mod lookups;

pub use self::batch::{FollowUp, ReadyGrants};
pub use self::check::JoinCheck;
pub use self::lookups::{note_prior_access, save_checks};
