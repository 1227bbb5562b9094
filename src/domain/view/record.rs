//! The words for one record.

use super::outcome::Explain;
use super::person::person_of;
use crate::domain::Millis;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;

/// Says what the record's sender did: "invited ana@example.com to acme/api with write access". It
/// says "invited", "added" or "removed" only of what is known to have happened.
pub fn deed(record: &Record) -> String {
    let (person, target) = (person_of(record), record.step.target().label());
    if let Step::AccessRemoval { permission, holder, .. } = &record.step {
        let verb = if record.status() == Status::Removed { "removed" } else { "asked to remove" };
        let person = holder
            .as_ref()
            .map_or(person.to_string(), |name| format!("{name}, invited as {person},"));
        let access = if record.account_id.is_some() { permission.as_str() } else { "any" };
        return format!("{verb} {access} access to {target} from {person}");
    }
    let alteration = match (&record.step, record.status()) {
        (Step::Revocation { .. }, Status::Revoked) => {
            format!("revoked the invitation of {person} to")
        }
        (Step::Revocation { .. }, _) => format!("asked to revoke the invitation of {person} to"),
        (Step::PermissionChange { to, .. }, Status::Changed) => {
            format!("changed the access of {person} to {to} on")
        }
        (Step::PermissionChange { to, .. }, _) => {
            format!("asked to change the access of {person} to {to} on")
        }
        (Step::GroupRemoval(_), Status::Removed) => format!("took {person} out of"),
        (Step::GroupRemoval(_), _) => format!("asked to take {person} out of"),
        (Step::Stop(_), _) => format!("stopped the unsent changes of {person} for"),
        _ => String::new(),
    };
    if !alteration.is_empty() {
        return format!("{alteration} {target}");
    }
    let verb = match record.status() {
        Status::Sent | Status::Revoked => "invited",
        Status::Granted => "added",
        _ if matches!(record.step, Step::DirectGrant { .. }) => "asked to add",
        _ => "asked to invite",
    };
    let access = record.step.permission().map(|permission| format!(" with {permission} access"));
    format!("{verb} {person} to {target}{}", access.unwrap_or_default())
}

pub fn time_of_deed(record: &Record) -> Millis {
    // Earlier releases marked an invitation itself as revoked.
    if record.status() == Status::Revoked { record.created_at } else { record.updated_at }
}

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
        _ if record.step.alters_access() => "Try again",
        _ => "Send again",
    }
}

/// Whether the record's change was made, in words that fit its step.
pub fn was_sent(record: &Record) -> &'static str {
    match record.status() {
        Status::Failed | Status::Cancelled if record.step.alters_access() => "Nothing was changed.",
        Status::Unknown if record.step.alters_access() => "It may or may not have been done.",
        _ => record.outcome.explain().was_sent,
    }
}
