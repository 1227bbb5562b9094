//! Check before sending: how the list differs from Bitbucket, its problems, and each change.

mod choices;
mod editor;
mod left_out;
mod page;
mod people;
mod problems;
mod send;
mod state;
mod summary;
mod surplus;

pub use self::page::ReviewPage;
