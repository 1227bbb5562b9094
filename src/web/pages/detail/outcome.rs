//! A record's outcome, what follows it, and the attempts before it.

use std::sync::Arc;

use leptos::prelude::*;

use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Attempt, Record};
use crate::domain::history::step::Step;
use crate::domain::values::repository::Repository;
use crate::domain::view::outcome::Explain;
use crate::domain::view::record::{retry_label, was_sent};
use crate::web::browser::time;
use crate::web::components::{
    Button, Card, Folded, Tone, bullets, external_link, notice, paragraph,
};
use crate::web::state::App;
use crate::web::widgets::{OutcomeNotice, UNVERIFIED, repeat_records};

pub fn outcome(app: App, record: Arc<Record>) -> AnyView {
    let (outcome, label, can_repeat) =
        (record.outcome.clone(), retry_label(&record), record.status().can_repeat());
    // The notice's usual sentence speaks of sending, so a removal gets its own.
    let was_removed = record.step.alters_access().then(|| paragraph(was_sent(&record)));
    let step = record.step.kind();
    let is_general = was_removed.is_some();
    let retry = move || repeat_records(app, vec![record.clone()]);
    view! {
        <OutcomeNotice outcome is_general step>
            {was_removed}
            {can_repeat.then(|| view! { <Button label on_press=retry /> })}
        </OutcomeNotice>
    }
    .into_any()
}

/// What the invitee does next, or `None` unless the invitation is waiting to be accepted.
pub fn next_steps(record: &Record) -> Option<AnyView> {
    if record.status() != Status::Sent || record.has_joined() {
        return None;
    }
    Some(match &record.step {
        Step::OrganisationInvitation(_) => notice(
            Tone::Info,
            format!("They get a mail from Atlassian, and join by following its link. {UNVERIFIED}"),
        ),
        step => view! { <NextSteps repository=step.repository().cloned() /> }.into_any(),
    })
}

#[component]
pub fn NextSteps(repository: Option<Repository>) -> AnyView {
    let recall = |repository: Repository| {
        view! {
            <p class="hint">
                "This panel cannot revoke a repository invitation. To do that, use the settings of "
                {external_link(repository.web_url(), format!("{repository} on Bitbucket"))} "."
            </p>
        }
    };
    view! {
        <Folded summary="What the recipient does next">
            <ol>
                <li>"They open the mail from Bitbucket and follow its link."</li>
                <li>
                    "They sign in to the account with this address, or create one if there is none."
                </li>
                <li>
                    "They accept, and have access. A newcomer also takes a seat, and joins the default group."
                </li>
            </ol>
            {repository.map(recall)}
        </Folded>
    }
    .into_any()
}

pub fn earlier_attempts(record: &Record) -> Option<AnyView> {
    let line = |Attempt { at, outcome }: &Attempt| {
        format!("{}, {}. {}", outcome.status.label(), time::local(*at), outcome.summary())
    };
    let list = bullets(record.earlier.iter().rev().map(line));
    (!record.earlier.is_empty())
        .then(|| view! { <Card title="Earlier attempts">{list}</Card> }.into_any())
}
