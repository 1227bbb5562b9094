//! Starts everything that the connect page can do without, and draws the page that the URL names.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::components::{Title, hint, live, when};
use super::pages::access::AccessPage;
use super::pages::batch::BatchPage;
use super::pages::connect::ConnectionPage;
use super::pages::detail::Detail;
use super::pages::history::HistoryPage;
use super::pages::invite::Invite;
use super::pages::open::{Open, Opened};
use super::pages::review::ReviewPage;
use super::state::{App, Navigation, Page, Session};
use super::widgets::{AccessDialog, Dialog, Reminders, link_button};

#[component]
pub fn Router() -> AnyView {
    let app = App::new(Session::get(), Navigation::get());
    provide_context(app);
    let (is_ready, owner) = (RwSignal::new(false), Owner::current().unwrap_or_default());
    spawn_local(async move {
        app.start(&owner).await;
        is_ready.set(true);
    });
    // The page is `None` while the shell draws the connect page.
    let page = Memo::new(move |_| {
        let asks_to_connect = app.navigation.asks_to_connect(app.session.is_connected());
        (!asks_to_connect).then(|| app.navigation.page.get())
    });
    let pages = move || {
        view! {
            <Reminders />
            <For each=move || page.get() key=Page::clone children=draw />
        }
    };
    let loading = move || (!is_ready.get() && page.get().is_some()).then(|| hint("Loading…"));
    view! {
        {live(loading)}
        {when(move || is_ready.get(), pages)}
        <Dialog />
        <AccessDialog />
    }
    .into_any()
}

fn draw(page: Page) -> AnyView {
    match page {
        Page::Connect => ConnectionPage(),
        Page::Invite => Invite(),
        Page::Review => ReviewPage(),
        Page::Batch(id) => view! { <BatchPage id /> }.into_any(),
        Page::Invitation(id) => view! { <Detail id /> }.into_any(),
        Page::History => HistoryPage(),
        Page::Access(workspace) => view! { <AccessPage workspace /> }.into_any(),
        Page::Open => Open(),
        Page::Opened => Opened(),
        Page::NotFound => NotFound(),
    }
}

#[component]
fn NotFound() -> AnyView {
    view! {
        <Title text="Page not found" />
        <p>{link_button(&Page::Invite, "Invite people")}</p>
    }
    .into_any()
}
