//! What the admin should look at, grouped by cause, each with the decisions that would settle it.

use std::collections::BTreeMap;

use super::action::{Action, Assessment, Failure, Skip};
use super::totals::gives_admin;
use crate::domain::invite::decisions::{Decision, RowId};
use crate::domain::invite::plan::{Held, Person, Plan, Row};
use crate::domain::values::address_warning::AddressWarning;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::domain::values::repository::{Repository, Workspace};

/// In the order that they are shown: what stops the batch, what is left out, what may be a mistake.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ProblemKind {
    NeedsApiToken(Workspace),
    Conflict(Vec<Permission>),
    Typo {
        domain: String,
        meant: String,
    },
    Missing(Repository),
    ReadOnPublic(Repository),
    CannotInviteToGroups,
    GroupsReadOnly(Workspace),
    PermissionUnreadable,
    LookAlike,
    Unusual,
    OutsideDomains,
    SeveralNames,
    Admin,
    OverridesForm,
    /// With the reason.
    Held(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub kind: ProblemKind,
    /// In ascending order, indices into the plan's `people`; for [`ProblemKind::Held`], its `held`.
    pub members: Vec<usize>,
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    Decide {
        label: String,
        decision: Decision,
    },
    /// Needs the new name.
    Rename(Repository),
    /// Needs another credential.
    Connect,
}

/// The people of one problem, each with the rows that it concerns.
type Members<'a> = Vec<(usize, Vec<&'a Row>)>;

pub(super) fn find<'a>(
    plan: &Plan,
    people: impl Iterator<Item = (&'a [AddressWarning], &'a [Assessment])>,
) -> Vec<Problem> {
    let mut found = BTreeMap::<ProblemKind, Members>::new();
    for (index, (person, (warnings, assessments))) in plan.people.iter().zip(people).enumerate() {
        if assessments.iter().all(Assessment::is_settled) && !person.overrides_form {
            continue;
        }
        for kind in of_person(person, warnings) {
            found.entry(kind).or_default().push((index, Vec::new()));
        }
        for (row, assessment) in person.rows.iter().zip(assessments) {
            for kind in of_row(row, assessment) {
                let members = found.entry(kind).or_default();
                match members.last_mut().filter(|(last, _)| *last == index) {
                    Some((_, rows)) => rows.push(row),
                    None => members.push((index, vec![row])),
                }
            }
        }
    }
    for (index, held) in plan.held.iter().enumerate() {
        found.entry(ProblemKind::Held(held.hold.reason())).or_default().push((index, Vec::new()));
    }
    let problem = |(kind, members): (ProblemKind, Members)| Problem {
        fixes: fixes(&kind, &members, plan),
        members: members.iter().map(|(index, _)| *index).collect(),
        kind,
    };
    found.into_iter().map(problem).collect()
}

fn of_person(person: &Person, warnings: &[AddressWarning]) -> Vec<ProblemKind> {
    let kind = |warning: &AddressWarning| match warning {
        AddressWarning::Typo(meant) => {
            Some(ProblemKind::Typo { domain: person.address.domain().into(), meant: meant.clone() })
        }
        // Found with each row, as a failure.
        AddressWarning::LookAlike(_) => None,
        AddressWarning::Unusual(_) => Some(ProblemKind::Unusual),
        AddressWarning::OutsideDomains => Some(ProblemKind::OutsideDomains),
    };
    let mut kinds: Vec<_> = warnings.iter().filter_map(kind).collect();
    if !person.is_removed {
        kinds.extend((person.names.len() > 1).then_some(ProblemKind::SeveralNames));
        kinds.extend(person.overrides_form.then_some(ProblemKind::OverridesForm));
    }
    kinds
}

fn of_row(row: &Row, assessment: &Assessment) -> impl Iterator<Item = ProblemKind> {
    let repository = || row.target.repository().cloned();
    let workspace = || row.target.workspace().clone();
    let failure = assessment.failure.and_then(|failure| match failure {
        Failure::LookAlike => Some(ProblemKind::LookAlike),
        Failure::Missing => repository().map(ProblemKind::Missing),
        Failure::ReadOnPublic => repository().map(ProblemKind::ReadOnPublic),
        Failure::CannotInviteToGroups => Some(ProblemKind::CannotInviteToGroups),
    });
    let other = match assessment.action {
        Action::Skip(Skip::Conflict) => Some(ProblemKind::Conflict(row.conflict.clone())),
        Action::Skip(Skip::NeedsApiToken) => Some(ProblemKind::NeedsApiToken(workspace())),
        Action::Skip(Skip::GroupsReadOnly) => Some(ProblemKind::GroupsReadOnly(workspace())),
        Action::Skip(Skip::PermissionUnreadable) => Some(ProblemKind::PermissionUnreadable),
        Action::Skip(_) => None,
        _ => gives_admin(row).then_some(ProblemKind::Admin),
    };
    failure.into_iter().chain(other)
}

fn fixes(kind: &ProblemKind, members: &Members, plan: &Plan) -> Vec<Fix> {
    let rows = || members.iter().flat_map(|(_, rows)| rows);
    let entries =
        || members.iter().flat_map(|(index, _)| plan.people[*index].entries.clone()).collect();
    let give = |permission: Permission| {
        let levels = rows().flat_map(|row| row.levels_for(permission)).collect();
        decide(format!("Give {}", permission.label()), Decision::SetRowLevels(levels))
    };
    let leave_out_people =
        || decide("Leave out", Decision::Remove { people: entries(), rows: Vec::new() });
    let leave_out = || decide("Leave out", removal(members, plan));
    let failing = |fix: Option<Fix>| {
        let waiting: Vec<_> =
            rows().filter(|row| !row.is_insisted).flat_map(|row| row.ids.clone()).collect();
        let insist =
            (!waiting.is_empty()).then(|| decide("Send anyway", Decision::Insist(waiting)));
        [fix, Some(leave_out()), insist].into_iter().flatten().collect()
    };
    match kind {
        ProblemKind::NeedsApiToken(_) => vec![Fix::Connect, leave_out()],
        ProblemKind::Conflict(asked) => asked.iter().copied().map(give).collect(),
        ProblemKind::Typo { meant, .. } => {
            let change = Decision::CorrectDomain { entries: entries(), domain: meant.clone() };
            vec![decide(format!("Change to {meant}"), change), leave_out_people()]
        }
        ProblemKind::Missing(repository) => failing(Some(Fix::Rename(repository.clone()))),
        ProblemKind::ReadOnPublic(_) => failing(Some(give(Permission::Write))),
        ProblemKind::CannotInviteToGroups => failing(Some(Fix::Connect)),
        ProblemKind::GroupsReadOnly(_) | ProblemKind::PermissionUnreadable => vec![leave_out()],
        ProblemKind::LookAlike => failing(None),
        ProblemKind::Unusual | ProblemKind::OutsideDomains | ProblemKind::SeveralNames => {
            vec![leave_out_people()]
        }
        ProblemKind::Admin => vec![give(Permission::Write)],
        ProblemKind::OverridesForm => {
            vec![decide("Add the form's for everyone", Decision::AddFormTargets(true))]
        }
        ProblemKind::Held(_) => {
            let held: Vec<_> = members.iter().map(|(index, _)| &plan.held[*index]).collect();
            held_fix(&held, plan).into_iter().collect()
        }
    }
}

/// Entries that are held for one reason have the same fix.
fn held_fix(held: &[&Held], plan: &Plan) -> Option<Fix> {
    let first = held.first()?;
    if first.hold.is_doubt() {
        let label = match held.len() {
            1 => "Include".to_owned(),
            all => format!("Include all {}", number(all)),
        };
        return Some(decide(label, Decision::Include(held.iter().map(|held| held.id).collect())));
    }
    let row = |held: &&Held| Some(RowId { entry: held.id, slot: held.pattern.clone()? });
    let rows: Vec<_> = held.iter().filter_map(row).collect();
    let helps = !rows.is_empty() && plan.form_names.len() > 1;
    helps
        .then(|| decide("Invite to the others only", Decision::Remove { people: Vec::new(), rows }))
}

fn removal(members: &Members, plan: &Plan) -> Decision {
    let (mut people, mut rows) = (Vec::new(), Vec::new());
    for (index, own_rows) in members {
        let (entries, ids) = plan.people[*index].removal_of(own_rows);
        people.extend(entries);
        rows.extend(ids);
    }
    Decision::Remove { people, rows }
}

fn decide(label: impl Into<String>, decision: Decision) -> Fix {
    Fix::Decide { label: label.into(), decision }
}
