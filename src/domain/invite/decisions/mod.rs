//! What the admin decides in the review, and what each decision hangs on.
//!
//! A decision hangs on an entry, never on the text of an address, so it stays with its person
//! through corrections. When the entry itself changes, it might be someone else: what restricts
//! (a removal, a lower permission) still holds, and what permits lapses.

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
