//! Exporting and deleting records.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::domain::history::archive;
use crate::domain::history::csv::records_csv;
use crate::domain::history::record::Record;
use crate::domain::history::wording::person_of;
use crate::domain::values::phrase::count;
use crate::web::app::{App, Page, Question};
use crate::web::browser::{files, focus, time};
use crate::web::ui::{Button, Look, hint, live, when};

/// The items of a menu. Draws nothing while there are no `records`.
#[component]
pub fn RecordActions(
    size: Signal<usize>,
    records: Callback<(), Vec<Arc<Record>>>,
    #[prop(optional)] can_delete: bool,
) -> AnyView {
    let app = App::get();
    let delete = move || {
        view! {
            <Button
                label="Delete these from history"
                look=Look::Danger
                on_press=move || delete_records(app, records.run(()))
            />
        }
    };
    let items = move || {
        view! {
            {live(move || hint(count(size.get(), "record")))}
            <Button label="Export CSV" on_press=move || export_csv(&records.run(())) />
            <Button
                label="Export JSON"
                on_press=move || spawn_local(export_json(app, records.run(())))
            />
            {can_delete.then(delete)}
        }
    };
    when(move || size.get() > 0, items)
}

fn export_csv(records: &[Arc<Record>]) {
    files::download("invitations.csv", &records_csv(records, time::iso));
}

async fn export_json(app: App, records: Vec<Arc<Record>>) {
    files::download("invitations.json", &archive::write(&app.history.with_replies(records).await));
}

pub fn delete_records(app: App, mut records: Vec<Arc<Record>>) {
    let all = records.len();
    records.retain(|record| !record.status().is_open());
    let kept = format!(
        "A batch has yet to finish {}, which cannot be deleted.",
        count(all - records.len(), "record")
    );
    let kept = (records.len() < all).then_some(kept);
    let what = match &*records {
        [] => return app.runner.error.set(kept),
        [record] => format!("the record for {}", person_of(record)),
        _ => count(records.len(), "record"),
    };
    let question = Question {
        title: format!("Delete {what}?"),
        text: format!(
            "This recalls nothing and removes no access. The panel forgets what was sent, and will no longer \
               leave it out if you invite the same person again. {}",
            kept.unwrap_or_default()
        ),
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
