//! The page of one invitation: its person, what they have now, what happened, and Bitbucket's reply.

mod layout;
mod open;
mod page;
mod reply;
mod status;
mod timeline;

pub use self::open::{OpenPage, OpenedPage};
pub use self::page::InvitationPage;
