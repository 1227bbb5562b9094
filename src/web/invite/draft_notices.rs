//! What the form and the review both say about the draft as a whole.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::domain::history::record::BatchId;
use crate::domain::invite::draft::Sent;
use crate::domain::values::phrase::number;
use crate::web::app::link;
use crate::web::app::{App, Page, Question};
use crate::web::browser::focus;
use crate::web::ui::{Button, Folded, Look, Notice, Tone, bullets, live, notice, when};

const LEFT_OUT_SHOWN: usize = 500;

#[component]
pub fn DiscardDraft() -> AnyView {
    let app = App::get();
    let discard = move || {
        let question = Question {
            title: "Discard this draft?".into(),
            text: "The people, the repositories and your decisions in the review are forgotten."
                .into(),
            action: "Discard the draft".into(),
        };
        spawn_local(async move {
            if app.questions.ask(question).await {
                app.draft.discard();
                app.navigation.go(&Page::Invite);
                focus::on(focus::TITLE);
            }
        });
    };
    when(
        move || !app.draft.read().is_blank(),
        move || view! { <Button label="Discard" look=Look::Quiet on_press=discard /> },
    )
}

#[component]
pub fn DraftStorageNotice() -> AnyView {
    let draft = App::get().draft;
    let error = Memo::new(move |_| draft.storage_error());
    live(move || error.get().map(|error| notice(Tone::Warning, error.to_string())))
}

/// Says what became of the last draft, and who was left out of it.
#[component]
pub fn SentNotice(sent: Sent) -> AnyView {
    let Sent { batch, left_out } = sent;
    let Some(batch) = batch else {
        return notice(Tone::Info, "The list that was here has been sent from a copy of this tab.");
    };
    view! {
        <Notice tone=Tone::Info>
            <p>
                "Your last list has gone into a batch. "
                {link(&Page::Batch(batch), "See its results")}
            </p>
            {folded_entries(left_out)}
        </Notice>
    }
    .into_any()
}

/// Lists who was left out of this tab's last draft, if that draft became `batch`.
#[component]
pub fn LeftOutOfBatch(batch: BatchId) -> AnyView {
    let sent = App::get().draft.peek().sent().cloned();
    let own = sent.filter(|sent| sent.batch == Some(batch));
    own.and_then(|sent| folded_entries(sent.left_out)).into_any()
}

fn folded_entries(mut lines: Vec<String>) -> Option<AnyView> {
    let summary = format!("{} left out", number(lines.len()));
    lines.truncate(LEFT_OUT_SHOWN);
    (!lines.is_empty()).then(|| view! { <Folded summary>{bullets(lines)}</Folded> }.into_any())
}
