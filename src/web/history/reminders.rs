//! Notices on every page: of storage that fails, commands that were refused, unfinished batches,
//! and access that can now be given.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::waiting::WaitingAccess;
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::BatchId;
use crate::domain::values::phrase::count;
use crate::web::app::link;
use crate::web::app::{App, HistoryReadError, Page, SignIn};
use crate::web::ui::{Actions, Button, Notice, Tone, effect, live, notice, paragraph, when};

const NOT_SAVING: &str = "This browser's storage is full or blocked, so history is not being saved. \
    Closing this tab loses the record of what is sent: export it from History first.";

fn unread_history(app: App, error: HistoryReadError) -> AnyView {
    let again = move || spawn_local(app.history.read_again());
    let button = (error == HistoryReadError::Unavailable)
        .then(|| view! { <Button label="Read history again" on_press=again /> });
    view! {
        <Notice tone=Tone::Warning>
            {paragraph(error.to_string())} <Actions>{button}</Actions>
        </Notice>
    }
    .into_any()
}

/// Shown until the admin leaves the page.
#[component]
fn AddedCredential() -> AnyView {
    let (added, App { navigation, session, .. }) = (SignIn::get().added, App::get());
    Effect::new(move |before: Option<Page>| {
        let page = navigation.page.get();
        if added
            .read_untracked()
            .as_ref()
            .is_some_and(|(_, shown_on)| Some(shown_on) == before.as_ref() && *shown_on != page)
        {
            added.set(None);
        }
        page
    });
    live(move || {
        let (kind, _) = added.get().filter(|(_, page)| *page == navigation.page.get())?;
        let login = session.logins().into_iter().find(|login| login.kind() == kind)?;
        let name = login.display_name();
        let (tone, text) = match kind {
            _ if login.identity.is_none() => (
                Tone::Warning,
                format!(
                    "Your {} could not be checked: Bitbucket did not say whose it is. It may not work.",
                    kind.label()
                ),
            ),
            CredentialKind::OAuth => (Tone::Success, format!("You are signed in as {name}.")),
            CredentialKind::ApiToken => {
                (Tone::Success, format!("Bitbucket took the API token of {name}."))
            }
        };
        Some(view! { <div role="status">{notice(tone, text)}</div> })
    })
}

#[component]
pub fn Reminders() -> AnyView {
    let app = App::get();
    effect(move || {
        app.navigation.page.track();
        app.runner.error.set(None);
    });
    let unfinished = Memo::new(move |_| {
        let shown_already = match app.navigation.page.get() {
            Page::Batch(id) => Some(id),
            Page::Invite => app.draft.sending.get(),
            _ => None,
        };
        let mut batches = app.history.with(|history| history.batches_with(Status::is_open));
        batches.retain(|(id, _)| Some(id) != shown_already.as_ref());
        batches
    });
    let reminder = move |(id, left): (BatchId, usize)| {
        let state = if app.runner.is_running(&id) {
            "A batch is being sent"
        } else {
            "A batch is unfinished"
        };
        view! {
            <Notice tone=Tone::Info>
                <p>
                    {format!("{state}, with {} to go. ", count(left, "change"))}
                    {link(&Page::Batch(id), "Open the batch")}
                </p>
            </Notice>
        }
    };
    view! {
        <AddedCredential />
        <WaitingAccess />
        {live(move || app.history.read_error.get().map(|error| unread_history(app, error)))}
        {when(move || app.history.is_not_saving.get(), || notice(Tone::Warning, NOT_SAVING))}
        {live(move || app.runner.error.get().map(|error| notice(Tone::Danger, error)))}
        {live(move || unfinished.get().into_iter().map(reminder).collect_view())}
    }
    .into_any()
}
