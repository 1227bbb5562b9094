//! What the admin decides in the review, and what each decision is attached to.
//!
//! A decision is attached to an entry, never to the text of an address, so it stays with its person
//! through corrections. An edited entry might be someone else, so decisions that restrict (leaving
//! out, a lower permission) still apply to it, and decisions that permit lapse.

mod decision;
mod entry;
mod following;
mod ids;
mod level;
mod matching;
mod store;

pub use self::decision::{Correction, Decision};
pub use self::entry::{ChangeDecision, EntryDecision};
pub use self::ids::{ChangeId, EntryId, Lists, PermissionScope, TargetSlot};
pub use self::level::PermissionChoice;
pub use self::store::Decisions;
