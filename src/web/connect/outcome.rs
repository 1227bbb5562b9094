//! The colour of a status, and the notice that explains an outcome.

use leptos::prelude::*;

use super::remedy::remedy_button;
use crate::bitbucket::auth::remedy::CredentialRemedy;
use crate::domain::history::outcome::{Outcome, Status};
use crate::domain::history::step::StepKind;
use crate::web::app::Session;
use crate::web::ui::{Actions, Notice, Tone, external_link, live, paragraph};

pub fn tone(status: Status) -> Tone {
    match status {
        Status::Sent | Status::Granted | Status::Changed => Tone::Success,
        Status::Unknown | Status::Waiting => Tone::Warning,
        Status::Failed => Tone::Danger,
        _ => Tone::Info,
    }
}

/// Quotes the server, with a link to its announcement if it has retired a route.
pub fn quote(outcome: &Outcome) -> Option<AnyView> {
    let link =
        outcome.announcement_url().map(|url| (" ", external_link(url, "Read the announcement")));
    Some(view! { <blockquote>{outcome.quote()?} {link}</blockquote> }.into_any())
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
    /// The kind of step that had this outcome, which tells what credential it needs.
    #[prop(optional)]
    step: Option<StepKind>,
    #[prop(optional)] children: Option<Children>,
) -> AnyView {
    let explanation = outcome.explain();
    let was_sent = if is_general { "" } else { explanation.was_sent };
    let (session, cause) = (Session::get(), outcome.cause);
    let remedy = move || CredentialRemedy::of(cause?, step, &session.settled_kinds());
    view! {
        <Notice tone=tone(outcome.status) nostrip:title=title nostrip:id=id>
            {paragraph([explanation.happened, was_sent, explanation.next].join(" "))}
            {quote(&outcome)}
            <Actions>
                {live(move || remedy().map(remedy_button))} {children.map(|children| children())}
            </Actions>
        </Notice>
    }
    .into_any()
}
