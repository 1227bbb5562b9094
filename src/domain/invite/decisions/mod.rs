//! What the admin decides in the review, and what each decision is attached to.
//!
//! A decision is attached to an entry's id, so it stays with its row through corrections, filters and
//! edits to other rows. A row that has itself changed might be someone else. So a decision to leave
//! someone out or to lower their permission carries over by address. A decision to include or to raise
//! is reset, and the review names whatever is lost.

mod decision;
mod entry;
mod following;
mod ids;
mod level;
mod lost;
mod store;
mod version_one;

pub use self::decision::{Correction, Decision};
pub use self::entry::{ChangeDecision, EntryDecision};
pub use self::ids::{ChangeId, EntryId, Lists, PermissionScope, TargetSlot};
pub use self::level::PermissionChoice;
pub use self::lost::Lost;
pub use self::store::Decisions;
