//! The words for records.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::values::phrase::{isolated, some_of};
use crate::domain::values::repository::Repository;

/// The access that the record is about, and how it is given or removed.
pub fn access_label(record: &Record) -> String {
    match &record.step {
        Step::RepositoryInvitation { permission, .. } => permission.label().into(),
        Step::DirectGrant { permission, .. } => {
            format!("{}, given directly", permission.label())
        }
        Step::AccessRemoval { permission, holder: Some(name), .. } => {
            format!("Removal of {permission} access from {name}")
        }
        Step::AccessRemoval { permission, .. } if record.account_id.is_some() => {
            format!("Removal of {permission} access")
        }
        Step::PermissionChange { from, to, .. } => {
            format!("From {} to {}", from.label(), to.label())
        }
        step => step.label().into(),
    }
}

/// The label of the button that tries the change again.
pub fn retry_label(record: &Record) -> &'static str {
    match record.status() {
        Status::Waiting => "Give access now",
        Status::Failed => "Try again",
        _ if record.step.changes_access() => "Try again",
        _ => "Send again",
    }
}

/// Whether the record's change was made, in words that fit its step.
pub fn was_sent(record: &Record) -> &'static str {
    match record.status() {
        Status::Failed | Status::Cancelled if record.step.changes_access() => {
            "Nothing was changed."
        }
        Status::Unknown if record.step.changes_access() => "It may or may not have been done.",
        _ => record.outcome.explain().was_sent,
    }
}

/// One line of a person's timeline. It says that something was done only if that is known.
pub fn event(record: &Record) -> String {
    let (sender, subject) = (isolated(&record.sender.name), record.step.subject());
    let within = subject.strip_prefix("The ").map_or(subject.clone(), |rest| format!("the {rest}"));
    match (record.status(), record.step.permission()) {
        (Status::Sent, level) => {
            let with = level.map(|level| format!(" with {}", level.label())).unwrap_or_default();
            format!("{sender} invited {} to {}{with}", record.address, record.step.target().label())
        }
        (Status::Granted, _) => format!("{sender} gave {within}"),
        (Status::Removed, _) => format!("{sender} removed {within}"),
        (status, _) => format!("{}: {within}, by {sender}", status.label()),
    }
}

/// The address or, for someone whom Bitbucket names only by their account, the name of that.
pub fn person_of(record: &Record) -> String {
    let name = record
        .name
        .as_ref()
        .or(record.account_id.as_ref())
        .map_or(String::new(), |name| isolated(name));
    match &record.nickname {
        _ if record.address.is_known() => record.address.to_string(),
        Some(nickname) => format!("{name} (@{})", isolated(nickname)),
        None => name,
    }
}

/// The repositories of `records`, each once, in order.
pub fn repositories(records: &[Arc<Record>]) -> IndexSet<Repository> {
    records.iter().filter_map(|record| record.step.repository()).cloned().collect()
}

/// A line for each reason that `records` failed, naming the first few changes that it concerns.
pub fn failure_reasons(records: &[Arc<Record>]) -> Vec<String> {
    let mut by_reason = IndexMap::<&str, Vec<String>>::new();
    for record in records {
        let change = format!("{} to {}", record.address, record.step.target().label());
        by_reason.entry(record.outcome.explain().happened).or_default().push(change);
    }
    let line =
        |(why, changes): (&str, Vec<String>)| format!("{}: {why}", some_of(changes.into_iter()));
    by_reason.into_iter().map(line).collect()
}
