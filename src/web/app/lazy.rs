//! Splits the wasm in two. With the `split` feature, the code that only the router reaches is a
//! second file, fetched as soon as the connect page has been drawn.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::router::Router;
use crate::web::browser::{deployment, time};
use crate::web::ui::{Actions, Button, Notice, Tone, hint, live, when};

type EntryPoint = fn() -> AnyView;

#[derive(Clone, Copy)]
enum Download {
    UnderWay,
    Failed,
    Done(EntryPoint),
}

#[cfg(feature = "split")]
#[wasm_split_helpers::wasm_split(pages, fallible)]
fn download() -> Result<EntryPoint, wasm_split_helpers::SplitLoaderError> {
    Ok(Router)
}

#[cfg(not(feature = "split"))]
async fn download() -> Result<EntryPoint, std::convert::Infallible> {
    Ok(Router)
}

/// Fetches and draws the router. `is_awaited` is true while there is nothing else on screen.
#[component]
pub fn LazyRouter(is_awaited: Signal<bool>) -> AnyView {
    let (state, is_outdated) = (RwSignal::new(Download::UnderWay), RwSignal::new(false));
    let check_deployment = move || {
        spawn_local(async move { is_outdated.set(deployment::has_been_replaced().await) });
    };
    let load = move || {
        state.set(Download::UnderWay);
        spawn_local(async move {
            time::sleep(0).await;
            match download().await.ok() {
                Some(entry_point) => {
                    state.set(Download::Done(entry_point));
                    // This page may itself have come from the browser's cache.
                    check_deployment();
                }
                None => {
                    is_outdated.set(deployment::has_been_replaced().await);
                    state.set(Download::Failed);
                }
            }
        });
    };
    load();
    window_event_listener(leptos::ev::focus, move |_| check_deployment());

    let content = move || match state.get() {
        Download::UnderWay => when(move || is_awaited.get(), || hint("Loading…")),
        Download::Failed => when(move || !is_outdated.get(), move || failure(load)),
        Download::Done(entry_point) => untrack(entry_point),
    };
    (when(move || is_outdated.get(), Outdated), live(content)).into_any()
}

fn failure(retry: impl Fn() + Send + Sync + 'static) -> AnyView {
    view! {
        <Notice tone=Tone::Danger title="Part of the panel could not be loaded">
            <p>"Nothing can be sent without it. Check your network and try again."</p>
            <Actions>
                <Button label="Try again" on_press=retry />
            </Actions>
        </Notice>
    }
    .into_any()
}

#[component]
fn Outdated() -> AnyView {
    view! {
        <Notice tone=Tone::Warning title="The panel has been updated">
            <p>"Reload this tab when no batch is being sent. Your history is kept."</p>
            <Actions>
                <Button label="Reload" on_press=|| drop(window().location().reload()) />
            </Actions>
        </Notice>
    }
    .into_any()
}
