//! What has happened to an invitation, and what comes next.

use leptos::prelude::*;

use super::reply::time_of;
use crate::bitbucket::wire::invitation::Invitation;
use crate::domain::access::joining::IF_NO_MAIL_CAME;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Attempt, Record};
use crate::domain::history::step::StepKind;
use crate::domain::values::phrase::isolated;
use crate::domain::values::repository::Repository;
use crate::web::browser::time;
use crate::web::invite::UNVERIFIED;
use crate::web::ui::{Folded, external_link, hint, paragraph};

/// `is_awaited` adds the step that the person has yet to take.
pub fn timeline(name: &str, record: &Record, reply: &Invitation, is_awaited: bool) -> AnyView {
    let attempt = |Attempt { at, outcome }: &Attempt| {
        event(
            format!("Earlier attempt: {}", outcome.status.label()),
            format!("{}. {}", time::local(*at), outcome.summary()),
        )
    };
    let mut events: Vec<_> = record.earlier.iter().map(attempt).collect();
    let done = match record.status() {
        Status::Sent => "sent the invitation",
        Status::Granted => "gave the access",
        Status::Changed => "changed the access",
        Status::Removed => "removed the access",
        Status::Revoked => "revoked the invitation",
        _ => "asked for this",
    };
    let sender = reply.inviter().unwrap_or(isolated(&record.sender.name));
    let at = reply.sent_on().as_ref().and_then(time_of).unwrap_or(record.updated_at);
    events.push(event(format!("{sender} {done}"), time::local(at)));

    if record.step.kind().is_invitation() && record.has_joined() {
        let seen = record.joined_at.map(|at| format!("First seen {}", time::local(at)));
        events.push(event(format!("{name} joined"), seen.unwrap_or_default()));
    } else if is_awaited && record.step.kind() == StepKind::OrganisationInvitation {
        events.push(next_step(name, UNVERIFIED));
    } else if is_awaited {
        events.push(next_step(name, "Bitbucket does not report whether the email arrived."));
    }
    list(events)
}

/// The timeline of an invitation of which only the reply is known.
pub fn timeline_of_reply(reply: &Invitation) -> AnyView {
    let sender = reply.inviter().unwrap_or("Someone".into());
    let at = reply.sent_on().as_ref().and_then(time_of).map(time::local);
    list(vec![event(format!("{sender} sent the invitation"), at.unwrap_or_default())])
}

/// What to do about an invitation of Bitbucket's that has not been accepted.
pub fn advice(repository: Option<&Repository>) -> AnyView {
    let cancel = repository.map(|repository| {
        let settings = external_link(
            format!("{}/admin/permissions", repository.web_url()),
            format!("the settings of {repository}"),
        );
        view! {
            <Folded summary="Cancel it on Bitbucket">
                <p>
                    "The panel cannot revoke an invitation to a repository. Cancel it in "
                    {settings} "."
                </p>
            </Folded>
        }
    });
    view! {
        <div class="folds">
            <Folded summary="The email never came">{paragraph(IF_NO_MAIL_CAME)}</Folded>
            {cancel}
        </div>
    }
    .into_any()
}

fn list(events: Vec<AnyView>) -> AnyView {
    view! {
        <ol class="timeline" aria-label="What happened">
            {events}
        </ol>
    }
    .into_any()
}

fn event(title: String, detail: String) -> AnyView {
    view! {
        <li>
            <strong>{title}</strong>
            {hint(detail)}
        </li>
    }
    .into_any()
}

fn next_step(name: &str, detail: &str) -> AnyView {
    let title = format!("{name} opens the link in the email, and signs in or creates an account");
    view! { <li class="next">{title} {hint(detail)}</li> }.into_any()
}
