//! The changes that would fulfil a request, for the admin to confirm. Doubt never resolves in favour
//! of a change.

use indexmap::{IndexMap, IndexSet};

use super::account::Account;
use super::change::{ChangeWarning, ProposedChange};
use super::person::Person;
use super::reading::AccessReading;
use super::request::{AccessRequest, Subject};
use super::source::{Source, SourceKind};
use crate::domain::history::check::PriorAccess;
use crate::domain::history::key::PersonKey;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, Task};
use crate::domain::history::step::{Step, StepKind};
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::some_of;
use crate::domain::values::target::{Group, Target};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proposal {
    pub changes: Vec<ProposedChange>,
    /// Says whose access is left alone because it is, or may be, the connected admin's.
    pub own_access: Option<String>,
}

impl Proposal {
    pub fn new(request: &AccessRequest, reading: &AccessReading) -> Self {
        if !request.decided.is_empty() {
            return Self { changes: request.decided.clone(), own_access: None };
        }
        let (own_accounts, mut own, mut changes) =
            (&reading.known.own_accounts, IndexSet::new(), IndexMap::new());
        for subject in &request.subjects {
            for user in reading.users(subject) {
                let is_own = user
                    .person
                    .account
                    .as_ref()
                    .is_some_and(|account| account.may_be_admin(own_accounts));
                for source in user.sources.iter().filter(|source| source.is_on(&subject.target)) {
                    let Some(step) = source.step(subject.level) else { continue };
                    let mut person = user.person.clone();
                    // A stop takes nothing away, so it is safe whoever the person is. It needs the address
                    // of the record that it stops, which may be an earlier one.
                    if let SourceKind::Unsent(record) = &source.kind {
                        person.address = Person::of_record(record).address;
                    } else if is_own {
                        own.insert(person);
                        continue;
                    }
                    let warning = warning(request, subject, &person, source, &step);
                    changes.insert(
                        (person.clone(), step.clone()),
                        ProposedChange { person, step, source: Some(source.clone()), warning },
                    );
                }
            }
        }
        let people = some_of(own.iter().map(Person::label));
        let is_certain = own
            .iter()
            .filter_map(|person| person.account.as_ref())
            .all(|account| account.is_admin(own_accounts));
        let sentence = match is_certain {
            true => format!(
                "Your own access is left as it is: {people}. Another admin has to change it."
            ),
            false => {
                format!("Left as it is, because it could be your own: the access of {people}.")
            }
        };
        Self {
            changes: changes.into_values().collect(),
            own_access: (!own.is_empty()).then_some(sentence),
        }
    }
}

/// The label of the button that makes `tasks`.
pub fn action(tasks: &[Task]) -> &'static str {
    let are_all = |kind| {
        tasks.iter().all(|task| task.step.kind() == kind || task.step.kind() == StepKind::Stop)
    };
    let labels = [
        (StepKind::Stop, "Stop sending"),
        (StepKind::Revocation, "Revoke"),
        (StepKind::PermissionChange, "Change access"),
    ];
    labels.into_iter().find(|(kind, _)| are_all(*kind)).map_or("Remove access", |(_, label)| label)
}

fn warning(
    request: &AccessRequest,
    subject: &Subject,
    person: &Person,
    source: &Source,
    step: &Step,
) -> Option<ChangeWarning> {
    let mut keys =
        PersonKey::all(person.address.as_ref(), person.account.iter().flat_map(Account::keys));
    let given_by = keys.find_map(|key| request.given_by.get(&(key, step.target())));
    let held = source.reach.values().next().and_then(|access| access.level());
    let is_everything = matches!(subject.target, Target::Workspace(_));
    match (&source.kind, given_by) {
        _ if is_everything && subject.level.is_none() => None,
        (SourceKind::Invitation(_, open), _) => {
            let is_meant = |group: &Group| {
                request
                    .subjects
                    .contains(&Subject { target: Target::Group(group.clone()), ..subject.clone() })
            };
            (!open.groups.iter().all(is_meant)).then_some(ChangeWarning::OtherGroups)
        }
        (SourceKind::Unsent(_), _) => None,
        (_, Some(record)) if may_predate(record) => Some(ChangeWarning::MayPredateBatch),
        (SourceKind::Direct(_), Some(record)) => {
            (record.step.permission() != held).then_some(ChangeWarning::DiffersFromBatch)
        }
        (SourceKind::Direct(_), None) => {
            let is_for_many = subject.person.is_none() || request.subjects.len() > 1;
            (is_for_many && held == Some(Permission::Admin)).then_some(ChangeWarning::Admin)
        }
        _ => None,
    }
}

/// Whether what the person has now may have come from elsewhere than `record`.
fn may_predate(record: &Record) -> bool {
    let had_nothing = matches!(record.prior, Some(PriorAccess::NotMember | PriorAccess::NoGrant));
    let has_given = matches!(record.status(), Status::Sent | Status::Granted | Status::Unknown);
    // If a reply was lost, the access that a retry finds may have come from the first attempt.
    !(had_nothing && (has_given || record.had_unknown_attempt()))
}
