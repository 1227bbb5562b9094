//! Who is a member and who has which access, as read from Bitbucket just now.
//!
//! A [`SurveyPlan`] says what to read for some records, and a [`Survey`] holds the answers.

mod access;
mod answers;
mod plan;
#[cfg(test)]
pub mod samples;

pub use self::access::{Access, AccessList, Account, Holder};
pub use self::answers::{Members, Survey};
pub use self::plan::{Purpose, SurveyPlan};
