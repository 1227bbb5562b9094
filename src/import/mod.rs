//! Reads lists of people: bytes or pasted text in, entries with line numbers out.
//!
//! ```text
//! bytes ──formats──▶ Document ──text or table──▶ Scan ──answers──▶ List
//!                                     ▲                    ▲
//!                       sheet, header and roles      filters and answers
//! ```
//!
//! A [`Scan`] has the candidate rows, their groups and the words that were not used. It knows no
//! answer, so a tick repeats only [`answers::apply`]. `docs/lists.md` has the six rules by which groups
//! are found. Three more hold throughout:
//!
//! 1. Every address is accounted for: as an entry, ready or left out, or as not used.
//! 2. An entry is ready only if its address stands whole and alone, and its groups are included.
//! 3. A repository or permission that the list gives is used, or the admin is told that it is not.

mod answers;
mod decode;
mod document;
mod error;
mod formats;
mod grouping;
mod language;
mod letters;
pub mod preview;
mod refit;
mod scan;
mod sections;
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
pub use self::error::{FILE_LIMIT, ListError, check_size};
pub use self::formats::workbook;
pub use self::scan::Scan;
pub use self::settings::{Header, ReadContext, Role, Settings};
pub use self::sheet::{Row, Sheet};
pub use self::source::ListSource;
