//! What comes after sending: who has joined.

mod batch;
mod check;

pub use self::batch::{FollowUp, ReadyGrants};
pub use self::check::JoinCheck;
