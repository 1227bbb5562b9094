//! What a review's invitations cost: every member of a workspace takes a seat.

use indexmap::{IndexMap, IndexSet};

use super::action::Action;
use super::model::Review;
use crate::domain::access::snapshot::{MemberCount, Membership, Snapshot};
use crate::domain::values::phrase::{count, number};
use crate::domain::values::repository::Workspace;

/// With more members than this, a workspace on the Free plan becomes read-only.
pub const FREE_SEATS: usize = 5;

const WORKSPACES_NAMED: usize = 5;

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
        for line in review.ticked() {
            let Some(person) = &line.listed else { continue };
            let invited = line.changes().filter(|(_, assessment)| {
                assessment.action == Action::Invite || assessment.is_for_newcomer()
            });
            let workspaces: IndexSet<_> =
                invited.map(|(change, _)| change.target.workspace()).collect();
            for workspace in workspaces {
                let membership = known.membership(workspace, &person.address);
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

    /// The sentences that follow "They get an email." There are none if nobody is new.
    pub fn sentences(all: &[Self]) -> String {
        let text: String = all.iter().take(WORKSPACES_NAMED).map(Self::sentence).collect();
        if all.is_empty() {
            text
        } else {
            text + " Each takes a seat, and joins the default group."
        }
    }

    fn sentence(&self) -> String {
        let verb = match (self.are_certain, self.newcomers) {
            (false, _) => "may be",
            (true, 1) => "is",
            (true, _) => "are",
        };
        let size = match self.members {
            Some(MemberCount::Exactly(members)) => {
                format!(", which has {}", count(members, "member"))
            }
            Some(MemberCount::MoreThan(members)) => {
                format!(", which has more than {} members", number(members))
            }
            None => String::new(),
        };
        format!(" {} {verb} new to {}{size}.", count(self.newcomers, "person"), self.workspace)
    }

    /// `None` unless the newcomers could take the workspace past the Free plan's limit.
    pub fn warning(&self) -> Option<String> {
        let Self { workspace, .. } = self;
        self.may_pass_free_limit().then(|| {
            format!("If {workspace} is on the Free plan, more than {FREE_SEATS} members make it read-only, and nobody can push.")
        })
    }

    pub fn none(workspace: &Workspace, known: &Snapshot) -> Self {
        let members = known.member_counts.get(workspace).copied();
        Self { workspace: workspace.clone(), newcomers: 0, are_certain: true, members }
    }
}
