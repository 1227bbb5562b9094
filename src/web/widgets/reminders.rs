//! Notices on every page: of storage that fails, orders that were refused, unfinished batches,
//! and access that can now be given.

use leptos::prelude::*;

use super::follow_up::WaitingAccess;
use super::links::link;
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::BatchId;
use crate::domain::values::phrase::count;
use crate::web::components::{Notice, Tone, live, notice};
use crate::web::state::{App, Page, SignIn};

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
        let text = match kind {
            CredentialKind::OAuth => format!("You are signed in as {}.", login.display_name()),
            CredentialKind::ApiToken => {
                format!("Bitbucket took the API token of {}.", login.display_name())
            }
        };
        Some(view! { <div role="status">{notice(Tone::Success, text)}</div> })
    })
}

#[component]
pub fn Reminders() -> AnyView {
    let app = App::get();
    Effect::new(move || {
        app.navigation.page.track();
        app.runner.refusal.set(None);
    });
    let unfinished = Memo::new(move |_| {
        let shown_already = match app.navigation.page.get() {
            Page::Batch(id) => Some(id),
            Page::Invite => app.draft.sending.get(),
            _ => None,
        };
        let mut batches = app.history.with(|ledger| ledger.batches_with(Status::is_open));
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
        {live(move || {
            app.history.problem.get().map(|problem| notice(Tone::Warning, problem.to_string()))
        })}
        {live(move || app.runner.refusal.get().map(|refusal| notice(Tone::Danger, refusal)))}
        {live(move || unfinished.get().into_iter().map(reminder).collect_view())}
    }
    .into_any()
}
