//! The words for what people have in a workspace.

use indexmap::{IndexMap, IndexSet};

use super::access::{Gap, Link, gaps};
use super::invitations::invited_to;
use super::person::person_label;
use crate::domain::access::account::{Access, Someone};
use crate::domain::access::holdings::{Holding, Holdings, Reach};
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
        let mut shut_out = IndexMap::<_, Vec<_>>::new();
        for (holdings, _) in request.holdings(known, ledger) {
            if holdings.shows_no_way_in(is_complete) {
                shut_out
                    .entry(holdings.workspace.clone())
                    .or_default()
                    .push(person_label(&holdings.person));
            }
            report.add(holdings);
        }
        let sentence = |(workspace, people): (Workspace, Vec<String>)| {
            format!("{} can no longer get into {workspace}.", some_of(people.into_iter()))
        };
        Self { shut_out: shut_out.into_iter().map(sentence).collect(), ..report }
    }

    fn add(&mut self, holdings: Holdings) {
        let Holdings { workspace, person, items, is_in_doubt, is_member, other_workspaces } =
            holdings;
        self.lines.extend(items.iter().map(|item| HoldingLine::new(&person, item)));
        if is_in_doubt {
            let sentence = format!(
                "Bitbucket lists some people by an id that cannot be compared with that of {}.",
                person_label(&person)
            );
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
        sentences.push("Whether it is direct was not read.".into());
    } else if reach.has_other_source() {
        let group = if reach.groups.is_some() { "" } else { "a group, " };
        sentences.push(format!(
            "Through {group}the project or the workspace: {}.",
            access_word(reach.highest)
        ));
    }
    sentences.join(" ")
}
