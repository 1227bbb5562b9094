//! Giving back what a batch removed or lowered. An undo takes nothing away, and sends no mail.

use std::sync::Arc;

use indexmap::IndexSet;

use super::person::Person;
use crate::domain::history::check::PriorAccess;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, Scope, Task};
use crate::domain::history::step::StepKind;
use crate::domain::history::store::History;
use crate::domain::values::phrase::{isolated, some_of};
use crate::domain::values::target::Target;

/// The tasks that undo the `records` of one batch. They leave out what a later batch has given back,
/// and what a later batch has taken away on its own account. There are none until the batch has ended.
pub fn undo(records: &[Arc<Record>], history: &History) -> Vec<Task> {
    let Some(first) = records.iter().find(|record| record.step.reduces_access()) else {
        return Vec::new();
    };
    if records.iter().any(|record| record.status().is_open()) {
        return Vec::new();
    }
    let (mut taken, mut given) = (IndexSet::new(), IndexSet::new());
    let later = history.all().filter(|record| record.created_at > first.created_at);
    for record in
        later.filter(|record| !matches!(record.status(), Status::Failed | Status::Cancelled))
    {
        let target = record.step.target();
        let target = if record.scope == Some(Scope::Person) {
            Target::Workspace(target.workspace().clone())
        } else {
            target
        };
        for person in record.person_keys() {
            if record.step.undo().is_some() {
                taken.insert((person, target.clone()));
            } else {
                given.insert((person, record.step.clone()));
            }
        }
    }
    let task = |record: &Arc<Record>| {
        let (person, step) = (Person::of_record(record), record.step.undo()?);
        let targets = [step.target(), Target::Workspace(step.target().workspace().clone())];
        let is_superseded = record.person_keys().any(|key| {
            given.contains(&(key.clone(), step.clone()))
                || targets.iter().any(|target| taken.contains(&(key.clone(), target.clone())))
        });
        let prior = step.kind().is_grant().then_some(PriorAccess::NoGrant);
        (may_have_taken(record) && person.account.is_some() && !is_superseded)
            .then(|| Task { prior, ..person.task(step) })
    };
    records.iter().filter_map(task).collect()
}

/// Whether a later batch has given back, or taken again, some of what `records` took.
pub fn is_superseded(records: &[Arc<Record>], history: &History) -> bool {
    undo(records, history).len() < undo(records, &History::default()).len()
}

/// If a reply was lost, a retry may find nothing to remove because the first attempt worked.
fn may_have_taken(record: &Record) -> bool {
    matches!(record.status(), Status::Removed | Status::Changed | Status::Unknown)
        || record.had_unknown_attempt()
}

/// Says what the `tasks` of an undo give back, and to whom.
pub fn undo_sentence(tasks: &[Task]) -> String {
    let line = |task: &Task| {
        let nickname = task
            .nickname
            .as_ref()
            .map(|nickname| format!(" (@{})", isolated(nickname)))
            .unwrap_or_default();
        format!(
            "{} for {}{nickname}",
            task.step.subject(),
            isolated(task.name.as_deref().unwrap_or(task.address.as_str()))
        )
    };
    format!("{}. Nobody gets a mail, and nothing is taken away.", some_of(tasks.iter().map(line)))
}

/// What the dialog says about undoing `tasks`. It promises an undo only where there will be one.
pub fn undo_promise(tasks: &[Task]) -> &'static str {
    let has = |kind| tasks.iter().any(|task| task.step.kind() == kind);
    match (tasks.iter().any(|task| task.step.undo().is_some()), has(StepKind::Revocation)) {
        (true, true) => {
            "A revoked invitation has no undo. Access that is removed can be given back."
        }
        (false, true) => "A revoked invitation has no undo. Its link stops working.",
        (true, false) if has(StepKind::Stop) => {
            "What is stopped has no undo. Access that is removed can be given back."
        }
        (true, false) => "You can undo this afterwards.",
        (false, false) => "",
    }
}
