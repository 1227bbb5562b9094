//! How each listed person differs from what Bitbucket has.

use super::action::{Action, Assessment};
use super::person::ReviewedPerson;

/// In the order of the review's opening sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Difference {
    /// They have nothing on the list's repositories yet.
    New,
    /// They get one repository, and have another that the list does not give them.
    Moved,
    /// They are to have more, or less, than they do.
    Changed,
    Unchanged,
    LeftOut,
}

impl Difference {
    /// `has_other` says whether they have a repository that the list does not give them.
    pub(super) fn of(reviewed: ReviewedPerson, has_other: bool) -> Self {
        let assessments = || reviewed.changes().map(|(_, assessment)| assessment);
        let has_more = reviewed.changes().any(|(change, assessment)| {
            assessment.current.is_some_and(|current| current > change.permission)
        });
        let has_some = assessments().any(|found| {
            found.current.is_some()
                || found.is_unchanged
                || found.action == Action::InviteUnreadMember
        });
        if assessments().any(Assessment::is_sent) {
            match (has_other, has_some) {
                (true, _) => Self::Moved,
                (false, true) => Self::Changed,
                (false, false) => Self::New,
            }
        } else if !assessments().all(|assessment| assessment.is_unchanged) {
            Self::LeftOut
        } else if has_other || has_more {
            Self::Changed
        } else {
            Self::Unchanged
        }
    }
}
