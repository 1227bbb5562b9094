//! The small values that everything else is made of. Each is checked once, when it is parsed.

pub mod address;
pub mod address_warning;
pub mod csv;
pub mod permission;
pub mod phrase;
pub mod repository;
pub mod sort;
pub mod target;
