//! The frame of every page: the header, trouble with the proxy, and the connect page or the rest.

use leptos::prelude::*;

use super::components::{Button, Look, Tone, badge, live, when};
use super::lazy::LazyRouter;
use super::pages::connect::Connect;
use super::state::{Navigation, Page, Session};
use super::widgets::OutcomeNotice;

#[component]
pub fn Shell() -> AnyView {
    let (session, navigation) = (Session::get(), Navigation::get());
    ignore_stray_drops();
    let is_connect = move || navigation.visible_page(session.is_connected()) == Page::Connect;
    view! {
        <Header />
        <main class="stack">
            <ProxyProblem />
            <LazyRouter is_awaited=Signal::derive(move || !is_connect()) />
            {when(is_connect, Connect)}
        </main>
    }
    .into_any()
}

/// A file dropped beside its target would replace the panel, and the credentials with it.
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
                {tab(Page::Invite, "Invite")} {tab(Page::Pending, "Pending")}
                {tab(Page::History, "History")}
            </nav>
            <div class="account">
                {when(
                    move || session.is_sandbox(),
                    || badge(Tone::Warning, "Sandbox: no mail is sent"),
                )} <Account />
            </div>
        </header>
    }
    .into_any()
}

fn tab(page: Page, label: &'static str) -> AnyView {
    let (navigation, href) = (Navigation::get(), page.href());
    let current = move || (navigation.page.get() == page).then_some("page");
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
        let connection = session.connection.get()?;
        Some(view! {
            <span>{format!("Connected as {}", connection.display_name())}</span>
            <Button label="Disconnect" look=Look::Quiet on_press=move || session.disconnect() />
        })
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
