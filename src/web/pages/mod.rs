//! One module for each page, and the shell around them.

mod alerts;
mod batch;
mod connect;
mod detail;
mod dialog;
mod history;
mod invite;
mod later;
mod open;
mod pending;
mod review;
mod shell;

pub use self::shell::Shell;
