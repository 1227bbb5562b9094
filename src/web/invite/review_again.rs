//! Brings changes that failed back into the review, to be corrected or to go another way.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::wording::failure_reasons;
use crate::domain::invite::draft::FailedRows;
use crate::web::app::{App, Page, Question};
use crate::web::ui::{Button, Look, when};

/// Replaces the draft with `records`, asking first if it has people. Returns false if declined.
pub async fn load_into_draft(app: App, records: &[Arc<Record>]) -> bool {
    let question = Question {
        title: "Replace the list in the form?".into(),
        text: "The invite form has a list in it. These people will take its place.".into(),
        action: "Replace the list".into(),
    };
    let is_in_use = app.draft.peek().has_people();
    if is_in_use && !app.questions.ask(question).await {
        return false;
    }
    app.draft.load_failed_rows(FailedRows::of(records), failure_reasons(records));
    true
}

/// A button that reopens the failed `records` in the review. Draws nothing if none failed.
#[component]
pub fn CorrectFailed(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let app = App::get();
    let is_failed = move |record: &Arc<Record>| {
        record.status() == Status::Failed
            && FailedRows::can_hold(record)
            && app.history.peek(|history| history.may_still_be_sent(record))
    };
    let correct = move || {
        let failed: Vec<_> = records.get().into_iter().filter(is_failed).collect();
        spawn_local(async move {
            if load_into_draft(app, &failed).await {
                app.navigation.go(&Page::Review);
            }
        });
    };
    when(
        move || records.read().iter().any(is_failed),
        move || view! { <Button label="Correct and send" look=Look::Quiet on_press=correct /> },
    )
}
