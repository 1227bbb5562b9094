//! A searchable table of records with their exports, for a batch or for all of history.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::links::link;
use super::outcome::tone;
use crate::domain::outcome::Status;
use crate::domain::permission::Permission;
use crate::domain::record::Record;
use crate::domain::search::matcher;
use crate::domain::step::Step;
use crate::domain::wording::count;
use crate::domain::{archive, report};
use crate::web::browser::{files, focus, time};
use crate::web::components::{
    Actions, Button, Look, Select, Table, TextField, badge, hint, in_range, slug, text_cell, when,
};
use crate::web::state::{App, Page, Question};

#[component]
pub fn Records(
    label: &'static str,
    records: Signal<Vec<Arc<Record>>>,
    #[prop(optional)] can_delete: bool,
) -> AnyView {
    let app = App::get();
    let (search, status, permission) = (
        RwSignal::new(String::new()),
        RwSignal::new(None::<Status>),
        RwSignal::new(None::<Permission>),
    );
    let shown = Memo::new_with_compare(
        move |_| {
            let (status, permission) = (status.get(), permission.get());
            let matches = matcher(&search.read());
            let mut shown = records.get();
            shown.retain(|record| {
                status.is_none_or(|it| it == record.status())
                    && permission.is_none_or(|it| Some(it) == record.step.permission())
                    && matches(&record.address, &record.step.target())
            });
            shown
        },
        |_, _| true,
    );
    let total = Signal::derive(move || shown.with(Vec::len));
    let rows = Callback::new(move |range| {
        in_range(&shown.read(), range).map(|(_, it)| cells(app, it, can_delete)).collect()
    });
    let headings: &[&str] = &["Person", "Invited to", "Outcome", "When", "Actions"];

    let export_csv = move || {
        files::download("invitations.csv", &report::records_csv(&shown.get_untracked(), time::iso))
    };
    let export_json = move || {
        let records = shown.get_untracked();
        spawn_local(async move {
            files::download(
                "invitations.json",
                &archive::write(&app.history.with_replies(records).await),
            )
        });
    };
    let actions = move || {
        view! {
            <Actions>
                <Button label="Export CSV" on_press=export_csv />
                <Button label="Export JSON" on_press=export_json />
                {can_delete
                    .then(|| {
                        view! {
                            <Button
                                label="Delete these"
                                look=Look::Danger
                                on_press=move || delete_records(app, shown.get_untracked())
                            />
                        }
                    })}
                <span class="hint">{move || count(total.get(), "row")}</span>
            </Actions>
        }
    };
    view! {
        <div class="filters">
            <TextField id="search" label="Search" kind="search" value=search />
            <Select
                id="outcome"
                label="Outcome"
                options=any_of(&Status::ALL, Status::label)
                chosen=move || status.get()
                on_choose=move |it| status.set(it)
            />
            <Select
                id="access"
                label="Access"
                options=any_of(&Permission::ALL, Permission::label)
                chosen=move || permission.get()
                on_choose=move |it| permission.set(it)
            />
        </div>
        <Table
            label
            headings=&headings[..if can_delete { 5 } else { 4 }]
            total
            rows
            filter=Signal::derive(move || {
                format!("{} {:?} {:?}", search.get(), status.get(), permission.get())
            })
        />
        {when(move || total.get() > 0, actions)}
    }
    .into_any()
}

fn any_of<T: Copy>(all: &[T], label: fn(T) -> &'static str) -> Vec<(Option<T>, String)> {
    let each = all.iter().map(|&value| (Some(value), label(value).to_owned()));
    std::iter::once((None, "Any".to_owned())).chain(each).collect()
}

fn cells(app: App, record: &Arc<Record>, can_delete: bool) -> Vec<AnyView> {
    let (status, step) = (record.status(), &record.step);
    let access = match (step, step.permission()) {
        (Step::DirectGrant { .. }, Some(permission)) => {
            format!("{}, as a direct grant", permission.label())
        }
        (_, permission) => permission.map_or(step.label(), Permission::label).to_owned(),
    };
    let why = record.outcome.cause.map_or("", |cause| cause.happened_and_next().0);
    let mut cells = vec![
        link(&Page::Invitation(record.id.clone()), record.address.as_str()),
        (slug(&step.target().label()), hint(access)).into_any(),
        (badge(tone(status), status.label()), hint(why)).into_any(),
        text_cell(time::local(record.updated_at)),
    ];
    if can_delete {
        let (about, record) = (record.address.to_string(), record.clone());
        let delete = move || delete_records(app, vec![record.clone()]);
        cells.push(
            (!status.is_open())
                .then(|| view! { <Button label="Delete" look=Look::Quiet about on_press=delete /> })
                .into_any(),
        );
    }
    cells
}

pub fn delete_records(app: App, records: Vec<Arc<Record>>) {
    let what = match &*records {
        [record] => format!("the record for {}", record.address),
        _ => count(records.len(), "record"),
    };
    let question = Question {
        title: format!("Delete {what}?"),
        text: "This recalls nothing. The panel forgets what was sent, and will no longer skip it if you invite the same person again. Rows that a batch has still to send are kept.".into(),
        action: "Delete from history".into(),
    };
    spawn_local(async move {
        if app.questions.ask(question).await {
            app.history.delete(records.iter().map(|record| record.id.clone()).collect()).await;
            app.navigation.go(&Page::History);
            focus::on(focus::TITLE);
        }
    });
}
