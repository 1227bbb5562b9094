//! What a review's invitations cost: every member of a workspace takes a seat.

use indexmap::{IndexMap, IndexSet};

use super::action::Action;
use super::model::Review;
use crate::domain::access::snapshot::{MemberCount, Membership, Snapshot};
use crate::domain::values::repository::Workspace;

/// With more members than this, a workspace on the Free plan becomes read-only.
pub const FREE_SEATS: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Seats {
    pub workspace: Workspace,
    /// The people to be invited who are not known to be members.
    pub newcomers: usize,
    /// Whether each of them is known not to be a member.
    pub are_certain: bool,
    pub members: Option<MemberCount>,
}

impl Seats {
    /// One for each workspace that the review brings new people to.
    pub fn of(review: &Review, known: &Snapshot) -> Vec<Self> {
        let mut all = IndexMap::<&Workspace, Self>::new();
        for reviewed in review.people() {
            let invited = reviewed.changes().filter(|(_, assessment)| {
                assessment.action == Action::Invite || assessment.is_for_newcomer()
            });
            let workspaces: IndexSet<_> =
                invited.map(|(change, _)| change.target.workspace()).collect();
            for workspace in workspaces {
                let membership = known.membership(workspace, &reviewed.person.address);
                if membership.account().is_none() {
                    let seats =
                        all.entry(workspace).or_insert_with(|| Self::none(workspace, known));
                    seats.newcomers += 1;
                    seats.are_certain &= *membership == Membership::NotMember;
                }
            }
        }
        all.into_values().collect()
    }

    /// A workspace that has more members already is on a paid plan, or read-only as it is.
    pub fn may_pass_free_limit(&self) -> bool {
        match self.members {
            None => true,
            Some(MemberCount::Exactly(members)) => {
                members <= FREE_SEATS && members + self.newcomers > FREE_SEATS
            }
            Some(MemberCount::MoreThan(_)) => false,
        }
    }

    pub fn none(workspace: &Workspace, known: &Snapshot) -> Self {
        let members = known.member_counts.get(workspace).copied();
        Self { workspace: workspace.clone(), newcomers: 0, are_certain: true, members }
    }
}
