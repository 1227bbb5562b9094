//! People × targets: expands the lists by the form's choices, merges duplicates and applies the
//! admin's decisions. Every entry ends up with a person, or left out.

mod build;
mod form;
mod model;
mod targets;

pub use self::build::build;
pub use self::form::{Form, FormTarget};
pub use self::model::{Change, LeftOutRow, Plan, PlannedPerson, ScopeLine};
