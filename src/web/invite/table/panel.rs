//! The frame around a table: its name, its sheet, its header row, its filters and its questions.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;

use super::super::list_questions::ListQuestions;
use super::columns::Columns;
use super::state::TableState;
use crate::domain::values::phrase::count;
use crate::domain::values::repository::Workspace;
use crate::import::preview::Preview;
use crate::import::{Header, Role};
use crate::web::app::App;
use crate::web::browser::focus;
use crate::web::ui::{Button, Look, Select, TextField, effect, live, when};

/// `title` stands before the table's own buttons, and `children` after them.
#[component]
pub fn ListTable(
    is_file: bool,
    name: String,
    title: AnyView,
    #[prop(optional)] children: Option<Children>,
) -> AnyView {
    let draft = App::get().draft;
    let preview =
        Memo::new(move |_| draft.source(is_file).scan.read().preview.clone().unwrap_or_default());
    let table = TableState { draft, is_file, preview };
    let (shows_filter, shows_header) = (RwSignal::new(false), RwSignal::new(false));
    let opener = move |label: &'static str, is_shown: RwSignal<bool>, name: &'static str| {
        let open = move || {
            is_shown.set(true);
            focus::on(&table.id(name));
        };
        when(
            move || !is_shown.get(),
            move || view! { <Button label look=Look::Quiet on_press=open /> },
        )
    };
    let label = name.clone();
    view! {
        <section class="card flush list-table" aria-label=label on:keydown=never_submit>
            <div class="list-table-top">
                <div>{title}</div>
                <SheetChoice table />
                {opener("Filter", shows_filter, "filter")}
                {when(move || shows_filter.get(), move || view! { <FilterChoice table /> })}
                {opener("Header row", shows_header, "header")}
                {when(move || shows_header.get(), move || view! { <HeaderChoice table /> })}
                {children.map(|children| children())}
            </div>
            <Columns table name />
            {when(
                move || preview.read().bare_slug.is_some(),
                move || view! { <WorkspaceQuestion table /> },
            )}
            <div class="list-table-foot">
                <ListQuestions is_file />
                <p class="hint">{live(move || extent(&preview.read()))}</p>
            </div>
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

fn extent(Preview { rows, row_count, .. }: &Preview) -> String {
    match rows.len() {
        shown if shown < *row_count => format!("The first {shown} of {}", count(*row_count, "row")),
        _ => String::new(),
    }
}

/// Choosing a column starts its filter, with every value ticked.
#[component]
fn FilterChoice(table: TableState) -> AnyView {
    let chosen = RwSignal::new(None);
    let choose = move |column: Option<usize>| {
        chosen.set(column);
        let Some(index) = column else { return };
        let all = untrack(|| table.column(index, |own| own.values.clone())).unwrap_or_default();
        table.change(|settings| match settings.filter(index) {
            Some(_) => settings,
            None => settings.with_filter(index, all.into_iter().map(|(text, _)| text).collect()),
        });
    };
    live(move || {
        let mut options = vec![(None, "Choose a column".to_owned())];
        for column in &table.preview.read().columns {
            let is_offered = column.role == Role::NotUsed && column.values.len() > 1;
            options.extend(is_offered.then(|| (Some(column.index), column.label.clone())));
        }
        view! {
            <Select
                id=table.id("filter")
                label="Filter the rows by"
                options
                chosen=move || chosen.get()
                on_choose=choose
            />
        }
    })
}

#[component]
fn SheetChoice(table: TableState) -> AnyView {
    let names = Memo::new(move |_| table.preview.read().sheet_names.clone());
    live(move || {
        (names.read().len() > 1).then(|| {
            view! {
                <Select
                    id=table.id("sheet")
                    label="Sheet"
                    options=names.get().into_iter().enumerate().collect()
                    chosen=move || table.preview.read().sheet
                    on_choose=move |sheet| table.change(|settings| settings.with_sheet(sheet))
                />
            }
        })
    })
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
                id=table.id("header")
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
    let settings = table.draft.source(table.is_file).settings;
    let given = settings.read_untracked().workspace.clone();
    let text = RwSignal::new(given.map(String::from).unwrap_or_default());
    let parsed = move || text.read().trim().parse::<Workspace>();
    effect(move || {
        let workspace = parsed().ok();
        if workspace != settings.read_untracked().workspace {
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
        <div class=Signal::derive(move || {
            if parsed().is_ok() { "notice info" } else { "notice warning" }.to_owned()
        })>
            <TextField
                id=if table.is_file { "file-workspace" } else { "typed-workspace" }
                label="Which workspace are these repositories in?"
                value=text
            />
            <p role="status">{result}</p>
        </div>
    }
    .into_any()
}
