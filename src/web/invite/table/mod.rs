//! The admin's own table, with our guess above each column and the means to change it.

mod columns;
mod panel;
mod state;

pub use self::panel::ListTable;
