//! Pieces that more than one page is made of.

mod controls;
mod feedback;
mod fields;
mod organisation_key;
mod reactive;
mod records;
mod run_status;
mod second_tries;
mod tables;
mod workspace_choice;

pub use self::controls::*;
pub use self::feedback::*;
pub use self::fields::*;
pub use self::organisation_key::*;
pub use self::reactive::*;
pub use self::records::*;
pub use self::run_status::*;
pub use self::second_tries::*;
pub use self::tables::*;
pub use self::workspace_choice::*;
