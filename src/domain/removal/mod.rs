//! Taking access back: who would lose what, and what remains afterwards.
//!
//! Only explicit grants can be removed, and doubt never resolves in favour of removing one.

mod preview;
mod remaining;
#[cfg(test)]
mod tests;
mod wording;

pub use self::preview::{Choice, Loss, Preview, Scope, Untouched, has_other_access, removable};
pub use self::remaining::Remaining;
