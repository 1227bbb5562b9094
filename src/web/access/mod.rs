//! Who can reach what in a workspace and from which source; adding access, taking it away, and undoing
//! that. Every button that takes access away, on whatever page, opens the one dialog here.

mod add;
mod changes;
mod dialog;
mod invitations;
mod list;
mod page;
mod parts;
mod person;
mod reading;
mod repository;
mod result;
mod selected_rows;
mod sources;
mod state;

pub use self::dialog::{AccessDialog, remove_button};
pub use self::page::AccessPage;
pub use self::parts::link_to;
pub use self::result::{ReadBack, UndoButton};
