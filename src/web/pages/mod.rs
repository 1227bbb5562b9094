//! One module for each page.

pub mod batch;
pub mod history;
