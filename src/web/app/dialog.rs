//! The native dialog in which every confirmation is asked.

use leptos::prelude::*;

use super::context::App;
use crate::web::ui::{Actions, Button, Look, effect, live};

#[component]
pub fn Dialog() -> AnyView {
    let questions = App::get().questions;
    let element = NodeRef::<leptos::html::Dialog>::new();
    let question = move || questions.open.get().unwrap_or_default();
    effect(move || match (element.get(), questions.open.with(Option::is_some)) {
        (Some(dialog), true) => drop(dialog.show_modal()),
        (Some(dialog), false) => dialog.close(),
        (None, _) => {}
    });
    // Cancel comes first and so has the focus, which keeps a stray Enter from confirming.
    view! {
        <dialog
            node_ref=element
            aria-labelledby="question"
            aria-describedby="question-text"
            on:cancel=move |_: web_sys::Event| questions.answer(false)
        >
            <div class="stack">
                <h2 id="question">{live(move || question().title)}</h2>
                <p id="question-text">{live(move || question().text)}</p>
                <Actions>
                    <Button label="Cancel" on_press=move || questions.answer(false) />
                    <Button
                        label=Signal::derive(move || question().action)
                        look=Look::Primary
                        on_press=move || questions.answer(true)
                    />
                </Actions>
            </div>
        </dialog>
    }
    .into_any()
}
