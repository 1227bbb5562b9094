//! What the admin should look at, grouped by cause, each with the decisions that would settle it.

use std::collections::BTreeMap;

use super::action::{Action, Assessment, Failure};
use super::left_out::LeftOutReason;
use super::line::Line;
use super::missing::Missing;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::step::StepKind;
use crate::domain::invite::decisions::{ChangeId, Decision};
use crate::domain::invite::plan::{Change, LeftOutRow, Plan, PlannedPerson};
use crate::domain::list::entry::RowProblem;
use crate::domain::list::pattern::Pattern;
use crate::domain::values::address_warning::AddressWarning;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::domain::values::repository::{Repository, Workspace};

/// Kinds are in display order: what stops the batch, what is left out, what may be a mistake.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ProblemKind {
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
pub struct Problem {
    pub kind: ProblemKind,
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

/// The people of one problem, each with the changes that it concerns.
type Members<'a> = Vec<(usize, Vec<&'a Change>)>;

pub(super) fn find(plan: &Plan, lines: &[Line], known: &Snapshot) -> Vec<Problem> {
    let missing = Missing::new(plan, known);
    let mut found = BTreeMap::<ProblemKind, Members>::new();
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
    let problem = |(kind, members): (ProblemKind, Members)| Problem {
        fixes: fixes(&kind, &members, plan, &missing),
        members: members.iter().map(|(index, _)| *index).collect(),
        kind,
    };
    found.into_iter().map(problem).collect()
}

fn of_person(person: &PlannedPerson, warnings: &[AddressWarning]) -> Vec<ProblemKind> {
    let kind = |warning: &AddressWarning| match warning {
        AddressWarning::Typo(meant) => {
            Some(ProblemKind::Typo { domain: person.address.domain().into(), meant: meant.clone() })
        }
        // `of_change` reports a look-alike, as a failure of each change.
        AddressWarning::LookAlike(_) => None,
        AddressWarning::Unusual(_) => Some(ProblemKind::Unusual),
        AddressWarning::OutsideDomains => Some(ProblemKind::OutsideDomains),
    };
    let mut kinds: Vec<_> = warnings.iter().filter_map(kind).collect();
    kinds.extend((person.names.len() > 1).then_some(ProblemKind::SeveralNames));
    kinds.extend(person.overrides_form.then_some(ProblemKind::OverridesForm));
    kinds
}

fn of_change<'a>(
    change: &'a Change,
    assessment: &Assessment,
    missing: &Missing<'a>,
) -> impl Iterator<Item = ProblemKind> {
    let repository = || change.target.repository().cloned();
    let workspace = || change.target.workspace().clone();
    let failure = assessment.failure.and_then(|failure| match failure {
        Failure::LookAlike => Some(ProblemKind::LookAlike),
        Failure::Missing => match missing.common_source(change) {
            Some((source, size)) => Some(ProblemKind::ManyMissing(source, size)),
            None => repository().map(ProblemKind::Missing),
        },
        Failure::ReadOnPublic => repository().map(ProblemKind::ReadOnPublic),
        Failure::CannotInviteToGroups => Some(ProblemKind::CannotInviteToGroups),
        Failure::ManagedWorkspace => Some(ProblemKind::ManagedWorkspace(workspace())),
    });
    let other = match &assessment.action {
        Action::LeaveOut(LeftOutReason::Conflict) => {
            Some(ProblemKind::Conflict(change.conflict.clone()))
        }
        Action::LeaveOut(LeftOutReason::NeedsApiToken) => {
            Some(ProblemKind::NeedsApiToken(workspace()))
        }
        Action::LeaveOut(LeftOutReason::GroupsReadOnly) => {
            Some(ProblemKind::GroupsReadOnly(workspace()))
        }

        Action::LeaveOut(reason) => {
            reason.has_other_permission(change).then_some(ProblemKind::InvitedOtherwise)
        }

        _ => change.gives_admin().then_some(ProblemKind::Admin),
    };
    failure.into_iter().chain(other)
}

fn fixes(kind: &ProblemKind, members: &Members, plan: &Plan, missing: &Missing) -> Vec<Fix> {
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
            .filter(|change| !change.is_insisted)
            .flat_map(|change| change.ids.clone())
            .collect();
        let insist =
            (!waiting.is_empty()).then(|| decide("Send anyway", Decision::Insist(waiting)));
        fixes.push(leave_out());
        fixes.extend(insist);
        fixes
    };
    match kind {
        ProblemKind::NeedsApiToken(_) => vec![Fix::Connect(StepKind::DirectGrant), leave_out()],
        ProblemKind::Conflict(asked) => asked.iter().copied().map(give).collect(),
        ProblemKind::Typo { meant, .. } => {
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
        ProblemKind::Missing(repository) => failing(vec![Fix::Rename(repository.clone())]),
        ProblemKind::ManyMissing(source, _) => failing(replacements(source, missing)),
        ProblemKind::InvitedOtherwise => Vec::new(),
        ProblemKind::ReadOnPublic(_) => failing(vec![give(Permission::Write)]),
        ProblemKind::CannotInviteToGroups => failing(vec![Fix::Connect(StepKind::GroupInvitation)]),
        ProblemKind::ManagedWorkspace(workspace) => {
            failing(vec![Fix::UseOrganisation(workspace.clone())])
        }
        ProblemKind::GroupsReadOnly(_) => vec![leave_out()],
        ProblemKind::LookAlike => failing(Vec::new()),
        ProblemKind::Unusual | ProblemKind::OutsideDomains | ProblemKind::SeveralNames => {
            vec![leave_out_people()]
        }
        ProblemKind::Admin => vec![give(Permission::Write)],
        ProblemKind::OverridesForm => {
            vec![decide("Add the form's for everyone", Decision::AddFormTargets(true))]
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
    let problem = &left_out.first()?.problem;
    let is_asked =
        |part: &&RowProblem| matches!(part, RowProblem::Unanswered(_) | RowProblem::Unticked(_));
    if problem.is_doubt() && left_out.len() > 1 && !problem.parts().iter().all(is_asked) {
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
