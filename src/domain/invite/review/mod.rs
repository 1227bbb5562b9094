//! Compares a plan with what Bitbucket has. It decides what each planned change will do, finds the
//! [`Surplus`] that the list does not ask for, and names what the admin should look at first.

mod action;
mod circumstances;
mod difference;
mod left_out;
mod lookups;
mod missing;
mod model;
mod past;
mod person;
mod problems;
mod roll;
mod routes;
mod seats;
mod surplus;
mod totals;

pub use self::action::{Action, Assessment, Failure};
pub use self::circumstances::{Abilities, Choices, Circumstances};
pub use self::difference::Difference;
pub use self::left_out::LeftOutReason;
pub use self::lookups::{COMPARISON_LIMIT, Subjects};
pub use self::model::{Filter, Review};
pub use self::past::PastChanges;
pub use self::person::ReviewedPerson;
pub use self::problems::{Fix, Problem, ProblemKind};
pub use self::routes::{Route, Routes};
pub use self::seats::{FREE_SEATS, Seats};
pub use self::surplus::Surplus;
pub use self::totals::{ScopeTotals, Totals};
