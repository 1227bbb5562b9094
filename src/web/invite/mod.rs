//! The invite form, for one person or ten thousand.

mod forecast;
mod form;
mod groups;
mod people;
mod repositories;
mod route;
mod single;
mod suggestions;
mod table;

pub use self::form::InvitePage;
