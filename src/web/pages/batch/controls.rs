//! Pause, resume, cancel, and another try for the changes that allow one.

use leptos::prelude::*;

use super::state::BatchState;
use crate::domain::access::request::AccessRequest;
use crate::domain::batch::Order;
use crate::domain::history::outcome::{Cause, Status};
use crate::domain::values::phrase::count;
use crate::domain::view::batch::{Stage, Summary};
use crate::web::access::remove_button;
use crate::web::app::link_button;
use crate::web::app::{AccessView, Page, Question};
use crate::web::ui::{Actions, Button, Look, when};
use crate::web::widgets::{CorrectFailed, repeat_records};

#[component]
pub fn Controls(batch: BatchState) -> AnyView {
    let alters_access = batch.summary.read_untracked().alters_access;
    let first = batch.records.read_untracked().first().cloned();
    let access = Page::Access(
        first.as_ref().map(|record| record.step.target().workspace().clone()),
        AccessView::People,
    );
    let is_by_name = first.is_some_and(|record| !record.address.is_known());
    let has_given = move || {
        batch.stage() != Stage::Sending
            && batch.records.read().iter().any(|record| record.may_give_access())
    };
    let take_back = move || {
        remove_button("Remove access", move || AccessRequest::taking_back(&batch.records.read()))
    };
    let (unknown, cancelled, (next_page, next)) = if alters_access || is_by_name {
        ("Retry unknown", "Retry cancelled", (access, "Go to Access"))
    } else {
        ("Send unknown again", "Send cancelled", (Page::Invite, "Invite more people"))
    };
    let is_open_here =
        move || matches!(batch.stage(), Stage::Sending | Stage::Stopping | Stage::Paused);
    view! {
        <Actions>
            {when(is_open_here, move || view! { <PauseAndCancel batch /> })}
            {repeat_button(batch, Status::Failed, "Retry failed")}
            <CorrectFailed records=batch.records.into() />
            {repeat_button(batch, Status::Unknown, unknown)}
            {repeat_button(batch, Status::Cancelled, cancelled)}
            {repeat_button(batch, Status::Waiting, "Try giving access now")}
            {when(move || batch.summary.read().left() == 0, move || link_button(&next_page, next))}
            {when(has_given, take_back)}
        </Actions>
    }
    .into_any()
}

/// Pause and Resume are one button, so that it keeps the focus.
#[component]
fn PauseAndCancel(batch: BatchState) -> AnyView {
    let is_sending = move || batch.stage() == Stage::Sending;
    let label = Signal::derive(move || if is_sending() { "Pause" } else { "Resume" }.to_owned());
    let pause_or_resume = move || {
        if is_sending() {
            batch.app.runner.order(batch.id(), Order::Pause);
        } else {
            batch.give(Order::Resume);
        }
    };
    view! {
        {when(
            move || !batch.summary.read().is_all_blocked(),
            move || view! { <Button label look=Look::Primary on_press=pause_or_resume /> },
        )}
        <Button label="Cancel batch" on_press=move || cancel(batch) />
    }
    .into_any()
}

/// The batch stops at once, and stays paused unless the admin cancels or resumes it.
fn cancel(batch: BatchState) {
    batch.app.runner.order(batch.id(), Order::Pause);
    let summary = batch.app.history.peek(|ledger| Summary::new(&ledger.batch(&batch.id())));
    let changes = count(summary.count(Status::Queued), "change");
    let text = if summary.alters_access {
        format!(
            "The batch is paused. If you cancel it, access stays as it is for {changes}. What has been done stays done."
        )
    } else {
        format!(
            "The batch is paused. If you cancel it, {changes} will not be sent. What has been sent stays sent."
        )
    };
    let question = Question {
        title: "Cancel the rest of this batch?".into(),
        text,
        action: "Cancel the rest".into(),
    };
    batch.confirm_and_order(question, Order::Cancel);
}

fn repeat_button(batch: BatchState, status: Status, label: &'static str) -> AnyView {
    let has_repeatable =
        move || {
            batch.records.read().iter().any(|row| {
                row.status() == status && row.outcome.cause != Some(Cause::AccessAltered)
            })
        };
    let repeat =
        move || repeat_records(batch.app, batch.records_where(&|row| row.status() == status));
    when(
        move || {
            batch.summary.read().count(status) > 0
                && batch.stage() != Stage::InAnotherTab
                && has_repeatable()
        },
        move || view! { <Button label on_press=repeat /> },
    )
}
