//! A searchable table of records with their exports, for a batch or for all of history.

mod actions;
mod search;
mod table;

pub use self::actions::{RecordActions, delete_records};
pub use self::search::{RecordFilters, RecordSearch};
pub use self::table::RecordTable;
