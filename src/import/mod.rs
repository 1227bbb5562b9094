//! Reads lists of people: bytes or pasted text in, entries with line numbers out.
//!
//! [`formats`] makes a [`Document`] of the input: running text, which [`text`] reads, or sheets of
//! cells, which [`table`] reads with the admin's [`Settings`]. Both find structure, and put
//! people into groups by the words around them. [`grouping`] guesses only what is unmistakable; the
//! rest is a question for the admin. Three rules hold throughout:
//!
//! 1. Every address is accounted for: as an entry, ready or left out, or as not used.
//! 2. An entry is ready only if its address stands whole and alone, and its groups are included.
//! 3. A repository or permission that the list gives is used, or the admin is told that it is not.

mod answers;
mod collector;
mod decode;
mod document;
mod formats;
mod grouping;
mod language;
mod letters;
pub mod preview;
mod refit;
mod refusal;
mod settings;
mod sheet;
mod source;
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
pub use self::settings::{Header, Role, Settings, Surroundings};
pub use self::sheet::Sheet;
pub use self::source::ListSource;
