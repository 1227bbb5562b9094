//! The words for what people have in a workspace.

use indexmap::{IndexMap, IndexSet};

use super::access::{Gap, Link, gaps};
use super::invitations::invited_to;
use super::person::person_label;
use crate::domain::access::account::{Access, Someone};
use crate::domain::access::holdings::{Doubt, Holding, Holdings, Reach, Standing};
use crate::domain::access::request::{AccessRequest, Depth};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::ledger::Ledger;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::some_of;
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::Target;

/// One thing that one person has, as a line of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HoldingLine {
    pub person: Someone,
    pub target: String,
    pub remark: String,
    pub link: Option<Link>,
}

/// What some people have, as read just now.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AccessReport {
    /// For each workspace, a sentence that names those who certainly have nothing there.
    pub shut_out: Vec<String>,
    /// For each workspace, a sentence that names the addresses which belong to no member and have
    /// nothing waiting. Their people may be in under another.
    pub not_members: Vec<String>,
    /// For each workspace, a sentence that names those who have a way in, or may get one.
    pub still_in: Vec<String>,
    pub lines: Vec<HoldingLine>,
    pub gaps: Vec<Gap>,
    /// The workspaces of which someone is still a member.
    pub seats: IndexSet<Workspace>,
    pub other_workspaces: IndexSet<Workspace>,
}

impl AccessReport {
    pub fn new(request: &AccessRequest, known: &Snapshot, ledger: &Ledger) -> Self {
        let lookups = request.lookups(Depth::Workspace, known, ledger);
        let mut report = Self { gaps: gaps(&lookups, known), ..Self::default() };
        let is_complete = lookups.iter().all(|lookup| known.is_answered(lookup));
        let mut by_standing = IndexMap::<_, Vec<_>>::new();
        for (holdings, _) in request.holdings(known, ledger) {
            if let Some(standing) = holdings.standing(is_complete) {
                let people = by_standing.entry((holdings.workspace.clone(), standing)).or_default();
                people.push(person_label(&holdings.person));
            }
            report.add(holdings);
        }
        for ((workspace, standing), people) in by_standing {
            let people = some_of(people.into_iter());
            match standing {
                Standing::ShutOut => report.shut_out.push(format!("{people} can no longer get into {workspace}.")),
                Standing::NotMember => report.not_members.push(format!("Nobody is a member of {workspace}, or known to be invited, as {people}. An account can have another address, so try their name under Access.")),
                Standing::StillIn => report.still_in.push(format!("{people} can still get into {workspace}.")),
                Standing::MayGetIn => report.still_in.push(format!("{people} may still get into {workspace}.")),
            }
        }
        report
    }

    fn add(&mut self, holdings: Holdings) {
        let Holdings { workspace, person, items, doubt, is_member, other_workspaces } = holdings;
        self.lines.extend(items.iter().map(|item| HoldingLine::new(&person, item)));
        if let Some(doubt) = doubt {
            let name = person_label(&person);
            let sentence = match doubt {
                Doubt::OtherId => format!(
                    "Bitbucket lists some people by an id that cannot be compared with that of {name}."
                ),
                Doubt::SentMeanwhile => {
                    format!("Something was sent to {name} while this was being read. Read again.")
                }
            };
            self.gaps.push(Gap { sentence, link: Some(Link::to_workspace_settings(&workspace)) });
        }
        self.seats.extend(is_member.then_some(workspace));
        self.other_workspaces.extend(other_workspaces);
    }
}

impl HoldingLine {
    pub fn new(person: &Someone, holding: &Holding) -> Self {
        let (target, remark, link) = match holding {
            Holding::Permission(reach) => {
                let remark = format!("{}. {}", access_word(reach.highest), sources(reach));
                (
                    reach.repository.to_string(),
                    remark,
                    Some(Link::to_access_settings(&reach.repository)),
                )
            }
            Holding::Group(group) => (
                Target::Group(group.clone()).label(),
                "In this group.".into(),
                Some(Link::to_workspace_settings(&group.workspace)),
            ),
            Holding::Invitation(open) => (
                invited_to(open),
                "An open invitation.".into(),
                open.groups.first().map(|group| Link::to_workspace_settings(&group.workspace)),
            ),
            Holding::UnlistedInvitation(record) => {
                let link = record
                    .step
                    .repository()
                    .map_or_else(Link::to_organisation, Link::to_access_settings);
                let access =
                    record.step.permission().map(|level| format!(" to {} access", level.label()));
                let remark = format!(
                    "An invitation{} may still be open, and only this browser knows it. The panel cannot revoke it.",
                    access.unwrap_or_default()
                );
                (record.step.target().label(), remark, Some(link))
            }
            Holding::Unsent(record) => {
                let remark = format!(
                    "A change of ours is “{}” in History, and may yet give access.",
                    record.status().label()
                );
                (record.step.target().label(), remark, None)
            }
        };
        Self { person: person.clone(), target, remark, link }
    }
}

pub fn access_word(access: Access) -> &'static str {
    access.level().map_or("Unknown access", Permission::label)
}

/// Where someone's access to a repository comes from, in a sentence for each source.
pub fn sources(reach: &Reach) -> String {
    let mut sentences = Vec::from_iter(
        reach.direct.level().map(|level| format!("Direct access: {}.", level.label())),
    );
    for (name, access) in reach.groups.iter().flatten() {
        sentences.push(format!("Through the group {name}: {}.", access_word(*access)));
    }
    if reach.direct == Access::Unknown {
        sentences.push(
            if sentences.is_empty() {
                "Direct, or through a group, the project or the workspace."
            } else {
                "They may have direct access too."
            }
            .into(),
        );
    } else if reach.has_other_source() {
        let group = if reach.groups.is_some() { "" } else { "a group, " };
        sentences.push(format!(
            "Through {group}the project or the workspace: {}.",
            access_word(reach.highest)
        ));
    }
    sentences.join(" ")
}
