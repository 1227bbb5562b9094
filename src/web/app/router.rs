//! Starts everything that the connect page can do without, and draws the page that the URL names.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::lazy::{EntryPoint, Part, Piece};
use super::{AccessView, App, Dialog, Navigation, Page, Session, link_button};
use crate::web::access::{AccessDialog, AccessPage, ReadBack};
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
    let rest = Part::new(|| Box::pin(async { fetch_pages().await.ok() }));
    provide_context(rest);
    // The form's own files are here by now, so this download does not delay it.
    rest.load();
    let pages = move || {
        view! {
            {rest.error()}
            <Reminders />
            {anew(move || page.get().map(|page| untrack(|| draw(page, rest))))}
        }
    };
    let loading = move || (!is_ready.get() && page.get().is_some()).then(|| hint("Loading…"));
    view! {
        {live(loading)}
        {when(move || is_ready.get(), pages)}
        <Dialog />
        {rest.draw(Piece::Frame, false.into())}
    }
    .into_any()
}

fn draw(page: Page, rest: Part) -> AnyView {
    match page {
        Page::Demo => DemoPage(),
        Page::Invite => InvitePage(),
        Page::Invitation(id) => view! { <InvitationPage id /> }.into_any(),
        Page::Connect | Page::NotFound => NotFound(),
        other => rest.draw(Piece::Page(other), true.into()),
    }
}

#[cfg(feature = "split")]
#[wasm_split_helpers::wasm_split(pages, fallible)]
fn fetch_pages() -> Result<EntryPoint, wasm_split_helpers::SplitLoaderError> {
    Ok(draw_other)
}

#[cfg(not(feature = "split"))]
async fn fetch_pages() -> Result<EntryPoint, std::convert::Infallible> {
    Ok(draw_other)
}

fn draw_other(piece: Piece) -> AnyView {
    // The splitter puts what two parts share into a file of its own. Naming the router here makes that file
    // the form's only one, and one file compresses better than two.
    std::hint::black_box(Router as fn() -> AnyView);
    match piece {
        Piece::Frame => AccessDialog(),
        Piece::ReadBack(records) => view! { <ReadBack records /> }.into_any(),
        Piece::Page(Page::Review) => ReviewPage(),
        Piece::Page(Page::Batch(id)) => view! { <BatchPage id /> }.into_any(),
        Piece::Page(Page::History) => HistoryPage(),
        Piece::Page(Page::Access(workspace, _)) => view! { <AccessPage workspace /> }.into_any(),
        Piece::Page(Page::Open) => OpenPage(),
        Piece::Page(Page::Opened) => OpenedPage(),
        Piece::Page(_) => NotFound(),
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
