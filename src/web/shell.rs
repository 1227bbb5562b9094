//! The frame of every page: the header, trouble with the proxy, and the connect page or the rest.

use std::mem::discriminant;

use leptos::prelude::*;

use super::components::{Button, Look, Tone, badge, live, when};
use super::lazy::LazyRouter;
use super::pages::connect::ConnectPage;
use super::state::{Navigation, Page, Session};
use super::widgets::{OutcomeNotice, link};

#[component]
pub fn Shell() -> AnyView {
    let (session, navigation) = (Session::get(), Navigation::get());
    ignore_stray_drops();
    let is_connect = move || navigation.asks_to_connect(session.is_connected());
    view! {
        <Header />
        <main class="stack">
            <ProxyProblem />
            <LazyRouter is_awaited=Signal::derive(move || !is_connect()) />
            {when(is_connect, ConnectPage)}
        </main>
    }
    .into_any()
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
    let session = Session::get();
    view! {
        <header>
            <span class="brand">"Bitbucket Invites"</span>
            <nav aria-label="Pages">
                {tab(Page::Invite, "Invite")} {tab(Page::Access(None), "Access")}
                {tab(Page::History, "History")}
            </nav>
            {when(
                move || session.is_sandbox(),
                || badge(Tone::Warning, "Sandbox: no mail is sent"),
            )}
            <div class="account">
                <Account />
            </div>
        </header>
    }
    .into_any()
}

fn tab(page: Page, label: &'static str) -> AnyView {
    let (navigation, href) = (Navigation::get(), page.href());
    let current =
        move || (discriminant(&navigation.page.get()) == discriminant(&page)).then_some("page");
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
    live(move || {
        let Some(connection) = session.connection.get() else {
            return link(&Page::Connect, "Connect");
        };
        view! {
            <a href=Page::Connect.href()>
                <span class="wide-only">"Connected as "</span>
                {connection.display_name()}
            </a>
            <Button label="Disconnect" look=Look::Quiet on_press=move || session.disconnect() />
        }
        .into_any()
    })
}

#[component]
fn ProxyProblem() -> AnyView {
    let proxy = Session::get().proxy;
    live(move || {
        let outcome = proxy.health.get()?.err()?;
        let title = format!("Cannot use the proxy at {}", proxy.url.get_value());
        Some(view! {
            <OutcomeNotice outcome is_general=true title>
                <Button label="Check again" on_press=move || proxy.check_soon() />
            </OutcomeNotice>
        })
    })
}
