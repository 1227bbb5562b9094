//! What words mean, in the languages that we know.
//!
//! The rules elsewhere rest on a list's shape where they can, and leave out what they do not
//! understand. Knowing a word mostly spares the admin a click.

pub mod heading_words;
pub mod headings;
pub mod remarks;
pub mod value_words;
pub mod vocabulary;
