//! Decides what each planned row will do, given history and what is known of the workspace.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use super::address::Address;
use super::address_warning::{AddressChecker, AddressWarning};
use super::ledger::Claims;
use super::outcome::Status;
use super::permission::Permission;
use super::plan::{self, Plan};
use super::record::{Record, Task};
use super::repository::{Repository, Workspace};
use super::step::{Organisation, Step};
use super::target::Target;

#[cfg(test)]
mod tests;

/// What look-ups have found. Anything absent is simply not known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    pub visibility: HashMap<Repository, Visibility>,
    /// The account id of each address that belongs to a member.
    pub members: HashMap<(Workspace, Address), String>,
    pub grants: HashMap<Repository, Grants>,
}

/// All of a repository's explicit grants, by account id. `None` is a level that we do not know.
pub type Grants = HashMap<String, Option<Permission>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Private,
    Public,
    Missing,
}

/// What the credentials at hand can do, as far as is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Abilities {
    pub can_grant: bool,
    pub can_invite_to_groups: bool,
}

impl Default for Abilities {
    fn default() -> Self {
        Self { can_grant: true, can_invite_to_groups: true }
    }
}

/// How people who are not members get in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Route {
    #[default]
    Bitbucket,
    Organisation,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Choices {
    pub route: Route,
    /// Mail members too, in place of a direct grant.
    pub mail_members: bool,
    /// Send even what history shows as sent.
    pub repeat: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Invite,
    /// A member whose permission could not be read gets a mail, since a grant might lower it.
    InviteMember,
    Grant {
        account_id: String,
        current: Option<Permission>,
    },
    /// Invite to the organisation, unless history shows that done, then grant.
    Enrol {
        invited: Option<Arc<Record>>,
    },
    Skip(Skip),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Skip {
    Removed,
    Conflict,
    Claimed(Arc<Record>),
    HasAccess(Permission),
    PermissionUnreadable,
    GroupsReadOnly,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    #[error(transparent)]
    Address(AddressWarning),
    #[error("Admin can change settings and access, and delete the repository.")]
    Admin,
    #[error(
        "This repository is public: anyone can read it, and Bitbucket refuses read invitations."
    )]
    ReadOnPublic,
    #[error("This repository cannot be found with your credentials.")]
    Missing,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub planned: plan::Row,
    pub action: Action,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Review {
    pub rows: Vec<Arc<Row>>,
    pub totals: Totals,
}

/// Counts of what will be sent; `skipped`, `repeats` and `conflicts` count what will not.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    pub people: usize,
    pub targets: BTreeMap<Target, usize>,
    pub invitations: usize,
    pub grants: usize,
    /// People to invite to the organisation, by workspace.
    pub enrolments: BTreeMap<Workspace, usize>,
    pub admins: usize,
    /// For anything but admin access.
    pub warned: usize,
    pub skipped: usize,
    pub repeats: usize,
    pub conflicts: usize,
}

impl Review {
    pub fn new(
        plan: &Plan,
        claims: &Claims,
        facts: &Facts,
        choices: Choices,
        allowed_domains: &[String],
    ) -> Self {
        let people: HashSet<_> = plan.rows.iter().map(|row| &row.address).collect();
        let checker = AddressChecker::new(people.into_iter(), allowed_domains);
        let assess = |planned: &plan::Row| {
            let action = decide(planned, claims, facts, choices);
            let warnings = match action {
                Action::Skip(_) => Vec::new(),
                _ => warnings(planned, facts, &checker),
            };
            Arc::new(Row { planned: planned.clone(), action, warnings })
        };
        let rows: Vec<_> = plan.rows.iter().map(assess).collect();
        Self { totals: Totals::of(&rows), rows }
    }

    /// The work to do. `organisations` must cover every workspace in [`Totals::enrolments`].
    pub fn tasks(&self, organisations: &[Organisation]) -> Vec<Task> {
        let mut tasks = Vec::new();
        for organisation in organisations {
            let step = Step::OrganisationInvitation(organisation.clone());
            let here = enrolments(&self.rows).filter(|(at, _)| **at == organisation.workspace);
            tasks.extend(here.map(|(_, address)| Task {
                address: address.clone(),
                step: step.clone(),
                account_id: None,
                prior: None,
            }));
        }
        tasks.extend(self.rows.iter().filter_map(|row| row.task()));
        tasks
    }
}

impl Row {
    pub fn is_skipped(&self) -> bool {
        matches!(self.action, Action::Skip(_))
    }

    fn task(&self) -> Option<Task> {
        let plan::Row { address, target, permission, .. } = self.planned.clone();
        let grant = |repository, newcomer| Step::DirectGrant { repository, permission, newcomer };
        let (step, account_id) = match (&self.action, target) {
            (Action::Skip(_), _) | (_, Target::Organisation(_)) => return None,
            (_, Target::Group(group)) => (Step::GroupInvitation(group), None),
            (Action::Invite | Action::InviteMember, Target::Repository(repository)) => {
                (Step::RepositoryInvitation { repository, permission }, None)
            }
            (Action::Grant { account_id, .. }, Target::Repository(repository)) => {
                (grant(repository, false), Some(account_id.clone()))
            }
            (Action::Enrol { invited }, Target::Repository(repository)) => {
                (grant(repository, true), invited.as_ref().and_then(|it| it.account_id.clone()))
            }
        };
        Some(Task { address, step, account_id, prior: None })
    }
}

fn decide(row: &plan::Row, claims: &Claims, facts: &Facts, choices: Choices) -> Action {
    let claim = |target: Target| {
        let claim = claims.get(&(row.address.clone(), target));
        claim.filter(|claim| !choices.repeat || claim.status().is_open()).cloned()
    };
    if row.removed {
        return Action::Skip(Skip::Removed);
    }
    if let Some(claim) = claim(row.target.clone()) {
        return Action::Skip(Skip::Claimed(claim));
    }
    if !row.conflict.is_empty() {
        return Action::Skip(Skip::Conflict);
    }
    let by_organisation = choices.route == Route::Organisation;
    let Some(repository) = row.target.repository() else {
        return if by_organisation { Action::Skip(Skip::GroupsReadOnly) } else { Action::Invite };
    };
    let workspace = &repository.workspace;
    let Some(account_id) = facts.members.get(&(workspace.clone(), row.address.clone())) else {
        if by_organisation {
            return Action::Enrol { invited: claim(Target::Organisation(workspace.clone())) };
        }
        return Action::Invite;
    };
    match facts.grants.get(repository).and_then(|grants| current_permission(grants, account_id)) {
        Some(Some(current)) if current >= row.permission => Action::Skip(Skip::HasAccess(current)),
        Some(_) if choices.mail_members && !by_organisation => Action::Invite,
        Some(current) => Action::Grant { account_id: account_id.clone(), current },
        None if by_organisation => Action::Skip(Skip::PermissionUnreadable),
        None => Action::InviteMember,
    }
}

/// `Some(None)` for no grant at all; `None` where the level cannot be told.
pub fn current_permission(grants: &Grants, account_id: &str) -> Option<Option<Permission>> {
    grants.get(account_id).map_or(Some(None), |level| level.map(Some))
}

fn warnings(row: &plan::Row, facts: &Facts, checker: &AddressChecker) -> Vec<Warning> {
    let mut warnings: Vec<_> =
        checker.warnings(&row.address).into_iter().map(Warning::Address).collect();
    if let Some(repository) = row.target.repository() {
        match (facts.visibility.get(repository), row.permission) {
            (Some(Visibility::Missing), _) => warnings.push(Warning::Missing),
            (Some(Visibility::Public), Permission::Read) => warnings.push(Warning::ReadOnPublic),
            _ => {}
        }
        if row.permission == Permission::Admin {
            warnings.push(Warning::Admin);
        }
    }
    warnings
}

/// Each person who needs inviting to an organisation, once for each workspace.
fn enrolments(rows: &[Arc<Row>]) -> impl Iterator<Item = (&Workspace, &Address)> {
    let mut seen = HashSet::new();
    rows.iter()
        .filter(|row| row.action == Action::Enrol { invited: None })
        .map(|row| (row.planned.target.workspace(), &row.planned.address))
        .filter(move |enrolment| seen.insert(*enrolment))
}

impl Totals {
    fn of(rows: &[Arc<Row>]) -> Self {
        let mut totals = Self::default();
        let mut people = HashSet::new();
        for row in rows {
            match &row.action {
                Action::Invite | Action::InviteMember => totals.invitations += 1,
                Action::Grant { .. } | Action::Enrol { .. } => totals.grants += 1,
                Action::Skip(skip) => {
                    totals.count_skip(skip);
                    continue;
                }
            }
            people.insert(&row.planned.address);
            *totals.targets.entry(row.planned.target.clone()).or_default() += 1;
            totals.admins += usize::from(row.warnings.contains(&Warning::Admin));
            totals.warned += usize::from(row.warnings.iter().any(|it| *it != Warning::Admin));
        }
        for (workspace, _) in enrolments(rows) {
            *totals.enrolments.entry(workspace.clone()).or_default() += 1;
        }
        Self { people: people.len(), ..totals }
    }

    fn count_skip(&mut self, skip: &Skip) {
        self.skipped += 1;
        match skip {
            Skip::Conflict => self.conflicts += 1,
            Skip::Claimed(claim) if !Status::is_open(claim.status()) => self.repeats += 1,
            _ => {}
        }
    }

    pub fn enrolled(&self) -> usize {
        self.enrolments.values().sum()
    }

    /// How many requests the batch will make.
    pub fn calls(&self) -> usize {
        let calls = |people: &usize| people.div_ceil(super::ENROLMENTS_PER_CALL);
        self.invitations + self.grants + self.enrolments.values().map(calls).sum::<usize>()
    }
}
