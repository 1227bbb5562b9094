//! The people to invite: typed, pasted, picked as a file or dropped.

use std::sync::Arc;

use js_sys::Array;
use leptos::ev::DragEvent;
use leptos::html::Textarea;
use leptos::prelude::*;
use web_sys::File;

use super::table::{ListHelp, ListTable};
use crate::domain::invite::draft::{Edit, TYPED_LIST};
use crate::domain::values::phrase::count;
use crate::import::Settings;
use crate::web::browser::files::LIST_TYPES;
use crate::web::browser::focus;
use crate::web::components::{Actions, Button, Field, FileButton, Look, Problems, live};
use crate::web::state::{App, SourceState};
use crate::web::widgets::ListQuestions;

pub const PEOPLE: &str = "addresses";
const HINT: &str = "Type them, paste from mail, chat or a spreadsheet, or drop a CSV, text or \
    Excel file. Files never leave your browser.";

#[component]
pub fn People(problems: Problems, repositories: Signal<String>) -> AnyView {
    let draft = App::get().draft;
    let is_dragging = RwSignal::new(false);
    let refusal = Memo::new(move |_| draft.read().file_refusal());
    Effect::new(move || {
        problems.report(refusal.get().map(|why| (PEOPLE, why)).into_iter().collect());
    });
    let dropped = move |event: DragEvent| {
        is_dragging.set(false);
        let Some(files) = event.data_transfer().and_then(|transfer| transfer.files()) else {
            return;
        };
        if files.length() > 1 {
            problems.report(vec![(PEOPLE, "Drop one file at a time.".into())]);
        } else if let Some(file) = files.get(0) {
            draft.pick_file(file);
        }
    };
    let use_sample = move |(name, text, suggested): (String, String, String)| {
        if let Ok(file) = File::new_with_str_sequence(&Array::of1(&text.into()), &name) {
            draft.pick_file(file);
        }
        draft.apply(Edit::SetRepositories(suggested));
    };
    let tally = Memo::new(move |_| draft.read().tally());
    view! {
        <div
            class=move || if is_dragging.get() { "drop-zone active" } else { "drop-zone" }
            on:dragover=move |_| is_dragging.set(true)
            on:dragleave=move |_| is_dragging.set(false)
            on:drop=dropped
        >
            <Addresses problems />
            <Actions>
                <FileButton
                    label="Choose a file"
                    accept=LIST_TYPES
                    on_file=move |file| draft.pick_file(file)
                />
                <ChosenFile />
                <FailedRows />
                <span class="hint" role="status">
                    {move || tally.get()}
                </span>
            </Actions>
            <Tables repositories />
            <ListQuestions />
            <ListHelp on_sample=Callback::new(use_sample) />
        </div>
    }
    .into_any()
}

#[component]
fn Addresses(problems: Problems) -> AnyView {
    let (draft, element) = (App::get().draft, NodeRef::<Textarea>::new());
    let shown = StoredValue::new(Arc::<str>::default());
    // Writing back what was just typed would have the browser lay out a long list all over again.
    Effect::new(move || {
        let text = draft.read().text().clone();
        if let Some(element) = element.get().filter(|_| !Arc::ptr_eq(&text, &shown.read_value())) {
            element.set_value(&text);
            shown.set_value(text);
        }
    });
    let edit = move |event| {
        shown.set_value(event_target_value(&event).into());
        draft.type_text(shown.get_value());
    };
    view! {
        <Field id=PEOPLE label="Email addresses" hint=HINT problems>
            <textarea
                id=PEOPLE
                rows="5"
                autocapitalize="none"
                spellcheck="false"
                aria-describedby=format!("{PEOPLE}-about")
                aria-invalid=move || problems.about(PEOPLE).is_some().to_string()
                node_ref=element
                on:input=edit
            ></textarea>
        </Field>
    }
    .into_any()
}

/// The chosen file's name, with a Clear button that also abandons a file still being read.
#[component]
fn ChosenFile() -> AnyView {
    let draft = App::get().draft;
    let name = Memo::new(move |_| draft.read().files().into_iter().next().map(|file| file.name));
    live(move || name.get().map(|name| chip(name, move || draft.clear_file())))
}

#[component]
fn FailedRows() -> AnyView {
    let draft = App::get().draft;
    let size = Memo::new(move |_| draft.read().failed_rows());
    live(move || {
        (size.get() > 0).then(|| {
            chip(format!("{} that failed", count(size.get(), "change")), move || {
                draft.apply(Edit::ClearFailedRows)
            })
        })
    })
}

fn chip(name: String, clear: impl Fn() + Send + Sync + 'static) -> AnyView {
    let (about, press) = (name.clone(), move || {
        clear();
        focus::on(PEOPLE);
    });
    view! {
        <span class="chip">
            {name} <Button label="Clear" look=Look::Quiet about on_press=press />
        </span>
    }
    .into_any()
}

#[component]
fn Tables(repositories: Signal<String>) -> AnyView {
    let draft = App::get().draft;
    let table = move |id, name: String, source: SourceState, on_change: Callback<Settings>| {
        let document = source.document.get()?;
        Some(
            view! { <ListTable id name document settings=source.settings.into() repositories on_change /> },
        )
    };
    let file_name = move || draft.peek().file().map(|file| file.name.clone()).unwrap_or_default();
    let change_file = Callback::new(move |settings| draft.set_file_settings(settings));
    let change_typed = Callback::new(move |settings| draft.set_typed_settings(settings));
    view! {
        {live(move || table("file", file_name(), draft.file, change_file))}
        {live(move || table("typed", TYPED_LIST.into(), draft.typed, change_typed))}
    }
    .into_any()
}
