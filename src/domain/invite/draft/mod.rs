//! What the admin has typed, chosen and decided, as one plain value that named edits change.
//!
//! ```text
//! Draft ──plan()──▶ Plan ──review()──▶ Review ──approve()──▶ tasks
//!   ▲                                    │
//!   └──────────── Edit::Decide ◀─────────┘
//! ```
//!
//! Reading text and files is `import`'s job, so their lists arrive as edits too.

mod checks;
mod edit;
mod failed_rows;
mod lists;
mod sending;
mod state;
#[cfg(test)]
mod tests;

pub use self::checks::{FormError, FormField};
pub use self::edit::{ChosenGroup, Edit, Sent};
pub use self::failed_rows::FailedRows;
pub use self::lists::{FileRef, Reading, TYPED_LIST};
pub use self::sending::SendError;
pub use self::state::Draft;
