//! Taking access back: who would lose what, and what remains afterwards.
//!
//! Only explicit grants can be removed, and doubt never resolves in favour of removing one.

mod preview;
mod remaining;
mod rows;
#[cfg(test)]
mod tests;

pub use self::preview::{
    Choice, RemovalPreview, RemovalScope, has_other_access, removable, removal_lookups,
};
pub use self::remaining::{Remainder, Remaining};
pub use self::rows::{Loss, Reason, Reservation, Untouched};
