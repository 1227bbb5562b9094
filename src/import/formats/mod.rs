//! From a file's bytes to text or to sheets of cells. Nothing here decides who is invited.

mod aligned;
pub mod delimited;
mod fields;
pub mod json;
pub mod records;
pub mod signature;
mod split;
pub mod workbook;
