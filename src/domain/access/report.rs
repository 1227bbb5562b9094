//! What Bitbucket says after access was taken away. It claims what was read, and no more.

use indexmap::{IndexMap, IndexSet};

use super::person::Person;
use super::reading::AccessReading;
use super::request::AccessRequest;
use super::source::Source;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::first_of;
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::Target;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AccessReport {
    /// A sentence for each state that some of the people are in, the worst first.
    pub sentences: Vec<(State, String)>,
    pub remaining: Vec<(Person, Source)>,
    pub unmatched: Option<String>,
    /// The workspaces in which someone who was to lose everything still holds a seat.
    pub seats: IndexSet<Workspace>,
    /// The other workspaces in which history knows such a person.
    pub other_workspaces: IndexSet<Workspace>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    StillHas,
    /// They do not have it now, and an invitation or an unsent change would give it to them.
    MayGet,
    /// Their address has nothing, and is no member's. They may be in under another.
    NoAccount,
    /// A complete reading found nothing.
    Gone,
}

impl AccessReport {
    pub fn is_all_gone(&self) -> bool {
        matches!(*self.sentences, [(State::Gone, _)])
    }

    pub fn new(request: &AccessRequest, reading: &AccessReading) -> Self {
        let mut report = Self {
            remaining: reading.remaining(request, &[]),
            unmatched: reading.unmatched_sentence(request),
            ..Self::default()
        };
        let mut has_now = IndexMap::new();
        for (person, source) in &report.remaining {
            *has_now.entry(person.id()).or_default() |=
                !source.is_pending() && !source.reach.is_empty();
        }
        let mut people = IndexMap::new();
        for subject in &request.subjects {
            let is_everything = matches!(subject.target, Target::Workspace(_));
            for user in reading.users(subject) {
                let state = match has_now.get(user.person.id()) {
                    Some(true) => Some(State::StillHas),
                    Some(false) => Some(State::MayGet),
                    None if !reading.read_warnings.is_empty() || subject.person.is_none() => None,
                    None if user.person.account.is_none() => {
                        is_everything.then_some(State::NoAccount)
                    }
                    None => Some(State::Gone),
                };
                people.extend(state.map(|state| (user.person.id(), (state, user.person.label()))));
                if is_everything {
                    let here = subject.target.workspace();
                    report.seats.extend(user.is_member.then(|| here.clone()));
                    let known_in =
                        user.records.iter().map(|record| record.step.target().workspace().clone());
                    report.other_workspaces.extend(known_in.filter(|other| other != here));
                }
            }
        }
        let aims: IndexSet<_> =
            request.subjects.iter().map(|subject| (&subject.target, subject.level)).collect();
        let aim = aims.first().filter(|_| aims.len() == 1).copied();
        for state in [State::StillHas, State::MayGet, State::NoAccount, State::Gone] {
            let names: Vec<_> = people
                .values()
                .filter(|(own, _)| *own == state)
                .map(|(_, name)| name.as_str())
                .collect();
            report
                .sentences
                .extend((!names.is_empty()).then(|| (state, sentence(state, &names, aim))));
        }
        if report.sentences.is_empty() && reading.read_warnings.is_empty() {
            report.sentences.push((
                State::Gone,
                "Nothing that Bitbucket lists gives back what was taken away.".into(),
            ));
        }
        report
    }
}

/// `aim` is the one target that the request is about, with its level, unless there are several.
fn sentence(state: State, names: &[&str], aim: Option<(&Target, Option<Permission>)>) -> String {
    let (people, has) = (first_of(names, 4), if names.len() == 1 { "has" } else { "have" });
    let what = match aim {
        Some((Target::Workspace(workspace), _)) if state == State::Gone => {
            return format!("{people} {has} no access to any repository of {workspace}.");
        }
        Some((Target::Workspace(workspace), _)) => format!("access to {workspace}"),
        Some((Target::Repository(repository), None)) => format!("access to {repository}"),
        Some((Target::Repository(repository), Some(level))) => {
            format!("more than {} on {repository}", level.label())
        }
        _ if state == State::Gone => "the access that was taken away".into(),
        _ => "some of the access that was to be taken away".into(),
    };
    match state {
        State::StillHas => format!("{people} still {has} {what}."),
        State::MayGet => format!("{people} may still get {what}."),
        State::NoAccount => format!(
            "Nobody is a member, or known to be invited, as {people}. An account can have another address, so try their name under Access."
        ),
        State::Gone => format!("{people} no longer {has} {what}."),
    }
}
