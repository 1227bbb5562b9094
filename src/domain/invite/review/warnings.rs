//! What the admin should look at, grouped by cause, each with the decisions that would settle it.

use std::collections::BTreeMap;

use super::action::{Action, Assessment, ExpectedError};
use super::left_out::LeftOutReason;
use super::line::Line;
use super::missing::Missing;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::step::StepKind;
use crate::domain::invite::decisions::{ChangeId, Decision};
use crate::domain::invite::plan::{Change, LeftOutRow, Plan, PlannedPerson};
use crate::domain::list::entry::RowError;
use crate::domain::list::pattern::Pattern;
use crate::domain::values::address_warning::AddressWarning;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::domain::values::repository::{Repository, Workspace};

/// Kinds are in display order: what stops the batch, what is left out, what may be a mistake.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ReviewWarningKind {
    NeedsApiToken(Workspace),
    Conflict(Vec<Permission>),
    Typo {
        domain: String,
        meant: String,
    },
    Missing(Repository),
    /// This many repositories of one pattern or workspace are not found.
    ManyMissing(String, usize),
    ManagedWorkspace(Workspace),
    ReadOnPublic(Repository),
    CannotInviteToGroups,
    GroupsReadOnly(Workspace),
    LookAlike,
    Unusual,
    OutsideDomains,
    SeveralNames,
    Admin,
    /// An invitation is still open, with another permission than the list gives.
    InvitedOtherwise,
    OverridesForm,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReviewWarning {
    pub kind: ReviewWarningKind,
    /// Ascending indices into the plan's `people`.
    pub members: Vec<usize>,
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    Decide {
        label: String,
        decision: Decision,
    },
    /// The admin must type a new name for this repository.
    Rename(Repository),
    /// The admin must add a credential that can make this kind of step.
    Connect(StepKind),
    UseOrganisation(Workspace),
}

/// The people of one warning, each with the changes that it concerns.
type Members<'a> = Vec<(usize, Vec<&'a Change>)>;

pub(super) fn find(plan: &Plan, lines: &[Line], known: &Snapshot) -> Vec<ReviewWarning> {
    let missing = Missing::new(plan, known);
    let mut found = BTreeMap::<ReviewWarningKind, Members>::new();
    let people = plan.people.iter().zip(lines).enumerate();
    for (index, (person, line)) in people.filter(|(_, (person, _))| !person.is_left_out) {
        if !line.changes().all(|(_, found)| found.is_settled()) || person.overrides_form {
            for kind in of_person(person, &line.warnings) {
                found.entry(kind).or_default().push((index, Vec::new()));
            }
        }
        for (change, assessment) in line.changes() {
            for kind in of_change(change, assessment, &missing) {
                let members = found.entry(kind).or_default();
                match members.last_mut().filter(|(last, _)| *last == index) {
                    Some((_, changes)) => changes.push(change),
                    None => members.push((index, vec![change])),
                }
            }
        }
    }
    let warning = |(kind, members): (ReviewWarningKind, Members)| ReviewWarning {
        fixes: fixes(&kind, &members, plan, &missing),
        members: members.iter().map(|(index, _)| *index).collect(),
        kind,
    };
    found.into_iter().map(warning).collect()
}

fn of_person(person: &PlannedPerson, warnings: &[AddressWarning]) -> Vec<ReviewWarningKind> {
    let kind = |warning: &AddressWarning| match warning {
        AddressWarning::Typo(meant) => Some(ReviewWarningKind::Typo {
            domain: person.address.domain().into(),
            meant: meant.clone(),
        }),
        // `of_change` reports a look-alike, as a failure of each change.
        AddressWarning::LookAlike(_) => None,
        AddressWarning::Unusual(_) => Some(ReviewWarningKind::Unusual),
        AddressWarning::OutsideDomains => Some(ReviewWarningKind::OutsideDomains),
    };
    let mut kinds: Vec<_> = warnings.iter().filter_map(kind).collect();
    kinds.extend((person.names.len() > 1).then_some(ReviewWarningKind::SeveralNames));
    kinds.extend(person.overrides_form.then_some(ReviewWarningKind::OverridesForm));
    kinds
}

fn of_change<'a>(
    change: &'a Change,
    assessment: &Assessment,
    missing: &Missing<'a>,
) -> impl Iterator<Item = ReviewWarningKind> {
    let repository = || change.target.repository().cloned();
    let workspace = || change.target.workspace().clone();
    let failure = assessment.failure.and_then(|failure| match failure {
        ExpectedError::LookAlike => Some(ReviewWarningKind::LookAlike),
        ExpectedError::Missing => match missing.common_source(change) {
            Some((source, size)) => Some(ReviewWarningKind::ManyMissing(source, size)),
            None => repository().map(ReviewWarningKind::Missing),
        },
        ExpectedError::ReadOnPublic => repository().map(ReviewWarningKind::ReadOnPublic),
        ExpectedError::CannotInviteToGroups => Some(ReviewWarningKind::CannotInviteToGroups),
        ExpectedError::ManagedWorkspace => Some(ReviewWarningKind::ManagedWorkspace(workspace())),
    });
    let other = match &assessment.action {
        Action::LeaveOut(LeftOutReason::Conflict) => {
            Some(ReviewWarningKind::Conflict(change.conflict.clone()))
        }
        Action::LeaveOut(LeftOutReason::NeedsApiToken) => {
            Some(ReviewWarningKind::NeedsApiToken(workspace()))
        }
        Action::LeaveOut(LeftOutReason::GroupsReadOnly) => {
            Some(ReviewWarningKind::GroupsReadOnly(workspace()))
        }

        Action::LeaveOut(reason) => {
            reason.has_other_permission(change).then_some(ReviewWarningKind::InvitedOtherwise)
        }

        _ => change.gives_admin().then_some(ReviewWarningKind::Admin),
    };
    failure.into_iter().chain(other)
}

fn fixes(kind: &ReviewWarningKind, members: &Members, plan: &Plan, missing: &Missing) -> Vec<Fix> {
    let changes = || members.iter().flat_map(|(_, changes)| changes);
    let entries =
        || members.iter().flat_map(|(index, _)| plan.people[*index].entries.clone()).collect();
    let give = |permission: Permission| {
        let levels = changes().flat_map(|change| change.levels_for(permission)).collect();
        decide(format!("Give {}", permission.label()), Decision::SetChangeLevels(levels))
    };
    let leave_out_people =
        || decide("Leave out", Decision::LeaveOut { people: entries(), changes: Vec::new() });
    let leave_out = || decide("Leave out", leaving_out(members, plan));
    let failing = |mut fixes: Vec<Fix>| {
        let waiting: Vec<_> = changes()
            .filter(|change| !change.is_forced)
            .flat_map(|change| change.ids.clone())
            .collect();
        let force = (!waiting.is_empty()).then(|| decide("Send anyway", Decision::Force(waiting)));
        fixes.push(leave_out());
        fixes.extend(force);
        fixes
    };
    match kind {
        ReviewWarningKind::NeedsApiToken(_) => {
            vec![Fix::Connect(StepKind::DirectGrant), leave_out()]
        }
        ReviewWarningKind::Conflict(asked) => asked.iter().copied().map(give).collect(),
        ReviewWarningKind::Typo { meant, .. } => {
            let correction = Decision::CorrectDomain { entries: entries(), domain: meant.clone() };
            let label = match &**members {
                [(only, _)] => {
                    let address = &plan.people[*only].address;
                    format!("Use {}{meant}", address.as_str().trim_end_matches(|c| c != '@'))
                }
                _ => format!("Change to {meant}"),
            };
            vec![decide(label, correction)]
        }
        ReviewWarningKind::Missing(repository) => failing(vec![Fix::Rename(repository.clone())]),
        ReviewWarningKind::ManyMissing(source, _) => failing(replacements(source, missing)),
        ReviewWarningKind::InvitedOtherwise => Vec::new(),
        ReviewWarningKind::ReadOnPublic(_) => failing(vec![give(Permission::Write)]),
        ReviewWarningKind::CannotInviteToGroups => {
            failing(vec![Fix::Connect(StepKind::GroupInvitation)])
        }
        ReviewWarningKind::ManagedWorkspace(workspace) => {
            failing(vec![Fix::UseOrganisation(workspace.clone())])
        }
        ReviewWarningKind::GroupsReadOnly(_) => vec![leave_out()],
        ReviewWarningKind::LookAlike => failing(Vec::new()),
        ReviewWarningKind::Unusual
        | ReviewWarningKind::OutsideDomains
        | ReviewWarningKind::SeveralNames => {
            vec![leave_out_people()]
        }
        ReviewWarningKind::Admin => vec![give(Permission::Write)],
        ReviewWarningKind::OverridesForm => {
            vec![decide("Give them the form's repositories too", Decision::AddFormTargets(true))]
        }
    }
}

fn replacements(source: &str, missing: &Missing) -> Vec<Fix> {
    let Ok(from) = source.parse::<Pattern>() else { return Vec::new() };
    let fix = |to: Pattern| {
        decide(format!("Use {to}"), Decision::ReplacePattern { from: from.clone(), to })
    };
    missing.replacements(&from).into_iter().map(fix).collect()
}

/// Rows that are left out for the same reason have the same fix, so the first row decides it. A row
/// that only waits for an answer is settled by its question.
pub fn left_out_fix(left_out: &[&LeftOutRow], plan: &Plan) -> Option<Fix> {
    let warning = &left_out.first()?.error;
    let is_asked =
        |part: &&RowError| matches!(part, RowError::Unanswered(_) | RowError::Unticked(_));
    if warning.is_warning() && left_out.len() > 1 && !warning.parts().iter().all(is_asked) {
        let rows = left_out.iter().map(|left_out| left_out.id).collect();
        return Some(decide(
            format!("Include all {}", number(left_out.len())),
            Decision::Include(rows),
        ));
    }
    let change = |left_out: &&LeftOutRow| {
        Some(ChangeId { entry: left_out.id, slot: left_out.pattern.clone()? })
    };
    let changes: Vec<_> = left_out.iter().filter_map(change).collect();
    let helps = !changes.is_empty() && plan.form_names.len() > 1;
    helps.then(|| {
        decide("Invite to the others only", Decision::LeaveOut { people: Vec::new(), changes })
    })
}

fn leaving_out(members: &Members, plan: &Plan) -> Decision {
    let (mut people, mut changes) = (Vec::new(), Vec::new());
    for (index, own_changes) in members {
        let (entries, ids) = plan.people[*index].ids_to_leave_out(own_changes);
        people.extend(entries);
        changes.extend(ids);
    }
    Decision::LeaveOut { people, changes }
}

fn decide(label: impl Into<String>, decision: Decision) -> Fix {
    Fix::Decide { label: label.into(), decision }
}
