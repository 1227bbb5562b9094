//! The header, and the choice of page.

use leptos::prelude::*;

use super::alerts::Alerts;
use super::later::Loader;
use super::{batch, connect, detail, dialog, history, invite, open, pending, review};
use crate::web::browser::storage::Key;
use crate::web::components::*;
use crate::web::state::{App, Page};

#[component]
pub fn Shell() -> AnyView {
    let app = App::get();
    // A file dropped beside its target would replace the panel, and the credentials with it.
    window_event_listener(leptos::ev::dragover, |event| event.prevent_default());
    window_event_listener(leptos::ev::drop, |event| {
        if event.data_transfer().and_then(|it| it.files()).is_some_and(|files| files.length() > 0) {
            event.prevent_default();
        }
    });
    let loader = Loader::provide(app);
    // A browser that has sent before may have a batch to go on with.
    if Key::Pace.exists() {
        loader.prefetch();
    }
    let is_connected = Memo::new(move |_| app.session.connection.with(Option::is_some));
    let page = Memo::new(move |_| match app.navigation.page.get() {
        Page::Invite | Page::Review | Page::Pending if !is_connected.get() => Page::Connect,
        page => page,
    });
    let content = move |page| match page {
        Page::Invite => invite::Invite(),
        Page::Connect => connect::Connect(),
        page => {
            loader.prefetch();
            live(move || match loader.later.get() {
                Some(later) => (later.page)(page.clone()),
                None => hint("Loading…"),
            })
        }
    };
    view! {
        <Header />
        <main class="stack">
            <Alerts />
            <For each=move || [page.get()] key=Page::clone children=content />
        </main>
        <dialog::Dialog />
    }
    .into_any()
}

/// Every page but the two that the panel starts with.
pub fn later_page(page: Page) -> AnyView {
    match page {
        Page::Review => review::ReviewPage(),
        Page::Batch(id) => view! { <batch::BatchPage id /> }.into_any(),
        Page::Invitation(id) => view! { <detail::Detail id /> }.into_any(),
        Page::History => history::HistoryPage(),
        Page::Pending => pending::PendingPage(),
        Page::Open => open::Open(),
        Page::Opened => open::Opened(),
        Page::NotFound | Page::Invite | Page::Connect => view! { <Title text="Page not found" /><p>{link_button(&Page::Invite, "Invite people")}</p> }.into_any(),
    }
}

#[component]
fn Header() -> AnyView {
    let app = App::get();
    let tab = move |(page, label): (Page, &'static str)| {
        let href = page.href();
        view! { <a href=href aria-current=move || (app.navigation.page.get() == page).then_some("page")>{label}</a> }
    };
    let account = move || {
        app.session.connection.get().map(|connection| {
            let typed = connection.client.credentials.user().filter(|_| !connection.is_identified);
            let name = format!("Connected as {}", typed.unwrap_or(&connection.sender.name));
            view! { <span>{name}</span><Button label="Disconnect" look="quiet" on_press=move || app.session.disconnect() /> }
        })
    };
    view! {
        <header>
            <span class="brand">"Bitbucket Invites"</span>
            <nav aria-label="Pages">{[(Page::Invite, "Invite"), (Page::Pending, "Pending"), (Page::History, "History")].map(tab)}</nav>
            <div class="account">
                {when(move || app.is_sandbox(), || badge("warning", "Sandbox: no mail is sent"))}
                {live(account)}
            </div>
        </header>
    }
    .into_any()
}
