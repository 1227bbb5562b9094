//! What one change of a batch can do. Part of the stored format.

use serde::{Deserialize, Serialize};

use crate::domain::Millis;
use crate::domain::values::permission::{Permission, ProjectPermission};
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{Group, GroupSlug, Project, Target};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    RepositoryInvitation {
        repository: Repository,
        permission: Permission,
    },
    GroupInvitation(Group),
    DirectGrant {
        repository: Repository,
        permission: Permission,
        /// The person may not have joined the organisation yet, so a refusal means "wait".
        newcomer: bool,
    },
    OrganisationInvitation(Organisation),
    /// Removes a person's direct access.
    AccessRemoval {
        repository: Repository,
        /// The permission that the admin saw when confirming the removal.
        permission: Permission,
        /// The account's name, if the admin picked it from those with direct access.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        holder: Option<String>,
    },
    /// Revokes all of an address's open invitations to the workspace's groups.
    Revocation {
        workspace: Workspace,
        /// The invitation as it was read for the admin's confirmation.
        groups: Vec<GroupSlug>,
        sent_at: Option<Millis>,
    },
    /// Raises or lowers direct access that was read as `from` for the admin's confirmation.
    PermissionChange {
        repository: Repository,
        from: Permission,
        to: Permission,
    },
    GroupRemoval(Group),
    /// Keeps the person's earlier changes for this target from being sent, or sent again. It makes no
    /// request. Being a record, it reaches every tab without taking the lock of their batches.
    Stop(Target),
    /// Puts a member into a group at once, with no mail.
    GroupAddition(Group),
    /// Gives access to a project, and never lowers it.
    ProjectGrant {
        project: Project,
        permission: ProjectPermission,
    },
    ProjectRemoval {
        project: Project,
        /// The permission that the admin saw when confirming the removal.
        permission: ProjectPermission,
    },
}

/// A step without its target. Steps of one kind take the same route and need the same rights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StepKind {
    RepositoryInvitation,
    GroupInvitation,
    DirectGrant,
    OrganisationInvitation,
    AccessRemoval,
    Revocation,
    PermissionChange,
    GroupRemoval,
    Stop,
    GroupAddition,
    ProjectGrant,
    ProjectRemoval,
}

/// Where an invitation to a workspace administered at admin.atlassian.com goes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Organisation {
    pub id: String,
    pub workspace: Workspace,
    /// The workspace's Atlassian resource identifier (ARI).
    pub resource: String,
    /// The text of Atlassian's mail. Older records have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub notification_text: Option<String>,
}

impl Step {
    pub fn kind(&self) -> StepKind {
        match self {
            Self::RepositoryInvitation { .. } => StepKind::RepositoryInvitation,
            Self::GroupInvitation(_) => StepKind::GroupInvitation,
            Self::DirectGrant { .. } => StepKind::DirectGrant,
            Self::OrganisationInvitation(_) => StepKind::OrganisationInvitation,
            Self::AccessRemoval { .. } => StepKind::AccessRemoval,
            Self::Revocation { .. } => StepKind::Revocation,
            Self::PermissionChange { .. } => StepKind::PermissionChange,
            Self::GroupRemoval(_) => StepKind::GroupRemoval,
            Self::Stop(_) => StepKind::Stop,
            Self::GroupAddition(_) => StepKind::GroupAddition,
            Self::ProjectGrant { .. } => StepKind::ProjectGrant,
            Self::ProjectRemoval { .. } => StepKind::ProjectRemoval,
        }
    }

    /// The lowest version of the stored format that holds this step.
    pub fn version(&self) -> u32 {
        let has_new_target = match (self, self.target()) {
            (Self::Revocation { groups, .. }, _) => !groups.iter().all(GroupSlug::is_plain),
            (_, Target::Group(group)) => !group.slug.is_plain(),
            (_, target) => matches!(target, Target::Project(_)),
        };
        match self.kind() {
            _ if has_new_target => 4,
            StepKind::GroupAddition | StepKind::ProjectGrant | StepKind::ProjectRemoval => 4,
            StepKind::RepositoryInvitation
            | StepKind::GroupInvitation
            | StepKind::DirectGrant
            | StepKind::OrganisationInvitation => 1,
            StepKind::AccessRemoval => 2,
            StepKind::Revocation
            | StepKind::PermissionChange
            | StepKind::GroupRemoval
            | StepKind::Stop => 3,
        }
    }

    /// Whether the step is about what someone has already. Such a step reads before it writes, so doing
    /// it twice does no harm. Every other step gives access.
    pub fn changes_access(&self) -> bool {
        !self.kind().is_invitation() && !self.kind().is_grant()
    }

    /// Whether the step gives nothing until the person accepts an invitation.
    pub fn awaits_acceptance(&self) -> bool {
        self.kind().is_invitation() || matches!(self, Self::DirectGrant { newcomer: true, .. })
    }

    /// Whether the person has less afterwards. The admin confirms every such step in the one dialog.
    pub fn reduces_access(&self) -> bool {
        match self {
            Self::PermissionChange { from, to, .. } => to < from,
            other => other.changes_access(),
        }
    }

    /// The step that gives back what this one took. It takes nothing away, and sends no mail.
    pub fn undo(&self) -> Option<Self> {
        match self.clone() {
            _ if !self.reduces_access() => None,
            // A grant would also bring back access that someone has removed altogether since.
            Self::PermissionChange { repository, from, to } => {
                Some(Self::PermissionChange { repository, from: to, to: from })
            }
            Self::AccessRemoval { repository, permission, .. } => {
                Some(Self::DirectGrant { repository, permission, newcomer: false })
            }
            Self::GroupRemoval(group) => Some(Self::GroupAddition(group)),
            Self::ProjectRemoval { project, permission } => {
                Some(Self::ProjectGrant { project, permission })
            }
            _ => None,
        }
    }

    pub fn target(&self) -> Target {
        match self {
            Self::RepositoryInvitation { repository, .. }
            | Self::DirectGrant { repository, .. }
            | Self::AccessRemoval { repository, .. }
            | Self::PermissionChange { repository, .. } => Target::Repository(repository.clone()),
            Self::GroupInvitation(group)
            | Self::GroupRemoval(group)
            | Self::GroupAddition(group) => Target::Group(group.clone()),
            Self::ProjectGrant { project, .. } | Self::ProjectRemoval { project, .. } => {
                Target::Project(project.clone())
            }
            Self::Stop(target) => target.clone(),
            Self::OrganisationInvitation(to) => Target::Organisation(to.workspace.clone()),
            Self::Revocation { workspace, .. } => Target::Workspace(workspace.clone()),
        }
    }

    pub fn repository(&self) -> Option<&Repository> {
        match self {
            Self::RepositoryInvitation { repository, .. }
            | Self::DirectGrant { repository, .. }
            | Self::AccessRemoval { repository, .. }
            | Self::PermissionChange { repository, .. } => Some(repository),
            _ => None,
        }
    }

    pub fn permission(&self) -> Option<Permission> {
        match self {
            Self::RepositoryInvitation { permission, .. }
            | Self::DirectGrant { permission, .. }
            | Self::AccessRemoval { permission, .. }
            | Self::PermissionChange { to: permission, .. } => Some(*permission),
            Self::ProjectGrant { permission, .. } | Self::ProjectRemoval { permission, .. } => {
                Some(permission.on_repositories())
            }
            _ => None,
        }
    }

    /// Whether the step uses Bitbucket's 1.0 API, which is off for workspaces managed at Atlassian.
    pub fn uses_legacy_api(&self) -> bool {
        matches!(
            self,
            Self::RepositoryInvitation { .. }
                | Self::GroupInvitation(_)
                | Self::Revocation { .. }
                | Self::GroupRemoval(_)
                | Self::GroupAddition(_)
        )
    }
}

impl Step {
    pub fn label(&self) -> &'static str {
        match self {
            Self::RepositoryInvitation { .. } => "Repository invitation",
            Self::GroupInvitation(_) => "Group invitation",
            Self::DirectGrant { .. } => "Direct access",
            Self::OrganisationInvitation(_) => "Organisation invitation",
            Self::AccessRemoval { .. } => "Access removal",
            Self::Revocation { .. } => "Revocation",
            Self::PermissionChange { .. } => "Change of access",
            Self::GroupRemoval(_) => "Removal from the group",
            Self::Stop(_) => "Stop of unsent changes",
            Self::GroupAddition(_) => "Addition to the group",
            Self::ProjectGrant { .. } => "Project access",
            Self::ProjectRemoval { .. } => "Removal from the project",
        }
    }

    /// What the step gives or takes, such as "Admin on acme/api".
    pub fn subject(&self) -> String {
        let target = self.target().label();
        match self {
            Self::PermissionChange { from, to, .. } => {
                format!("From {} to {} on {target}", from.label(), to.label())
            }
            Self::ProjectGrant { permission, .. } | Self::ProjectRemoval { permission, .. } => {
                format!("{} on the {target}", permission.label())
            }
            Self::GroupInvitation(_) | Self::GroupAddition(_) | Self::GroupRemoval(_) => {
                format!("The {target}")
            }
            Self::Revocation { workspace, .. } => format!("The open invitation to {workspace}"),
            Self::Stop(_) => format!("What is still unsent for {target}"),
            _ => format!("{} on {target}", self.permission().map_or("Access", Permission::label)),
        }
    }
}

impl StepKind {
    /// Whether the step gives a member access at once.
    pub fn is_grant(self) -> bool {
        matches!(self, Self::DirectGrant | Self::GroupAddition | Self::ProjectGrant)
    }

    pub fn is_invitation(self) -> bool {
        matches!(
            self,
            Self::RepositoryInvitation | Self::GroupInvitation | Self::OrganisationInvitation
        )
    }
}
