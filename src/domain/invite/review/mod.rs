//! Compares a plan with what Bitbucket has.
//!
//! A [`Review`] has one [`Line`] for each person, in a [`Section`] that says what would happen to them.
//! An [`Assessment`] decides that for each planned change. With "Match this list", a line also has the
//! person's extra access. Only ticked lines become tasks, and a loss needs the admin's [`Consent`]
//! unless it is part of a move.

mod action;
mod context;
mod extra;
mod left_out;
mod line;
mod lookups;
mod missing;
mod model;
mod past;
mod routes;
mod seats;
mod section;
mod totals;
mod warning_wording;
mod warnings;
mod wording;

pub use self::action::{Action, Assessment, ExpectedError};
pub use self::context::{Abilities, Choices, ReviewContext};
pub use self::left_out::{LeftOutReason, taken_away};
pub use self::line::Line;
pub use self::lookups::Subjects;
pub use self::model::Review;
pub use self::past::PastChanges;
pub use self::routes::{Route, Routes};
pub use self::seats::{FREE_SEATS, Seats};
pub use self::section::{Consent, Section};
pub use self::totals::Totals;
pub use self::warnings::{Fix, ReviewWarning, ReviewWarningKind, left_out_fix};
