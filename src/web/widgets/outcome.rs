//! The colour of a status, and the notice that explains an outcome.

use leptos::prelude::*;

use super::links::link_button;
use crate::domain::history::outcome::{Cause, Outcome, Status};
use crate::domain::view::outcome::Explain;
use crate::web::components::{Actions, Notice, Tone, paragraph};
use crate::web::state::Page;

pub fn tone(status: Status) -> Tone {
    match status {
        Status::Sent | Status::Granted | Status::Removed | Status::Changed | Status::Revoked => {
            Tone::Success
        }
        Status::Unknown | Status::Waiting => Tone::Warning,
        Status::Failed => Tone::Danger,
        _ => Tone::Info,
    }
}

/// Says what happened, whether anything was sent and what to do next, and quotes the server.
#[component]
pub fn OutcomeNotice(
    outcome: Outcome,
    #[prop(optional, into)] title: Option<String>,
    #[prop(optional)] id: Option<&'static str>,
    /// Omits whether anything was sent, for trouble that is not about one request.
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
