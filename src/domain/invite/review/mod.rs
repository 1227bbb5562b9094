//! Decides what each planned change will do, given history, the credentials and what is known of
//! the workspace, and names what the admin should look at first.

mod action;
mod circumstances;
mod lookups;
mod model;
mod problems;
mod routes;
mod totals;

pub use self::action::{Action, Assessment, Failure, LeftOutReason};
pub use self::circumstances::{Abilities, Choices, Circumstances};
pub use self::lookups::review_lookups;
pub use self::model::{Filter, Review, ReviewedPerson};
pub use self::problems::{Fix, Problem, ProblemKind};
pub use self::routes::{Route, Routes};
pub use self::totals::{ScopeTotals, Totals};
