//! One module for each page.

pub mod access;
pub mod batch;
pub mod connect;
pub mod detail;
pub mod history;
pub mod invite;
pub mod open;
pub mod review;
