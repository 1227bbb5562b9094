//! Reads sheets of cells.
//!
//! [`header`] and [`sections`] find the table on a sheet, [`profile`] samples its columns,
//! [`layout`] decides what each is for, and [`rows`] makes the entries. A row's [`titles`] and its
//! [`status`] columns put it into groups.

pub mod access;
mod address_column;
pub mod header;
pub mod layout;
mod more_people;
mod objections;
mod profile;
pub mod rows;
pub mod sheets;
mod status;
pub mod tables;
mod titles;
