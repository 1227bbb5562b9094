//! Check before sending: problems first, then a summary, then everyone with what will happen.

mod choices;
mod editor;
mod left_out;
mod page;
mod people;
mod problems;
mod send;
mod state;
mod summary;

pub use self::page::ReviewPage;
