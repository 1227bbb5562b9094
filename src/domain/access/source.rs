//! One way in which a person has access, or may get it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::account::Access;
use super::group::OpenInvitation;
use super::read_warning::Link;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::values::permission::{Permission, ProjectPermission};
use crate::domain::values::phrase::{first_of, isolated};
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{Group, Project, Target};

/// How much access there is to each of some repositories.
pub type RepositoryAccess = BTreeMap<Repository, Access>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub kind: SourceKind,
    /// What the source gives. A group's members share one copy.
    pub reach: Arc<RepositoryAccess>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SourceKind {
    Direct(Repository),
    Group {
        group: Group,
        name: String,
    },
    Project {
        project: Project,
        name: String,
        permission: ProjectPermission,
    },
    WorkspaceAdmin(Workspace),
    /// Bitbucket lists the access, and nothing that was read explains it.
    Unknown,
    /// An open invitation that Bitbucket lists.
    Invitation(Workspace, OpenInvitation),
    /// An invitation of ours that Bitbucket does not list, and that may still be open.
    Sent(Arc<Record>),
    /// A change of ours that would give access if it were sent, or sent again.
    Unsent(Arc<Record>),
}

impl Source {
    pub fn new(kind: SourceKind, reach: RepositoryAccess) -> Self {
        Self { kind, reach: Arc::new(reach) }
    }

    /// Whether the source gives nothing until it is accepted or sent.
    pub fn is_pending(&self) -> bool {
        matches!(
            self.kind,
            SourceKind::Invitation(..) | SourceKind::Sent(_) | SourceKind::Unsent(_)
        )
    }

    /// What a change to this source is made on. An invitation has its first group.
    pub fn target(&self) -> Option<Target> {
        match &self.kind {
            SourceKind::Direct(repository) => Some(Target::Repository(repository.clone())),
            SourceKind::Group { group, .. } => Some(Target::Group(group.clone())),
            SourceKind::Project { project, .. } => Some(Target::Project(project.clone())),
            SourceKind::Invitation(_, open) => open.groups.first().cloned().map(Target::Group),
            SourceKind::Sent(record) | SourceKind::Unsent(record) => Some(record.step.target()),
            SourceKind::WorkspaceAdmin(_) | SourceKind::Unknown => None,
        }
    }

    /// Whether a change to `target` is about this source itself. A workspace stands for all of them.
    pub fn is_on(&self, target: &Target) -> bool {
        match (&self.kind, target) {
            (_, Target::Workspace(_)) => true,
            (SourceKind::Invitation(_, open), Target::Group(group)) => open.groups.contains(group),
            _ => self.target().as_ref() == Some(target),
        }
    }

    /// The step that sets the source to `level` or, without a level, takes it away. `None` if the panel
    /// cannot do that, or there is no need.
    pub fn step(&self, level: Option<Permission>) -> Option<Step> {
        match (self.kind.clone(), level) {
            (SourceKind::Direct(repository), _) => {
                let from = self.reach.get(&repository)?.level()?;
                match level {
                    None => {
                        Some(Step::AccessRemoval { repository, permission: from, holder: None })
                    }
                    Some(to) => {
                        (to != from).then_some(Step::PermissionChange { repository, from, to })
                    }
                }
            }
            (SourceKind::Unsent(record), _) => Some(Step::Stop(record.step.target())),
            (SourceKind::Group { group, .. }, None) => Some(Step::GroupRemoval(group)),
            (SourceKind::Project { project, permission, .. }, None) => {
                Some(Step::ProjectRemoval { project, permission })
            }
            // One without groups is probably to a repository, which the API cannot revoke.
            (SourceKind::Invitation(workspace, open), None) if !open.groups.is_empty() => {
                Some(open.revocation(&workspace))
            }
            _ => None,
        }
    }

    pub fn label(&self) -> String {
        match &self.kind {
            SourceKind::Direct(_) => "Direct access".into(),
            SourceKind::Group { name, .. } => format!("The group {}", isolated(name)),
            SourceKind::Project { name, .. } => format!("The project {}", isolated(name)),
            SourceKind::WorkspaceAdmin(_) => "Being a workspace admin".into(),
            SourceKind::Unknown => "A source that could not be read".into(),
            SourceKind::Invitation(_, open) => {
                format!("An open invitation to {}", open.invited_to())
            }
            SourceKind::Sent(record) => format!(
                "Our invitation to {}, which may still be accepted",
                record.step.target().label()
            ),
            SourceKind::Unsent(record) => {
                format!("Our change for {}, which may still be sent", record.step.target().label())
            }
        }
    }

    /// The words that follow "Write on api", such as "through the group Developers".
    pub fn phrase(&self) -> Option<String> {
        match &self.kind {
            SourceKind::Direct(_) => Some("directly".into()),
            SourceKind::Group { name, .. } => Some(format!("through the group {}", isolated(name))),
            SourceKind::Project { name, .. } => {
                Some(format!("through the project {}", isolated(name)))
            }
            SourceKind::WorkspaceAdmin(_) => Some("as a workspace admin".into()),
            _ => None,
        }
    }

    /// Such as "Write", or "Write and Read" for a group that gives both.
    pub fn permission_label(&self) -> String {
        match &self.kind {
            SourceKind::Project { permission, .. } => permission.label().into(),
            _ => Vec::from_iter(self.levels().into_iter().map(|(level, _)| level)).join(" and "),
        }
    }

    /// Such as "Write on api, web and 4 more. Read on docs".
    pub fn summary(&self) -> String {
        let parts = self.levels().into_iter().map(|(level, names)| format!("{level} on {names}"));
        Vec::from_iter(parts).join(". ")
    }

    /// Where on Bitbucket the admin can end a source that the panel cannot.
    pub fn link(&self) -> Option<Link> {
        match &self.kind {
            _ if self.step(None).is_some() => None,
            SourceKind::WorkspaceAdmin(workspace) | SourceKind::Invitation(workspace, _) => {
                Some(Link::to_workspace_settings(workspace))
            }
            SourceKind::Sent(record) => Some(
                record
                    .step
                    .repository()
                    .map_or_else(Link::to_organisation, Link::to_access_settings),
            ),
            _ => self.reach.keys().next().map(Link::to_access_settings),
        }
    }

    fn levels(&self) -> Vec<(&'static str, String)> {
        by_level(
            &mut self.reach.iter().map(|(repository, access)| (repository.slug.as_str(), *access)),
        )
    }
}

pub fn only(repository: &Repository, access: Access) -> RepositoryAccess {
    let mut reach = RepositoryAccess::new();
    raise(&mut reach, repository, access);
    reach
}

/// Adds `access` to `reach`, unless that has more already.
pub fn raise(reach: &mut RepositoryAccess, repository: &Repository, access: Access) {
    if access != Access::None {
        let held = reach.entry(repository.clone()).or_insert(access);
        if access.level() > held.level() {
            *held = access;
        }
    }
}

/// Each level that occurs among the named `holders`, highest first, with the first few of their names.
pub fn by_level(holders: &mut dyn Iterator<Item = (&str, Access)>) -> Vec<(&'static str, String)> {
    let holders = Vec::from_iter(holders);
    let levels = Permission::ALL.into_iter().rev().map(Access::Level).chain([Access::Unknown]);
    let part = |level: Access| {
        let names: Vec<_> =
            holders.iter().filter(|(_, access)| *access == level).map(|(name, _)| *name).collect();
        (!names.is_empty()).then(|| (level.label(), first_of(&names, 2)))
    };
    levels.filter_map(part).collect()
}
