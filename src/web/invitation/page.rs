//! The page of one record of history.

use std::sync::Arc;

use leptos::prelude::*;

use super::layout::{Body, Heading};
use super::status::{StatusBar, Watch};
use super::timeline::{advice, timeline};
use crate::bitbucket::wire::invitation::Invitation;
use crate::domain::access::joining::InvitationStatus;
use crate::domain::access::person::Person;
use crate::domain::access::request::AccessRequest;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, RecordId};
use crate::domain::history::wording::access_label;
use crate::domain::history::wording::person_of;
use crate::domain::values::phrase::isolated;
use crate::domain::values::target::Target;
use crate::web::access::remove_button;
use crate::web::app::{App, Page, Part, Piece, link, link_button, main_link};
use crate::web::invite::OtherRoute;
use crate::web::records::delete_records;
use crate::web::ui::{Actions, Button, Look, Menu, Title, live, loaded, when};

const MISSING: &str =
    "This browser has no record of this invitation. It was deleted, or sent from another browser.";

#[component]
pub fn InvitationPage(id: RecordId) -> AnyView {
    let history = App::get().history;
    let found = Memo::new(move |_| history.with(|history| history.get(&id).cloned()));
    let exists = Memo::new(move |_| found.read().is_some());
    live(move || {
        exists.get();
        let Some(first) = found.get_untracked() else {
            return view! {
                <Title text="Invitation not found" lead=MISSING />
                <Actions>{link_button(&Page::History, "Go to History")}</Actions>
            }
            .into_any();
        };
        let record = Memo::new(move |_| found.get().unwrap_or(first.clone()));
        view! { <Contents record /> }.into_any()
    })
}

#[component]
fn Contents(record: Memo<Arc<Record>>) -> AnyView {
    let (app, first) = (App::get(), record.get_untracked());
    let (watch, name) = (
        Watch::new(app, record),
        StoredValue::new(first.name.as_deref().map_or(person_of(&first), isolated)),
    );
    let (records, status) =
        (Signal::derive(move || vec![record.get()]), Memo::new(move |_| record.read().status()));
    let json = loaded(move || {
        status.track();
        let records = records.get_untracked();
        async move { app.history.with_replies(records).await.pop()?.reply }
    });
    let is_awaited = move || {
        let record = record.get();
        matches!(record.status(), Status::Sent | Status::AlreadyInvited)
            && !record.has_joined()
            && !watch.has_access()
    };
    let events = move || {
        let reply = Invitation::from_reply(&json.get().unwrap_or_default());
        timeline(&name.get_value(), &record.get(), &reply, is_awaited())
    };
    let awaits_bitbucket = move || is_awaited() && record.read().step.uses_legacy_api();
    let has_joined = move || {
        matches!(watch.status.get(), Some(InvitationStatus::Joined | InvitationStatus::Removed))
    };
    let everything = move || {
        let record = record.get_untracked();
        let page = Page::person(record.step.target().workspace(), &Person::of_record(&record));
        view! { <p>{link(&page, format!("See everything that {} can reach", name.get_value()))}</p> }
    };
    let (repository, lead) =
        (first.step.repository().cloned(), Signal::derive(move || describe(&record.read())));
    let sender = Signal::derive(move || isolated(&record.read().sender.name));
    let sender_title =
        Signal::derive(
            move || if status.get() == Status::Sent { "Invited by" } else { "Requested by" },
        );
    view! {
        <Heading name=name.get_value() lead>
            {main_link(&Page::Invite, "Invite someone else")}
            <More record watch />
        </Heading>
        <OtherRoute records />
        <Body json=json.into() repository sender sender_title>
            <StatusBar name=name.get_value() watch />
            {live(events)}
            {when(awaits_bitbucket, move || advice(record.read_untracked().step.repository()))}
            {when(has_joined, everything)}
        </Body>
        {expect_context::<Part>().draw(Piece::ReadBack(records), false.into())}
    }
    .into_any()
}

/// Says what the record is about. It says "invited" only of what is known to have been sent.
fn describe(record: &Record) -> String {
    let target = record.step.target().label();
    let with = record
        .step
        .permission()
        .map(|level| format!(" with {}", level.label()))
        .unwrap_or_default();
    let what = match record.status() {
        _ if record.step.changes_access() => format!("{} ({target})", access_label(record)),
        _ if !record.step.kind().is_invitation() => format!("direct access to {target}{with}"),
        Status::Sent => format!("invited to {target}{with}"),
        _ => format!("an invitation to {target}{with}"),
    };
    if record.name.is_some() && record.address.is_known() {
        return format!("{}, {what}", record.address);
    }
    let mut letters = what.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

#[component]
fn More(record: Memo<Arc<Record>>, watch: Watch) -> AnyView {
    let (app, batch) = (App::get(), Arc::<str>::from(record.read_untracked().batch()));
    let has_batch = app.history.peek(|history| history.records_of(&batch).nth(1).is_some());
    let of = move |target| AccessRequest::of_people([Person::of_record(&record.get())], &target);
    let this = move || of(record.read().step.target());
    let everything = move || of(Target::Workspace(record.read().step.target().workspace().clone()));
    let gives_access = move || record.read().may_give_access();
    let delete = move || delete_records(app, vec![record.get()]);
    view! {
        <Menu label="More">
            {has_batch.then(|| link_button(&Page::Batch(batch), "Open its batch"))}
            {when(
                move || gives_access() && !watch.has_access(),
                move || remove_button("Remove access", this),
            )} {when(gives_access, move || remove_button("Remove all access", everything))}
            {when(
                move || !record.read().status().is_open(),
                move || {
                    view! {
                        <Button label="Delete from history" look=Look::Danger on_press=delete />
                    }
                },
            )}
        </Menu>
    }
    .into_any()
}
