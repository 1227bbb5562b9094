//! The review: one table that says what will happen to each person, and one button that does it.

mod choices;
mod editor;
mod line;
mod page;
mod send;
mod settings;
mod state;
mod table;
mod warnings;

pub use self::page::ReviewPage;
