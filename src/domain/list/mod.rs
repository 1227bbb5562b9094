//! What the admin brings: the rows of a list, what is wrong with some, and patterns that their
//! cells complete. `import` makes these from text and files.

pub mod cells;
pub mod entry;
pub mod error;
pub mod identity;
pub mod pattern;
pub mod question;
pub mod question_wording;
