//! The people to invite: typed, pasted, picked as a file or dropped.

use leptos::ev::DragEvent;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::PEOPLE;
use crate::domain::Millis;
use crate::domain::wording::{count, number};
use crate::import::{Column, List, Refusal};
use crate::web::browser::files::{self, FileError};
use crate::web::browser::{focus, time};
use crate::web::components::{Actions, Button, FileButton, Look, Problems, Select, TextArea, live};
use crate::web::state::{App, Source};

/// A text longer than this is read only once typing has paused.
const LONG_TEXT: usize = 10_000;
const PAUSE: Millis = 300;

#[component]
pub fn People(problems: Problems) -> AnyView {
    let draft = App::get().draft;
    let (reading, is_dragging) = (RwSignal::new(None::<String>), RwSignal::new(false));
    let (edits, picks) = (StoredValue::new(0), StoredValue::new(0));

    let edited = move || {
        let edit = next(edits);
        if draft.text.with(String::len) < LONG_TEXT {
            return draft.read_text();
        }
        spawn_local(async move {
            time::sleep(PAUSE).await;
            if edits.try_get_value() == Some(edit) {
                draft.read_text();
            }
        });
    };
    let take_file = move |file: File| {
        let pick = next(picks);
        reading.set(Some(file.name()));
        spawn_local(async move {
            let source = read(file).await;
            // Only the latest pick counts, and only while the form is open.
            if picks.try_get_value() == Some(pick) {
                reading.set(None);
                problems.report(
                    source.as_ref().err().map(|why| (PEOPLE, why.clone())).into_iter().collect(),
                );
                source.into_iter().for_each(|source| draft.file.set(Some(source)));
            }
        });
    };
    let dropped = move |event: DragEvent| {
        is_dragging.set(false);
        match event.data_transfer().and_then(|it| it.files()) {
            Some(files) if files.length() > 1 => {
                problems.report(vec![(PEOPLE, "Drop one file at a time.".into())]);
            }
            files => files.and_then(|files| files.get(0)).into_iter().for_each(take_file),
        }
    };
    let chosen_file = move |file: Source| {
        let about = file.name.clone();
        let remove = move || {
            draft.file.set(None);
            focus::on(PEOPLE);
        };
        view! {
            <span class="chip">
                {file.name}<Button label="Remove" look=Look::Quiet about on_press=remove />
            </span>
        }
    };
    let status = move || {
        reading.get().map_or_else(
            || tally(&draft.lists().unwrap_or_default()),
            |name| format!("Reading {name}…"),
        )
    };
    view! {
        <div
            class=move || if is_dragging.get() { "drop-zone active" } else { "drop-zone" }
            on:dragover=move |_| is_dragging.set(true)
            on:dragleave=move |_| is_dragging.set(false)
            on:drop=dropped
        >
            <TextArea
                id=PEOPLE
                label="Email addresses"
                hint="Type them, paste from mail, chat or a spreadsheet, or drop a CSV, TSV, text or xlsx file. Files never leave your browser."
                value=draft.text
                problems
                on_edit=edited
            />
            <Actions>
                <FileButton
                    label="Choose a file"
                    accept=".csv,.tsv,.txt,.xlsx,text/*"
                    on_file=take_file
                />
                {live(move || draft.file.get().map(chosen_file))}
                <span class="hint" role="status">
                    {status}
                </span>
            </Actions>
            <ColumnChoice />
        </div>
    }
    .into_any()
}

fn next(counter: StoredValue<u32>) -> u32 {
    counter.update_value(|count| *count += 1);
    counter.get_value()
}

pub async fn read(file: File) -> Result<Source, String> {
    let refused = |why: FileError| format!("Cannot use {}: {why}.", file.name());
    let document = files::read_list(&file).await.map_err(refused)?;
    time::sleep(0).await;
    let source = Source::new(file.name(), document);
    // A file is kept in spite of a refusal if choosing a column could mend it.
    match source.list.clone().and_then(|list| list.check_has_addresses()) {
        Err(refusal) if !matches!(refusal, Refusal::OnlyIn(_)) => Err(refused(refusal.into())),
        _ => Ok(source),
    }
}

/// Says nothing about a lone entry, which is most likely still being typed.
fn tally(lists: &[std::sync::Arc<List>]) -> String {
    let entries = || lists.iter().flat_map(|list| &list.entries);
    match (entries().count(), entries().filter(|entry| entry.reading.is_err()).count()) {
        (0 | 1, _) => String::new(),
        (all, 0) => count(all, "address"),
        (all, held) => format!("{}, and {} held back", count(all - held, "address"), number(held)),
    }
}

/// Says which column the addresses come from, and lets the admin choose another.
#[component]
pub fn ColumnChoice() -> AnyView {
    let draft = App::get().draft;
    let choice = move |id: &'static str, source: Source, store: Callback<Source>| {
        let columns = source.document.columns();
        let current = source.list.as_ref().ok().and_then(|list| list.column.clone());
        let blank = current.is_none().then(|| (None, "Choose a column".to_owned()));
        let each = columns.iter().map(|column| (Some(column.clone()), column.label.clone()));
        let options = blank.into_iter().chain(each).collect();
        let label = format!("Address column in {}", source.name);
        let choose = move |column: Option<Column>| {
            if let Some(column) = column {
                store.run(source.choosing(&column));
            }
        };
        (!columns.is_empty()).then(
            || view! { <Select id label options chosen=move || current.clone() on_choose=choose /> },
        )
    };
    let (store_file, store_typed) = (
        Callback::new(move |it| draft.file.set(Some(it))),
        Callback::new(move |it| draft.typed.set(Ok(Some(it)))),
    );
    view! {
        {live(move || draft.file.get().and_then(|file| choice("file-column", file, store_file)))}
        {live(move || {
            draft
                .typed
                .get()
                .ok()
                .flatten()
                .and_then(|typed| choice("typed-column", typed, store_typed))
        })}
    }
    .into_any()
}
