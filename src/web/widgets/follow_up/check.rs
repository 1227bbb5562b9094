//! The button "Check who has joined", with its progress and its report.

use std::sync::Arc;

use futures::future::{AbortHandle, abortable};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::read::reader::AccessReader;
use crate::domain::access::joining::{CheckReport, followed, joining_lookups};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::record::Record;
use crate::domain::view::joining::check_remarks;
use crate::domain::view::tally::check_summary;
use crate::web::app::{App, Page};
use crate::web::ui::{Actions, Button, Look, Notice, Tone, bullets, live};
use crate::web::widgets::checks::save_checks;

#[derive(Clone, Copy)]
struct Check {
    app: App,
    /// Ends the check that is under way.
    stopper: RwSignal<Option<AbortHandle>>,
    status: RwSignal<String>,
    report: RwSignal<Option<CheckReport>>,
}

impl Check {
    fn start_or_stop(self, records: Callback<(), Vec<Arc<Record>>>) {
        if self.stopper.read().is_some() {
            return self.stop();
        }
        let Some(client) = self.app.session.client() else {
            return self.app.navigation.go(&Page::Connect);
        };
        self.report.set(None);

        spawn_local(self.run(AccessReader::new(client), followed(&records.run(()))));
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
        self.status.try_set(check_summary(&report));
        self.report.try_set(Some(report));
        self.stopper.try_set(None);
    }

    fn stop(self) {
        if let Some(stopper) = self.stopper.try_get_untracked().flatten() {
            stopper.abort();
        }
    }

    fn label(self) -> String {
        if self.stopper.read().is_none() { "Check who has joined" } else { "Stop checking" }.into()
    }
}

/// `children` are further actions, beside the button.
#[component]
pub fn JoinCheck(
    records: Callback<(), Vec<Arc<Record>>>,
    #[prop(optional)] look: Look,
    #[prop(optional)] children: Option<Children>,
) -> AnyView {
    let check = Check {
        app: App::get(),
        stopper: RwSignal::new(None),
        status: RwSignal::default(),
        report: RwSignal::new(None),
    };
    on_cleanup(move || check.stop());
    view! {
        <Actions>
            <Button
                label=Signal::derive(move || check.label())
                look
                on_press=move || check.start_or_stop(records)
            />
            {children.map(|children| children())}
            <span class="hint" role="status">
                {check.status}
            </span>
        </Actions>
        {live(move || check.report.read().as_ref().and_then(remarks))}
    }
    .into_any()
}

fn remarks(report: &CheckReport) -> Option<AnyView> {
    let tone = if report.is_complete() { Tone::Success } else { Tone::Warning };
    let remarks = Some(check_remarks(report)).filter(|remarks| !remarks.is_empty())?;
    Some(
        view! {
            <Notice tone id="check-report">
                {bullets(remarks)}
            </Notice>
        }
        .into_any(),
    )
}
