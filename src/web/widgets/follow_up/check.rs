//! The button "Check who has joined", with its progress and its report.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::survey::{save_checks, survey};
use crate::domain::access::joining::{CheckReport, followed};
use crate::domain::access::survey::Purpose;
use crate::domain::history::record::Record;
use crate::domain::view::joining::check_remarks;
use crate::domain::view::tally::check_summary;
use crate::web::components::{Actions, Button, Notice, Tone, bullets, live};
use crate::web::state::{App, Page};

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Idle,
    Checking,
    Stopping,
}

#[derive(Clone, Copy)]
struct Check {
    app: App,
    stage: RwSignal<Stage>,
    status: RwSignal<String>,
    report: RwSignal<Option<CheckReport>>,
}

impl Check {
    fn start_or_stop(self, records: Callback<(), Vec<Arc<Record>>>) {
        if self.stage.get() != Stage::Idle {
            return self.stage.set(Stage::Stopping);
        }
        if !self.app.session.is_connected() {
            return self.app.navigation.go(&Page::Connect);
        }
        self.stage.set(Stage::Checking);
        self.report.set(None);
        let removals = self.app.history.peek(|ledger| ledger.removals());
        spawn_local(self.run(followed(&records.run(()), &removals)));
    }

    /// Leaving the page stops it too. What it has found by then is kept.
    async fn run(self, records: Vec<Arc<Record>>) {
        let on_progress = |done, total| {
            self.status.try_set(format!("Checking… {}%", done * 4 / total * 25));
            self.stage.try_get_untracked() == Some(Stage::Checking)
        };
        let survey = survey(self.app, Purpose::Joining, &records, &on_progress).await;
        let report = save_checks(self.app, &records, &survey);
        self.status.try_set(check_summary(&report));
        self.report.try_set(Some(report));
        self.stage.try_set(Stage::Idle);
    }

    fn label(self) -> String {
        if self.stage.get() == Stage::Idle { "Check who has joined" } else { "Stop checking" }
            .into()
    }
}

/// `children` are further actions, beside the button.
#[component]
pub fn JoinCheck(
    records: Callback<(), Vec<Arc<Record>>>,
    #[prop(optional)] children: Option<Children>,
) -> AnyView {
    let check = Check {
        app: App::get(),
        stage: RwSignal::new(Stage::Idle),
        status: RwSignal::default(),
        report: RwSignal::new(None),
    };
    view! {
        <Actions>
            <Button
                label=Signal::derive(move || check.label())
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
    let remarks = Some(check_remarks(&report)).filter(|remarks| !remarks.is_empty())?;
    Some(
        view! {
            <Notice tone id="check-report">
                {bullets(remarks)}
            </Notice>
        }
        .into_any(),
    )
}
