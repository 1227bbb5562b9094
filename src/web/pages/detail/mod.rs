//! One record: a sentence first, then its outcome, what comes next, and Bitbucket's reply.

mod reply;

use std::sync::Arc;

use leptos::prelude::*;

pub use self::reply::InvitationView;
use crate::bitbucket::invitation::{FieldValue, Invitation};
use crate::domain::Millis;
use crate::domain::outcome::Status;
use crate::domain::record::{Record, RecordId};
use crate::domain::repository::Repository;
use crate::domain::step::Step;
use crate::web::browser::time;
use crate::web::components::{
    Actions, Button, Card, Look, Title, Tone, bullets, external_link, hint, live, loaded, notice,
};
use crate::web::state::{App, Page};
use crate::web::widgets::{
    OtherRoute, OutcomeNotice, UNVERIFIED, delete_records, link_button, repeat_records,
};

#[component]
pub fn Detail(id: RecordId) -> AnyView {
    let app = App::get();
    let record = Memo::new(move |_| app.history.with(|ledger| ledger.get(&id).cloned()));
    let reply = loaded(move || {
        let record = record.get();
        async move { Some(app.history.with_replies(vec![record?]).await.pop()?.reply) }
    });
    let lead = move || {
        match record.get() {
        Some(record) => describe(&record, &Invitation::from_reply(&reply.get().flatten().unwrap_or_default())),
        None => "This browser has no record of this invitation. It was deleted, or sent from another browser.".into(),
    }
    };
    let reply_view = move || match (reply.get()?, record.get()?.status()) {
        (Some(json), _) => Some(view! { <InvitationView json /> }.into_any()),
        (None, status) => {
            (status == Status::Sent).then(|| hint("The reply had no details that could be read."))
        }
    };
    view! {
        <Title text="Invitation" lead=Signal::derive(lead) />
        {live(move || record.get().map(|record| outcome(app, &record)))}
        <OtherRoute records=Signal::derive(move || record.get().into_iter().collect()) />
        {live(reply_view)}
        {live(move || {
            record
                .get()
                .map_or_else(
                    || link_button(&Page::History, "Go to History"),
                    |record| footer(app, record),
                )
        })}
    }
    .into_any()
}

/// Says "invited" only of what was sent.
fn describe(record: &Record, reply: &Invitation) -> String {
    let (who, target) = (&record.address, record.step.target().label());
    let is_grant = matches!(record.step, Step::DirectGrant { .. });
    let (deed, place) = match record.status() {
        Status::Sent | Status::Revoked => (format!("invited {who}"), format!("to {target}")),
        Status::Granted => (format!("added {who}"), format!("to {target}")),
        _ if is_grant => (format!("asked to add {who}"), format!("to {target}")),
        _ => (format!("asked to invite {who}"), format!("to {target}")),
    };
    let at = if record.status() == Status::Revoked { record.created_at } else { record.updated_at };
    sentence(
        reply,
        &record.sender.name,
        &deed,
        &place,
        record.step.permission().map(|it| it.as_str()),
        Some(at),
    )
}

/// Who did what, where, with which access, and when. The reply's inviter and time win over ours.
pub fn sentence(
    reply: &Invitation,
    sender: &str,
    deed: &str,
    place: &str,
    access: Option<&str>,
    at: Option<Millis>,
) -> String {
    let sent_on = match reply.sent_on() {
        Some(FieldValue::Time { written, is_utc }) => time::parse(&written, is_utc),
        _ => None,
    };
    let access = access.map(|level| format!(" with {level} access")).unwrap_or_default();
    let when = sent_on.or(at).map(|at| format!(" on {}", time::local(at))).unwrap_or_default();
    format!("{} {deed} {place}{access}{when}.", reply.inviter().unwrap_or(sender.to_owned()))
}

fn outcome(app: App, record: &Arc<Record>) -> AnyView {
    let (status, own) = (record.status(), record.clone());
    let again = match status {
        Status::Waiting => "Finish this grant",
        Status::Failed => "Try again",
        _ => "Send again",
    };
    let next = match &record.step {
        _ if status != Status::Sent => ().into_any(),
        Step::RepositoryInvitation { repository, .. } => {
            view! { <NextSteps repository=Some(repository.clone()) /> }.into_any()
        }
        Step::OrganisationInvitation(_) => notice(
            Tone::Info,
            format!("They get a mail from Atlassian, and join by following its link. {UNVERIFIED}"),
        ),
        _ => view! { <NextSteps repository=None /> }.into_any(),
    };
    view! {
        <OutcomeNotice outcome=record
            .outcome
            .clone()>
            {status
                .can_repeat()
                .then(|| {
                    view! {
                        <Button
                            label=again
                            on_press=move || repeat_records(app, vec![own.clone()])
                        />
                    }
                })}
        </OutcomeNotice>
        {next}
    }
    .into_any()
}

#[component]
pub fn NextSteps(repository: Option<Repository>) -> AnyView {
    let recall = |repository: Repository| {
        view! {
            <p class="hint">
                "The API cannot revoke a repository invitation. To withdraw it, use the settings of "
                {external_link(repository.web_url(), format!("{repository} on Bitbucket"))} "."
            </p>
        }
    };
    view! {
        <Card title="What the recipient does next">
            <ol>
                <li>"They open the mail from Bitbucket and follow its link."</li>
                <li>
                    "They sign in to the account with this address, or create one if there is none."
                </li>
                <li>
                    "They accept, and have access. They may also join the workspace's default groups."
                </li>
            </ol>
            {repository.map(recall)}
        </Card>
    }
    .into_any()
}

fn footer(app: App, record: Arc<Record>) -> AnyView {
    let attempts = record.earlier.iter().rev().map(|it| {
        format!("{}, {}. {}", it.outcome.status.label(), time::local(it.at), it.outcome.summary())
    });
    let earlier = Some(bullets(attempts)).filter(|_| !record.earlier.is_empty());
    let batch = (
        Page::Batch(record.batch().into()),
        app.history.peek(|ledger| ledger.batch(record.batch()).len()),
    );
    let can_delete = !record.status().is_open();
    view! {
        {earlier.map(|list| view! { <Card title="Earlier attempts">{list}</Card> })}
        <Actions>
            {link_button(&Page::Invite, "Invite someone else")}
            {(batch.1 > 1).then(|| link_button(&batch.0, "Open its batch"))}
            {can_delete
                .then(|| {
                    view! {
                        <Button
                            label="Delete from history"
                            look=Look::Danger
                            on_press=move || delete_records(app, vec![record.clone()])
                        />
                    }
                })}
        </Actions>
    }
    .into_any()
}
