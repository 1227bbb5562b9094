//! What comes after sending: who has joined, and taking access back.

mod batch;
mod check;
mod confirmation;
mod lookups;
mod remaining;
mod remove;
mod table;

pub use self::batch::{FollowUp, ReadyGrants};
pub use self::check::JoinCheck;
pub use self::lookups::gather_evidence;
pub use self::remaining::RemainingAccess;
pub use self::remove::{RemoveAccess, RemovePerson};
