//! Reading what people have, changing it, and reading it back. Every button that changes access,
//! on whatever page, opens the one dialog here.

mod changes;
mod dialog;
mod read_back;
mod reading;
mod report;

pub use self::changes::Changes;
pub use self::dialog::{AccessDialog, MissingCredential, alter_button};
pub use self::read_back::ReadBack;
pub use self::reading::read_access;
pub use self::report::{Gaps, ReportNotes, holding_table, link_to, person_cell};
