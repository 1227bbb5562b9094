//! Reads lists of people: bytes or pasted text in, entries with line numbers out.
//!
//! [`formats`] makes a [`Document`] of the input: running text, which [`text`] reads, or sheets of
//! cells, which [`table`] reads with the admin's [`Settings`]. Three rules hold for both:
//!
//! 1. Every address is accounted for: as an entry, ready or left out, or as not used.
//! 2. An entry is ready only if its address stands whole and alone, and nothing speaks against it.
//! 3. A repository or permission that the list gives is used, or the admin is told that it is not.

mod collector;
mod decode;
mod document;
mod formats;
mod language;
mod letters;
pub mod preview;
mod refusal;
mod settings;
mod sheet;
pub mod summary;
mod suspicion;
mod table;
pub mod templates;
#[cfg(test)]
mod tests;
mod text;

pub use self::document::Document;
pub use self::formats::workbook;
pub use self::refusal::{FILE_LIMIT, Refusal, check_size};
pub use self::settings::{Header, Role, Settings};
pub use self::sheet::Sheet;
