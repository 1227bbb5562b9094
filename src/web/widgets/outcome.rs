//! How an outcome looks.

use leptos::prelude::*;

use super::links::link_button;
use crate::domain::history::outcome::{Cause, Outcome, Status};
use crate::domain::view::outcome::Explain;
use crate::web::components::{Actions, Notice, Tone, paragraph};
use crate::web::state::Page;

pub fn tone(status: Status) -> Tone {
    match status {
        Status::Sent | Status::Granted | Status::Removed => Tone::Success,
        Status::Unknown | Status::Waiting => Tone::Warning,
        Status::Failed => Tone::Danger,
        _ => Tone::Info,
    }
}

/// What happened, whether anything was sent, what to do next, and the other side's own words.
#[component]
pub fn OutcomeNotice(
    outcome: Outcome,
    #[prop(optional, into)] title: Option<String>,
    #[prop(optional)] id: Option<&'static str>,
    /// For trouble that concerns no one request: "Nothing was sent" would be untrue of a batch.
    #[prop(optional)]
    is_general: bool,
    #[prop(optional)] children: Option<Children>,
) -> AnyView {
    let explanation = outcome.explain();
    let was_sent = if is_general { "" } else { explanation.was_sent };
    let reconnecting_helps = outcome.cause.is_some_and(Cause::is_about_credentials);
    let title = title.unwrap_or_else(|| outcome.status.label().to_owned());
    view! {
        <Notice tone=tone(outcome.status) title nostrip:id=id>
            {paragraph([explanation.happened, was_sent, explanation.next].join(" "))}
            {outcome.quote().map(|quote| view! { <blockquote>{quote}</blockquote> })}
            <Actions>
                {reconnecting_helps.then(|| link_button(&Page::Connect, "Reconnect"))}
                {children.map(|children| children())}
            </Actions>
        </Notice>
    }
    .into_any()
}
