//! Checks the form, then sends it or opens the review.

use leptos::prelude::*;

use super::{PEOPLE, REPOSITORIES, single};
use crate::domain::entry::Hold;
use crate::domain::plan::Plan;
use crate::web::components::Problems;
use crate::web::state::{App, Draft, Page};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intent {
    /// At once, if it is a single invitation.
    Send,
    Review,
}

pub fn submit(app: App, problems: Problems, intent: Intent) {
    let draft = app.draft;
    if draft.sending.with_untracked(Option::is_some) {
        return;
    }
    draft.read_text();
    draft.last_failure.set(None);
    let (plan, is_single) = untrack(|| (check(draft), draft.is_single()));
    problems.report(plan.as_ref().err().cloned().unwrap_or_default());
    match plan {
        Ok(plan) if is_single && intent == Intent::Send => single::send(app, &plan),
        Ok(_) => app.navigation.go(&Page::Review),
        Err(_) => {}
    }
}

/// The plan, or what is wrong with each field.
fn check(draft: Draft) -> Result<Plan, Vec<(&'static str, String)>> {
    let (lists, targets) = (draft.lists(), draft.targets());
    let mut entries = lists.iter().flatten().flat_map(|list| &list.entries);
    let people = match (&lists, entries.next(), entries.next()) {
        (Err(refusal), ..) => Some(refusal.clone()),
        (_, None, _) => Some("Enter an email address, or choose a file.".to_owned()),
        (_, Some(only), None) => match &only.reading {
            Err(hold @ Hold::Address(_)) => Some(format!("“{}” is {hold}.", only.written.address)),
            _ => None,
        },
        _ => None,
    };
    let names_its_own = lists
        .iter()
        .flatten()
        .flat_map(|list| &list.entries)
        .any(|it| !it.written.repository.is_empty());
    let repositories = match targets {
        Ok(targets) if targets.is_empty() && !names_its_own => {
            Some("Enter a repository, such as acme/api, or choose a group.".to_owned())
        }
        targets => targets.err(),
    };
    let found = [(PEOPLE, people), (REPOSITORIES, repositories)];
    let found: Vec<_> =
        found.into_iter().filter_map(|(id, message)| Some((id, message?))).collect();
    if found.is_empty() {
        draft.plan().map_err(|message| vec![(PEOPLE, message)])
    } else {
        Err(found)
    }
}
