//! What comes after sending: who has joined, and taking access back.

mod batch;
mod check;
mod confirmation;
mod remaining;
mod remove;
mod survey;
mod table;

pub use self::batch::{FollowUp, ReadyGrants};
pub use self::check::JoinCheck;
pub use self::remaining::RemainingAccess;
pub use self::remove::{RemoveAccess, RemovePerson};
pub use self::survey::gather_evidence;
