//! The table of records, with one row for each.

use std::sync::Arc;

use leptos::prelude::*;

use super::actions::delete_records;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::view::batch::{shared_remarks, tally};
use crate::domain::view::outcome::Explain;
use crate::domain::view::person::person_of;
use crate::domain::view::record::access_label;
use crate::web::app::link;
use crate::web::app::{App, Page};
use crate::web::browser::time;
use crate::web::ui::{Button, Look, Table, badge, hint, in_range, live, slug, text_cell};
use crate::web::widgets::joining::joining_note;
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
    let shared = Memo::new(move |_| shared_remarks(&records.read()));
    let said_once = move || {
        let line = |(status, remark, size): (Status, &str, usize)| {
            hint(format!("{}: {remark}", tally(status, size)))
        };
        shared.get().into_iter().map(line).collect_view()
    };
    let rows = Callback::new(move |range| {
        let row = |(_, record): (usize, &Arc<Record>)| {
            let mut cells = cells(record, &shared.read());
            cells.extend(can_delete.then(|| delete_button(app, record)));
            cells
        };
        let records = records.read();
        in_range(&records, range).map(row).collect()
    });
    let headings = if can_delete { HEADINGS } else { &HEADINGS[..4] };
    let total = Signal::derive(move || records.with(Vec::len));
    view! {
        {live(said_once)}
        <Table label headings total rows filter />
    }
    .into_any()
}

fn cells(record: &Record, shared: &[(Status, &str, usize)]) -> Vec<AnyView> {
    let status = record.status();
    let remark = record.outcome.remark();
    let is_said = record.blocked_by().is_some()
        || shared.iter().any(|said| (said.0, said.1) == (status, remark));
    let why = if is_said { "" } else { remark };
    let label = if record.blocked_by().is_some() { "Blocked" } else { status.label() };
    let (joining, finding) = joining_note(record).unzip();
    vec![
        link(&Page::Invitation(record.id.clone()), person_of(record)),
        (slug(&record.step.target().label()), hint(access_label(record))).into_any(),
        (badge(tone(status), label), " ", joining, hint(why), finding).into_any(),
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
