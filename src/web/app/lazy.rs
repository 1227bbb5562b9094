//! Fetches a part of the panel. With the `split` feature the panel is three parts: the connect page, the
//! form with the invitation's page, and the other pages. Each is fetched once the one before has arrived.

use std::sync::Arc;

use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::navigation::Page;
use crate::domain::history::record::Record;
use crate::web::browser::{deployment, time};
use crate::web::ui::{Actions, Button, Notice, Tone, hint, live, when};

/// What a part is asked to draw.
#[derive(Clone)]
pub enum Piece {
    /// What it shows on every page.
    Frame,
    Page(Page),
    /// What Bitbucket says after these records have taken access away.
    ReadBack(Signal<Vec<Arc<Record>>>),
}

pub type EntryPoint = fn(Piece) -> AnyView;
pub type Download = fn() -> LocalBoxFuture<'static, Option<EntryPoint>>;

#[derive(Clone, Copy)]
pub struct Part {
    download: Download,
    entry_point: RwSignal<Option<EntryPoint>>,
    has_failed: RwSignal<bool>,
    release: Release,
}

/// Whether the host has a newer release than this tab, whose own files may then be gone.
#[derive(Clone, Copy)]
pub struct Release {
    is_outdated: RwSignal<bool>,
}

impl Part {
    /// Call this while a view is being built.
    pub fn new(download: Download) -> Self {
        Self {
            download,
            entry_point: RwSignal::new(None),
            has_failed: RwSignal::new(false),
            release: expect_context(),
        }
    }

    pub fn load(self) {
        self.has_failed.set(false);
        spawn_local(async move {
            time::sleep(0).await;
            let entry_point = (self.download)().await;
            self.entry_point.set(entry_point);
            if entry_point.is_none() {
                self.release.check().await;
            }
            self.has_failed.set(entry_point.is_none());
        });
    }

    /// `is_awaited` is true while there is nothing else on screen.
    pub fn draw(self, piece: Piece, is_awaited: Signal<bool>) -> AnyView {
        live(move || match self.entry_point.get() {
            Some(entry_point) => untrack(|| entry_point(piece.clone())),
            None => when(move || is_awaited.get() && !self.has_failed.get(), || hint("Loading…")),
        })
    }

    /// Draws nothing unless the part could not be fetched.
    pub fn error(self) -> AnyView {
        let notice = move || {
            view! {
                <Notice tone=Tone::Danger title="Part of the panel could not be loaded">
                    <p>"Nothing that you have typed is lost. Check your network and try again."</p>
                    <Actions>
                        <Button label="Try again" on_press=move || self.load() />
                    </Actions>
                </Notice>
            }
        };
        when(move || self.has_failed.get() && !self.release.is_outdated.get(), notice)
    }
}

impl Release {
    async fn check(self) {
        self.is_outdated.set(deployment::has_been_replaced().await);
    }
}

/// Must be drawn before any [`Part`] is made.
#[component]
pub fn ReleaseNotice() -> AnyView {
    let release = Release { is_outdated: RwSignal::new(false) };
    provide_context(release);
    // This page may itself have come from the browser's cache.
    spawn_local(release.check());
    window_event_listener(leptos::ev::focus, move |_| spawn_local(release.check()));
    let notice = || {
        view! {
            <Notice tone=Tone::Warning title="The panel has been updated">
                <p>"Reload this tab when no batch is being sent. Your history is kept."</p>
                <Actions>
                    <Button label="Reload" on_press=|| drop(window().location().reload()) />
                </Actions>
            </Notice>
        }
    };
    when(move || release.is_outdated.get(), notice)
}
