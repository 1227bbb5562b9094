//! Exporting and deleting records.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::domain::history::archive;
use crate::domain::history::record::Record;
use crate::domain::values::phrase::count;
use crate::domain::view::csv::records_csv;
use crate::domain::view::person::person_of;
use crate::web::app::{App, Page, Question};
use crate::web::browser::{files, focus, time};
use crate::web::ui::{Button, Look, when};

/// Draws nothing while there are no `records`.
#[component]
pub fn RecordActions(
    records: Signal<Vec<Arc<Record>>>,
    #[prop(optional)] can_delete: bool,
) -> AnyView {
    let app = App::get();
    let delete = move || {
        view! {
            <Button
                label="Delete these from history"
                look=Look::Danger
                on_press=move || delete_records(app, records.get())
            />
        }
    };
    when(
        move || !records.with(Vec::is_empty),
        move || {
            view! {
                <Button label="Export CSV" on_press=move || export_csv(&records.get()) />
                <Button
                    label="Export JSON"
                    on_press=move || spawn_local(export_json(app, records.get()))
                />
                {can_delete.then(delete)}
            }
        },
    )
}

fn export_csv(records: &[Arc<Record>]) {
    files::download("invitations.csv", &records_csv(records, time::iso));
}

async fn export_json(app: App, records: Vec<Arc<Record>>) {
    files::download("invitations.json", &archive::write(&app.history.with_replies(records).await));
}

pub fn delete_records(app: App, records: Vec<Arc<Record>>) {
    let what = match &*records {
        [record] => format!("the record for {}", person_of(record)),
        _ => count(records.len(), "record"),
    };
    let question = Question {
        title: format!("Delete {what}?"),
        text: "This recalls nothing and removes no access. The panel forgets what was sent, and will no longer \
               leave it out if you invite the same person again. Changes that a batch has still to send are kept."
            .into(),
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
