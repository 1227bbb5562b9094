//! Names a batch for what it does. The past tense counts only what is known to have been done.

use std::sync::Arc;

use indexmap::IndexSet;

use super::lines::{BatchLine, by_person, name_and_detail};
use crate::domain::Millis;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, Scope};
use crate::domain::history::step::StepKind;
use crate::domain::values::phrase::{count, isolated, number};
use crate::domain::values::target::Target;

/// What a batch does for one person.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verb {
    Invite,
    Give,
    Move,
    Change,
    Remove,
    Revoke,
    Stop,
}

const VERBS: [Verb; 7] =
    [Verb::Invite, Verb::Give, Verb::Move, Verb::Change, Verb::Remove, Verb::Revoke, Verb::Stop];

impl Verb {
    fn of(line: &BatchLine) -> Self {
        let has = |is_so: fn(&Record) -> bool| line.records.iter().any(|record| is_so(record));
        let removes = has(|record| {
            record.step.undo().is_some() && record.step.kind() != StepKind::PermissionChange
        });
        match has(|record| !record.step.changes_access()) {
            true if removes => Self::Move,
            true if has(|record| record.step.awaits_acceptance()) => Self::Invite,
            true => Self::Give,
            false if removes => Self::Remove,
            false if has(|record| record.step.kind() == StepKind::PermissionChange) => Self::Change,
            false if has(|record| record.step.kind() == StepKind::Revocation) => Self::Revoke,
            false => Self::Stop,
        }
    }

    fn is_done_for(self, line: &BatchLine) -> bool {
        let has = |status| line.records.iter().any(|record| record.status() == status);
        match self {
            Self::Invite => has(Status::Sent),
            _ if line.state.is_trouble() => false,
            Self::Give => has(Status::Granted),
            Self::Change => has(Status::Changed),
            Self::Move | Self::Remove => has(Status::Removed),
            Self::Revoke => has(Status::Revoked),
            Self::Stop => true,
        }
    }

    /// Three forms of the verb ("inviting", "invited", "tried to invite"), and the words that follow
    /// the person.
    fn words(self) -> ([&'static str; 3], &'static str) {
        match self {
            Self::Invite => (["inviting", "invited", "tried to invite"], " to"),
            Self::Give => (["giving", "gave", "tried to give"], " access to"),
            Self::Move => (["moving", "moved", "tried to move"], " in"),
            Self::Change => (["changing", "changed", "tried to change"], "'s access to"),
            Self::Remove => (["removing", "removed", "tried to remove"], "'s access to"),
            Self::Revoke => (["revoking", "revoked", "tried to revoke"], "'s invitations to"),
            Self::Stop => (["stopped"; 3], "'s unsent changes in"),
        }
    }
}

/// Such as "Invited 22 people to course". With `may_keep_access`, it does not say that anyone's is removed.
pub fn title(records: &[Arc<Record>], may_keep_access: bool) -> String {
    let (lines, is_open) =
        (by_person(records), records.iter().any(|record| record.status().is_open()));
    let mut parts = Vec::new();
    for verb in VERBS {
        let own: Vec<_> = lines.iter().filter(|line| Verb::of(line) == verb).collect();
        let done = own.iter().filter(|line| is_open || verb.is_done_for(line)).count();
        let tense = if is_open {
            0
        } else if done > 0 {
            1
        } else {
            2
        };
        let share = if done > 0 && done < own.len() {
            format!("{} of ", number(done))
        } else {
            String::new()
        };
        parts.extend((!own.is_empty()).then_some((verb, verb.words().0[tense], share, own.len())));
    }
    let (place, is_one_target) = place(records);
    let mut title = match &parts[..] {
        [] => "batch not found".into(),
        [(verb, word, share, people)] => {
            let who = if *people == 1 {
                name_and_detail(&records[0]).0
            } else {
                count(*people, "person")
            };
            let word = if *word == "removed" && may_keep_access { "removal of" } else { word };
            let is_all =
                is_one_target || records.iter().any(|record| record.scope == Some(Scope::Person));
            let some = if *verb == Verb::Remove && !is_all && share.is_empty() {
                "some of "
            } else {
                share
            };
            format!("{word} {some}{who}{} {place}", verb.words().1)
        }
        several => {
            let phrase = |(verb, word, share, people): &(Verb, &str, String, usize)| {
                format!(
                    "{word} {}{share}{}",
                    if *verb == Verb::Give { "access to " } else { "" },
                    number(*people)
                )
            };
            let mut phrases: Vec<_> = several.iter().map(phrase).collect();
            let last = phrases.pop().unwrap_or_default();
            format!("{} and {last} in {place}", phrases.join(", "))
        }
    };
    title[..1].make_ascii_uppercase();
    title
}

/// The batch's only target, or else its workspaces, with which of the two it is.
fn place(records: &[Arc<Record>]) -> (String, bool) {
    let targets: IndexSet<_> = records.iter().map(|record| record.step.target()).collect();
    let mut named = targets
        .iter()
        .filter(|target| !matches!(target, Target::Organisation(_) | Target::Workspace(_)));
    let is_whole = records.iter().any(|record| record.scope == Some(Scope::Person));
    if let (Some(only), None, false) = (named.next(), named.next(), is_whole) {
        return (only.label(), true);
    }
    let workspaces: IndexSet<_> =
        targets.iter().map(|target| target.workspace().to_string()).collect();
    match workspaces.len() {
        0..=2 => (Vec::from_iter(workspaces).join(" and "), false),
        many => (count(many, "workspace"), false),
    }
}

/// Such as "From roster.csv, by Roger, Dec 17, 2026, 9:05 AM", and who else made some of the changes.
pub fn byline(records: &[Arc<Record>], local_time: fn(Millis) -> String) -> String {
    let Some(first) = records.first() else {
        return "This browser has no record of this batch.".into();
    };
    let made = records
        .iter()
        .filter(|record| !matches!(record.status(), Status::Queued | Status::Cancelled));
    let other = made.map(|record| &record.sender.name).find(|name| **name != first.sender.name);
    let other = other
        .map(|name| format!(". {} made some of the changes.", isolated(name)))
        .unwrap_or_default();
    let by =
        first.list_name.as_ref().map_or("By".into(), |name| format!("From {}, by", isolated(name)));
    format!("{by} {}, {}{other}", isolated(&first.sender.name), local_time(first.created_at))
}
