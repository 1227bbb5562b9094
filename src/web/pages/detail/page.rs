//! The page of one record.

use std::sync::Arc;

use leptos::prelude::*;

use super::outcome::{earlier_attempts, next_steps, outcome};
use super::reply::InvitationView;
use super::sentence::sentence;
use crate::bitbucket::wire::invitation::Invitation;
use crate::domain::access::request::AccessRequest;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, RecordId};
use crate::domain::view::joining::{IF_NO_MAIL_CAME, awaits_bitbucket_mail};
use crate::domain::view::record::{deed, time_of_deed};
use crate::web::components::{Actions, Button, Card, Look, Title, hint, live, loaded, when};
use crate::web::state::{Alteration, App, Page};
use crate::web::widgets::{
    JoinCheck, OtherRoute, ReadBack, alter_button, delete_records, joining_note, link_button,
};

const MISSING: &str =
    "This browser has no record of this invitation. It was deleted, or sent from another browser.";

#[component]
pub fn Detail(id: RecordId) -> AnyView {
    let app = App::get();
    let record = Memo::new(move |_| app.history.with(|ledger| ledger.get(&id).cloned()));
    let records = Signal::derive(move || Vec::from_iter(record.get()));
    let status = Memo::new(move |_| Some(record.get()?.status()));
    let reply = loaded(move || {
        status.track();
        let records = records.get_untracked();
        async move { Some(app.history.with_replies(records).await.pop()?.reply) }
    });
    let lead = move || {
        record.get().map_or(MISSING.into(), |record| describe(&record, reply.get().flatten()))
    };
    let alters_access = record.get_untracked().is_some_and(|record| record.step.alters_access());
    let is_followed = move || record.get().is_some_and(|record| record.may_give_access());
    view! {
        <Title
            text=if alters_access { "Change of access" } else { "Invitation" }
            lead=Signal::derive(lead)
        />
        {live(move || record.get().map(|record| outcome(app, record)))}
        <OtherRoute records />
        {live(move || record.get().and_then(|record| next_steps(&record)))}
        {when(is_followed, move || view! { <Joined records /> })}
        <ReadBack records />
        {live(move || reply_view(reply.get()?, status.get()?))}
        {live(move || record.get().and_then(|record| earlier_attempts(&record)))}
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

fn describe(record: &Record, reply: Option<String>) -> String {
    let reply = Invitation::from_reply(&reply.unwrap_or_default());
    sentence(&reply, &record.sender.name, &deed(record), Some(time_of_deed(record)))
}

fn reply_view(reply: Option<String>, status: Status) -> Option<AnyView> {
    match reply {
        Some(json) => Some(view! { <InvitationView json /> }.into_any()),
        None => {
            (status == Status::Sent).then(|| hint("The reply had no details that could be read."))
        }
    }
}

/// `records` holds only the page's record.
#[component]
fn Joined(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let note = move || match joining_note(records.read().first()?) {
        Some(note) => Some(view! { <div>{note}</div> }.into_any()),
        None => Some(hint("Not checked yet.")),
    };
    let this = move || AccessRequest::of_records(&records.read());
    view! {
        <Card title="Their access">
            {live(note)}
            {when(
                move || records.read().iter().any(|record| awaits_bitbucket_mail(record)),
                || hint(IF_NO_MAIL_CAME),
            )}
            <JoinCheck records=Callback::new(move |()| {
                records.get()
            })>
                {alter_button("Remove access", None, Alteration::Remove, this)}
                {alter_button(
                    "Remove all access",
                    None,
                    Alteration::Remove,
                    move || this().widened(),
                )}
            </JoinCheck>
        </Card>
    }
    .into_any()
}

fn footer(app: App, record: Arc<Record>) -> AnyView {
    let has_batch = app.history.peek(|ledger| ledger.records_of(record.batch()).nth(1).is_some());
    let batch =
        has_batch.then(|| link_button(&Page::Batch(record.batch().into()), "Open its batch"));
    let can_delete = !record.status().is_open();
    let delete = move || delete_records(app, vec![record.clone()]);
    view! {
        <Actions>
            {link_button(&Page::Invite, "Invite someone else")} {batch}
            {can_delete
                .then(|| {
                    view! {
                        <Button label="Delete from history" look=Look::Danger on_press=delete />
                    }
                })}
        </Actions>
    }
    .into_any()
}
