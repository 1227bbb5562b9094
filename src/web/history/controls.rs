//! The buttons beside a batch's title.

use leptos::prelude::*;

use super::state::BatchState;
use crate::domain::access::request::AccessRequest;
use crate::domain::batch::Command;
use crate::domain::batch::summary::Stage;
use crate::domain::history::outcome::Status;
use crate::domain::values::phrase::count;
use crate::web::access::{UndoButton, remove_button};
use crate::web::app::{Page, Question, link_button, main_link};
use crate::web::records::RecordActions;
use crate::web::ui::{Actions, Button, Look, Menu, when};

#[component]
pub fn Controls(batch: BatchState) -> AnyView {
    let (summary, records) = (batch.summary, batch.records);
    let is_open_here =
        move || matches!(batch.stage(), Stage::Sending | Stage::Stopping | Stage::Paused);
    let has_given = move || {
        batch.stage() != Stage::Sending
            && records.read().iter().any(|record| record.may_give_access())
    };
    let take_back =
        move || remove_button("Remove access", move || AccessRequest::taking_back(&records.read()));
    let first = records.read_untracked()[0].clone();
    let is_from_form = !summary.read_untracked().changes_access && first.address.is_known();
    let access = Page::access(first.step.target().workspace());
    view! {
        <Actions>
            {when(
                move || is_open_here() && !summary.read().is_all_blocked(),
                move || pause_or_resume(batch),
            )}
            {when(
                move || is_from_form && summary.read().left == 0,
                || main_link(&Page::Invite, "Invite more people"),
            )} <UndoButton records=records.into() />
            <Menu label="More">
                {when(
                    is_open_here,
                    move || view! { <Button label="Cancel batch" on_press=move || cancel(batch) /> },
                )} {when(has_given, take_back)} {link_button(&access, "Go to Access")}
                <RecordActions
                    size=Signal::derive(move || records.read().len())
                    records=Callback::new(move |()| records.get())
                />
            </Menu>
        </Actions>
    }
    .into_any()
}

/// Pause and Resume are one button, so that it keeps the focus.
fn pause_or_resume(batch: BatchState) -> AnyView {
    let is_sending = move || batch.stage() == Stage::Sending;
    let label = Signal::derive(move || if is_sending() { "Pause" } else { "Resume" }.to_owned());
    let press = move || {
        if is_sending() {
            batch.app.runner.command(batch.id(), Command::Pause);
        } else {
            batch.give(Command::Resume);
        }
    };
    view! { <Button label look=Look::Plain on_press=press /> }.into_any()
}

/// The batch stops at once, and stays paused unless the admin cancels or resumes it.
fn cancel(batch: BatchState) {
    batch.app.runner.command(batch.id(), Command::Pause);
    let queued = batch.app.history.peek(|history| {
        history.records_of(&batch.id()).filter(|own| own.status() == Status::Queued).count()
    });
    let text = format!(
        "The batch is paused. If you cancel it, {} will not be made. What has been done stays done.",
        count(queued, "change")
    );
    let question = Question {
        title: "Cancel the rest of this batch?".into(),
        text,
        action: "Cancel the rest".into(),
    };
    batch.confirm_and_command(question, Command::Cancel);
}
