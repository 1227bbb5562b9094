//! The invite form, for one person or ten thousand.

mod form;
mod groups;
mod people;
mod repositories;
mod single;
mod suggestions;
mod table;

pub use self::form::Invite;
