//! The table of records, with one row for each.

use std::sync::Arc;

use leptos::prelude::*;

use super::actions::delete_records;
use crate::domain::history::record::Record;
use crate::domain::view::outcome::Explain;
use crate::domain::view::person::person_of;
use crate::domain::view::record::access_label;
use crate::web::browser::time;
use crate::web::components::{Button, Look, Table, badge, hint, in_range, slug, text_cell};
use crate::web::state::{App, Page};
use crate::web::widgets::joining::joining_note;
use crate::web::widgets::links::link;
use crate::web::widgets::outcome::tone;

const HEADINGS: &[&str] = &["Person", "Access to", "Outcome", "When", "Actions"];

#[component]
pub fn RecordTable(
    label: &'static str,
    records: Signal<Vec<Arc<Record>>>,
    /// The table goes back to its first page when this signal changes.
    #[prop(optional)]
    filter: Signal<String>,
    #[prop(optional)] can_delete: bool,
) -> AnyView {
    let app = App::get();
    let rows = Callback::new(move |range| {
        let row = |(_, record): (usize, &Arc<Record>)| {
            let mut cells = cells(record);
            cells.extend(can_delete.then(|| delete_button(app, record)));
            cells
        };
        let records = records.read();
        in_range(&records, range).map(row).collect()
    });
    let headings = if can_delete { HEADINGS } else { &HEADINGS[..4] };
    let total = Signal::derive(move || records.with(Vec::len));
    view! { <Table label headings total rows filter /> }.into_any()
}

fn cells(record: &Record) -> Vec<AnyView> {
    let status = record.status();
    let why = record.outcome.remark();
    let (joining, finding) = joining_note(record).unzip();
    vec![
        link(&Page::Invitation(record.id.clone()), person_of(record)),
        (slug(&record.step.target().label()), hint(access_label(record))).into_any(),
        (badge(tone(status), status.label()), " ", joining, hint(why), finding).into_any(),
        text_cell(time::local(record.updated_at)),
    ]
}

fn delete_button(app: App, record: &Arc<Record>) -> AnyView {
    if record.status().is_open() {
        return ().into_any();
    }
    let (about, record) = (person_of(record), record.clone());
    let delete = move || delete_records(app, vec![record.clone()]);
    view! { <Button label="Delete from history" look=Look::Quiet about on_press=delete /> }
        .into_any()
}
