//! The frame of every page: the header, trouble with the proxy, and the connect page or the rest.

use leptos::prelude::*;

use super::lazy::{EntryPoint, Part, Piece, ReleaseNotice};
use super::router::Router;
use super::{Navigation, Page, Session, link, link_button};
use crate::domain::history::outcome::ErrorCause;
use crate::web::browser::deployment::VERSION;
use crate::web::connect::ConnectPage;
use crate::web::connect::OutcomeNotice;
use crate::web::ui::{Button, Menu, hint, live, paragraph, when};

const LOCAL_NETWORK: &str = "Chrome lets this page reach a proxy on your own computer or network only \
    with the Local Network Access permission. Allow it in this site's settings. A page on plain http cannot get it.";

#[component]
pub fn Shell() -> AnyView {
    let (session, navigation) = (Session::get(), Navigation::get());
    ignore_stray_drops();
    let is_connect = move || navigation.shows_connect_page(session.is_connected());
    let release_notice = ReleaseNotice();
    let form = Part::new(|| Box::pin(async { fetch_form().await.ok() }));
    form.load();
    view! {
        <Header />
        <main class="stack">
            <ProxyError />
            {release_notice}
            {form.error()}
            {form.draw(Piece::Frame, Signal::derive(move || !is_connect()))}
            {when(is_connect, ConnectPage)}
        </main>
    }
    .into_any()
}

#[cfg(feature = "split")]
#[wasm_split_helpers::wasm_split(form, fallible)]
fn fetch_form() -> Result<EntryPoint, wasm_split_helpers::SplitLoaderError> {
    Ok(|_| Router())
}

#[cfg(not(feature = "split"))]
async fn fetch_form() -> Result<EntryPoint, std::convert::Infallible> {
    Ok(|_| Router())
}

/// A file dropped outside the drop zone would replace the panel, and so lose the credentials.
fn ignore_stray_drops() {
    window_event_listener(leptos::ev::dragover, |event| event.prevent_default());
    window_event_listener(leptos::ev::drop, |event| {
        let files = event.data_transfer().and_then(|transfer| transfer.files());
        if files.is_some_and(|files| files.length() > 0) {
            event.prevent_default();
        }
    });
}

#[component]
fn Header() -> AnyView {
    let (session, navigation) = (Session::get(), Navigation::get());
    let is_first_visit = move || {
        !session.is_connected()
            && !navigation.has_history.get()
            && navigation.shows_connect_page(false)
    };
    let sandbox = || {
        view! {
            <a class="badge warning" href=Page::Demo.href()>
                "Sandbox: no mail is sent"
            </a>
        }
    };
    view! {
        <header>
            <span class="brand">"Bitbucket Invites"</span>
            <nav aria-label="Pages" hidden=is_first_visit>
                {tab(Page::Invite, "Invite")}
                {tab(Page::ACCESS, "Access")}
                {tab(Page::History, "History")}
            </nav>
            {when(move || session.is_sandbox(), sandbox)}
            <div class="account">
                {when(move || session.is_connected(), Account)}
                {when(
                    move || !session.is_connected() && !navigation.shows_connect_page(false),
                    || link(&Page::Connect, "Connect"),
                )}
            </div>
        </header>
    }
    .into_any()
}

fn tab(page: Page, label: &'static str) -> AnyView {
    let (navigation, href) = (Navigation::get(), page.href());
    let current = move || (navigation.page.get().section() == page).then_some("page");
    view! {
        <a href=href aria-current=current>
            {label}
        </a>
    }
    .into_any()
}

#[component]
fn Account() -> AnyView {
    let session = Session::get();
    let label = Signal::derive(move || {
        let name = session.connection.get().map(|connection| connection.display_name());
        let is_checked = session.logins().iter().all(|login| login.identity.is_some());
        name.unwrap_or_default() + if is_checked { "" } else { " (not checked)" }
    });
    view! {
        <Menu label prefix="Connected as ">
            {link_button(&Page::Connect, "Connection")}
            <Button label="Disconnect" on_press=move || session.disconnect() />
            {hint(VERSION)}
        </Menu>
    }
    .into_any()
}

#[component]
fn ProxyError() -> AnyView {
    let Session { proxy, config, .. } = Session::get();
    live(move || {
        let outcome = proxy.health.get()?.err()?;
        let title = format!("Cannot use the proxy at {}", proxy.url.get_value());
        let may_be_blocked =
            outcome.cause == Some(ErrorCause::ProxyDown) && config.read_value().needs_local_network;
        Some(view! {
            <OutcomeNotice outcome is_general=true title>
                {may_be_blocked.then(|| paragraph(LOCAL_NETWORK))}
                <Button label="Check again" on_press=move || proxy.check_soon() />
            </OutcomeNotice>
        })
    })
}
