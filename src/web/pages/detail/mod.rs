//! One record: a sentence first, then its outcome, what has come of it, and Bitbucket's reply.

mod outcome;
mod page;
mod reply;
mod sentence;

pub use self::outcome::NextSteps;
pub use self::page::Detail;
pub use self::reply::InvitationView;
pub use self::sentence::sentence;
