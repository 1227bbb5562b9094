//! What comes after sending: who has joined.

mod batch;
mod check;
mod waiting;

pub use self::batch::FollowUp;
pub use self::check::JoinCheck;
pub use self::waiting::WaitingAccess;
