//! The frame around a table: its sheet, its header row and the workspace of its bare slugs.

use std::sync::Arc;

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;

use super::columns::Columns;
use super::filters::Filters;
use super::state::TableState;
use crate::domain::values::phrase::count;
use crate::domain::values::repository::Workspace;
use crate::import::preview::Preview;
use crate::import::{Document, Header, Settings};
use crate::web::app::App;
use crate::web::ui::{Select, TextField, live, when};

/// Draws nothing unless `document` is a table. `repositories` is the Repositories field's text.
#[component]
pub fn ListTable(
    id: &'static str,
    name: String,
    document: Arc<Document>,
    settings: Signal<Settings>,
    repositories: Signal<String>,
    on_change: Callback<Settings>,
) -> AnyView {
    if !document.is_table() {
        return ().into_any();
    }
    let draft = App::get().draft;
    let preview = Memo::new(move |_| {
        document.preview(&settings.read(), &draft.surroundings()).unwrap_or_default()
    });
    let table = TableState { id, preview, settings, on_change };
    view! {
        <section class="list-table" aria-labelledby=format!("{id}-title") on:keydown=never_submit>
            <div class="list-table-top">
                <div>
                    <h2 id=format!("{id}-title")>{format!("How {name} is read")}</h2>
                    <p class="hint">{move || extent(&preview.read())}</p>
                </div>
                <SheetChoice table />
                <HeaderChoice table />
            </div>
            <Columns table name repositories />
            {when(
                move || preview.read().bare_slug.is_some(),
                move || view! { <WorkspaceQuestion table /> },
            )}
            <Filters table />
        </section>
    }
    .into_any()
}

/// Stops Enter in one of the table's fields from submitting the invite form around it.
fn never_submit(event: KeyboardEvent) {
    if event.key() == "Enter" && event_target::<web_sys::Element>(&event).tag_name() != "BUTTON" {
        event.prevent_default();
    }
}

fn extent(preview: &Preview) -> String {
    let (rows, columns) = (count(preview.row_count, "row"), count(preview.columns.len(), "column"));
    match preview.rows.len() {
        shown if shown < preview.row_count => format!("The first {shown} of {rows}, in {columns}."),
        _ => format!("{rows} in {columns}."),
    }
}

#[component]
fn SheetChoice(table: TableState) -> AnyView {
    let names = table.preview.read_untracked().sheet_names.clone();
    if names.len() < 2 {
        return ().into_any();
    }
    view! {
        <Select
            id=format!("{}-sheet", table.id)
            label="Sheet"
            options=names.into_iter().enumerate().collect()
            chosen=move || table.preview.read().sheet
            on_choose=move |sheet| table.change(|settings| settings.with_sheet(sheet))
        />
    }
    .into_any()
}

#[component]
fn HeaderChoice(table: TableState) -> AnyView {
    let options = Memo::new(move |_| {
        let mut options = vec![(Header::None, "None".to_owned())];
        for (line, beginning) in &table.preview.read().top_rows {
            options.push((Header::Line(*line), format!("{line}: {beginning}")));
        }
        options
    });
    live(move || {
        view! {
            <Select
                id=format!("{}-header", table.id)
                label="Header row"
                options=options.get()
                chosen=move || table.preview.read().header
                on_choose=move |header| table.change(|settings| settings.with_header(header))
            />
        }
    })
}

#[component]
fn WorkspaceQuestion(table: TableState) -> AnyView {
    let given = table.settings.read_untracked().workspace.clone();
    let text = RwSignal::new(given.map(String::from).unwrap_or_default());
    let parsed = move || text.read().trim().parse::<Workspace>();
    Effect::new(move || {
        let workspace = parsed().ok();
        if workspace != table.settings.read_untracked().workspace {
            table.change(|settings| settings.with_workspace(workspace));
        }
    });
    let result = move || {
        let slug = table.preview.read().bare_slug.clone().unwrap_or_default();
        match parsed() {
            Ok(workspace) => format!("“{slug}” is read as {workspace}/{slug}."),
            Err(_) if text.read().is_empty() => {
                format!("Until you say, rows like that of “{slug}” are left out.")
            }
            Err(why) => format!("That is not a workspace: {why}."),
        }
    };
    view! {
        <div class=move || if parsed().is_ok() { "notice info" } else { "notice warning" }>
            <TextField id=table.id label="Which workspace are these repositories in?" value=text />
            <p role="status">{result}</p>
        </div>
    }
    .into_any()
}
