//! Starts everything that the connect page can do without, and draws the page that the URL names.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::{AccessView, App, Dialog, Navigation, Page, Session, link_button};
use crate::web::access::{AccessDialog, AccessPage};
use crate::web::demo::DemoPage;
use crate::web::history::Reminders;
use crate::web::history::{BatchPage, HistoryPage};
use crate::web::invitation::{InvitationPage, OpenPage, OpenedPage};
use crate::web::invite::InvitePage;
use crate::web::review::ReviewPage;
use crate::web::ui::{Title, anew, hint, live, when};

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
        let is_connect = app.navigation.shows_connect_page(app.session.is_connected());
        // The pages of one workspace's Access share what has been read, so they are drawn as one.
        (!is_connect).then(|| match app.navigation.page.get() {
            Page::Access(workspace, _) => Page::Access(workspace, AccessView::People),
            page => page,
        })
    });
    let pages = move || {
        view! {
            <Reminders />
            {anew(move || page.get().map(|page| untrack(|| draw(page))))}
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
        Page::Demo => DemoPage(),
        Page::Invite => InvitePage(),
        Page::Review => ReviewPage(),
        Page::Batch(id) => view! { <BatchPage id /> }.into_any(),
        Page::Invitation(id) => view! { <InvitationPage id /> }.into_any(),
        Page::History => HistoryPage(),
        Page::Access(workspace, _) => view! { <AccessPage workspace /> }.into_any(),
        Page::Open => OpenPage(),
        Page::Opened => OpenedPage(),
        Page::Connect | Page::NotFound => NotFound(),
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
