//! A check of who has joined, with its button, its progress and its report.

use std::sync::Arc;

use futures::future::{AbortHandle, abortable};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::read::reader::AccessReader;
use crate::domain::access::joining::{CheckReport, followed, joining_lookups};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::record::Record;
use crate::web::app::save_checks;
use crate::web::app::{App, Page};
use crate::web::ui::{Button, Look, Notice, Tone, announcement, bullets, live};

#[derive(Clone, Copy)]
pub struct JoinCheck {
    app: App,
    records: Callback<(), Vec<Arc<Record>>>,
    /// Ends the check that is under way.
    stopper: RwSignal<Option<AbortHandle>>,
    pub status: RwSignal<String>,
    report: RwSignal<Option<CheckReport>>,
}

impl JoinCheck {
    pub fn new(records: Callback<(), Vec<Arc<Record>>>) -> Self {
        let (stopper, status, report) = Default::default();
        let check = Self { app: App::get(), records, stopper, status, report };
        on_cleanup(move || check.stop());
        check
    }

    pub fn button(self, label: Signal<String>, look: Look) -> AnyView {
        let is_running = move || self.stopper.read().is_some();
        let label =
            Signal::derive(move || if is_running() { "Stop checking".into() } else { label.get() });
        let press = move || if is_running() { self.stop() } else { self.start() };
        (view! { <Button label look on_press=press /> }, announcement(self.status.into()))
            .into_any()
    }

    /// What the last check has to say besides who has joined.
    pub fn report(self) -> AnyView {
        live(move || {
            let report = self.report.get()?;
            let tone = if report.is_complete() { Tone::Success } else { Tone::Warning };
            let remarks = Some(report.remarks()).filter(|remarks| !remarks.is_empty())?;
            Some(view! {
                <Notice tone id="check-report">
                    {bullets(remarks)}
                </Notice>
            })
        })
    }

    pub fn start(self) {
        let Some(client) = self.app.session.client() else {
            return self.app.navigation.go(&Page::Connect);
        };
        self.report.set(None);

        spawn_local(self.run(AccessReader::new(client), followed(&self.records.run(()))));
    }

    /// Leaving the page stops it too. What it has found by then is kept.
    async fn run(self, reader: AccessReader, records: Vec<Arc<Record>>) {
        let needs = |known: &Snapshot| joining_lookups(&records, known);
        let on_progress = |done, total| {
            drop(self.status.try_set(format!("Checking… {}%", done * 4 / total * 25)))
        };
        let (reading, stopper) = abortable(reader.read(&needs, &on_progress));
        self.stopper.try_set(Some(stopper));
        let _ = reading.await;
        let report = save_checks(self.app, &records, &reader.snapshot());
        self.status.try_set(report.summary());
        self.report.try_set(Some(report));
        self.stopper.try_set(None);
    }

    fn stop(self) {
        if let Some(stopper) = self.stopper.try_get_untracked().flatten() {
            stopper.abort();
        }
    }
}
