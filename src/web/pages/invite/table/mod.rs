//! The admin's own table, with our guess above each column and the means to change it.

mod columns;
mod filters;
mod help;
mod panel;
mod state;

pub use self::help::ListHelp;
pub use self::panel::ListTable;
