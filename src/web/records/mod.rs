//! What the pages that list records share: their table, the check of who has joined, and the exports.

mod actions;
mod check;
mod countdown;
mod retry;
mod table;

pub use self::actions::{RecordActions, delete_records};
pub use self::check::JoinCheck;
pub use self::countdown::Countdown;
pub use self::retry::repeat_records;
pub use self::table::{LineTable, SEARCH_HINT, state_badge};
