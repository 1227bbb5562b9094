//! After access has been changed: what its people have now. It is read anew on each visit.

use std::sync::Arc;

use leptos::prelude::*;

use super::dialog::alter_button;
use super::reading::read_access;
use super::report::{Gaps, ReportNotes, holding_table};
use crate::domain::access::proposal::remainder;
use crate::domain::access::request::{AccessRequest, Depth};
use crate::domain::batch::{Halt, Progress};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::StepKind;
use crate::domain::view::holdings::AccessReport;
use crate::web::app::link_button;
use crate::web::app::{Alteration, App, Page};
use crate::web::ui::{Actions, Button, Card, Tone, live, notice, paragraph, when};

/// Draws nothing while their batch is running, or if everyone in `records` was to gain access.
#[component]
pub fn ReadBack(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let app = App::get();
    // Credentials that have just expired would fail every look-up too.
    let can_read = move |batch: &str| {
        let has_expired = matches!(
            app.runner.progress(batch),
            Some(Progress::Stopped(Some(Halt::Credentials(_))))
        );
        !app.runner.is_running(batch) && !has_expired
    };
    let is_over = move || {
        let records = records.read();
        records.first().is_some_and(|first| can_read(first.batch()))
            && records.iter().all(|record| record.status() != Status::Sending)
            && AccessRequest::of_alterations(&records).person_count() > 0
    };
    when(is_over, move || view! { <Findings records /> })
}

#[component]
fn Findings(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let (app, reload) = (App::get(), Trigger::new());
    let last_change =
        Memo::new(move |_| records.read().iter().map(|record| record.updated_at).max());
    let request = Signal::derive(move || {
        reload.track();
        last_change.get();
        Arc::new(AccessRequest::of_alterations(&records.read_untracked()))
    });
    let (snapshot, status) = read_access(request, Depth::Workspace);
    let report = Memo::new(move |_| {
        let known = snapshot.get()?;
        Some(app.history.peek(|ledger| AccessReport::new(&request.get_untracked(), &known, ledger)))
    });
    let takes_away = |record: &Record| {
        record.step.alters_access() && record.step.kind() != StepKind::PermissionChange
    };
    let is_removal = records.read_untracked().iter().any(|record| takes_away(record));
    // Someone who was only moved or lowered is meant to keep the rest.
    let only_removes = records.read_untracked().iter().all(|record| takes_away(record));
    let remove_rest = move || {
        let known = snapshot.get().filter(|_| only_removes)?;
        let rest = app.history.peek(|ledger| remainder(&request.get_untracked(), &known, ledger));
        (rest.person_count() > 0).then(|| {
            alter_button("Remove all access", None, Alteration::Remove, move || rest.clone())
        })
    };
    let action = move || match app.session.is_connected() {
        true => view! { <Button label="Read again" on_press=move || reload.notify() /> }.into_any(),
        false => link_button(&Page::Connect, "Connect to read it"),
    };
    view! {
        <Card title="What they have now">
            {status} {live(move || report.get().map(|report| findings(report, is_removal)))}
            <Actions>{live(action)} {live(remove_rest)}</Actions>
        </Card>
    }
    .into_any()
}

fn findings(report: AccessReport, is_removal: bool) -> AnyView {
    let AccessReport { shut_out, not_members, still_in, lines, gaps, seats, other_workspaces } =
        report;
    let warnings = still_in.into_iter().filter(|_| is_removal);
    view! {
        {warnings.map(|sentence| notice(Tone::Warning, sentence)).collect_view()}
        {shut_out.into_iter().map(|sentence| notice(Tone::Success, sentence)).collect_view()}
        {not_members.into_iter().map(paragraph).collect_view()}
        <Gaps gaps />
        {holding_table("Remaining access", lines)}
        <ReportNotes seats other_workspaces />
    }
    .into_any()
}
