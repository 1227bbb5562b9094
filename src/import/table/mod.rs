//! Reads sheets of cells.
//!
//! [`header`] and [`sections`] find the table on a sheet, [`profile`] samples its columns,
//! [`layout`] decides what each is for, and [`rows`] makes the entries. Only a row's [`titles`], its
//! [`status`] columns, its address cell and a mark in its name can speak against it.

pub mod access;
mod address_column;
pub mod header;
pub mod layout;
mod more_people;
mod objections;
mod profile;
pub mod rows;
pub mod sections;
pub mod sheets;
mod status;
mod titles;
