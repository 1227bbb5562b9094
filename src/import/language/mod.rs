//! What words mean, in the languages that we know.
//!
//! A known word can only answer a question in advance. Words count as harmless only if every one of
//! them is known, so no list of negations is needed: "not" is simply unknown, and its people wait.

pub mod dates;
pub mod heading_words;
pub mod headings;
pub mod meaning;
pub mod remarks;
pub mod value_words;
pub mod vocabulary;
