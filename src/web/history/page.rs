//! Every batch that this browser has made, newest first, and a search for the people in them.

use std::sync::Arc;

use leptos::prelude::*;

use super::restore::{Restore, report};
use crate::domain::access::joining::outstanding;
use crate::domain::batch::lines::{BatchLine, LineState};
use crate::domain::batch::summary::Summary;
use crate::domain::batch::title::title;
use crate::domain::history::record::Record;
use crate::domain::values::phrase::{ago, isolated};
use crate::web::app::{App, Page, link, link_button, main_link};
use crate::web::browser::time;
use crate::web::records::{JoinCheck, LineTable, RecordActions, SEARCH_HINT, state_badge};
use crate::web::ui::{
    Actions, Card, Look, Menu, SearchField, Select, Table, Title, hint, in_range, live, paragraph,
    text_cell, when,
};

#[component]
pub fn HistoryPage() -> AnyView {
    let App { history, history_view: view, .. } = App::get();
    let restored = RwSignal::new(None);
    let has_any = move || history.with(|history| history.all().next().is_some());
    let find = move |_: Option<&_>| match view.is_filtered() {
        true => {
            history.with(|history| BatchLine::find(history, &view.search.read(), view.state.get()))
        }
        false => Vec::new(),
    };
    let found = Memo::new_with_compare(find, |_, _| true);
    // The exports and deleting cover what a search has found, or else everything.
    let size = Signal::derive(move || match view.is_filtered() {
        true => found.read().iter().map(|line| line.records.len()).sum(),
        false => history.with(|history| history.all().count()),
    });
    let records = Callback::new(move |()| match view.is_filtered() {
        true => found.get().into_iter().flat_map(|line| line.records).collect(),
        false => history.peek(|history| history.all().cloned().collect()),
    });
    let check = JoinCheck::new(Callback::new(move |()| history.peek(outstanding)));
    let nothing = move || {
        let text = history
            .read_error
            .get()
            .is_none()
            .then(|| paragraph("Nothing has been sent from this browser yet."));
        view! { <Card>{text} <Actions>{main_link(&Page::Invite, "Invite people")}</Actions></Card> }
    };
    view! {
        <div class="page-heading">
            <Title text="History" lead="What this browser has sent." />
            <Actions>
                {when(has_any, move || check.button("Check who has joined".into(), Look::Plain))}
                <Menu label="More">
                    <RecordActions size records can_delete=true />
                    <Restore restored />
                    {link_button(&Page::Open, "Open an invitation's JSON")}
                </Menu>
            </Actions>
        </div>
        {live(move || hint(check.status.get()))}
        {check.report()}
        {live(move || restored.get().map(report))}
        {when(move || !has_any(), move || live(nothing))}
        {when(has_any, move || contents(found.into()))}
    }
    .into_any()
}

fn contents(lines: Signal<Vec<BatchLine>>) -> AnyView {
    let view = App::get().history_view;
    let states = LineState::ALL.map(|state| (Some(state), state.label().to_owned()));
    let options = [(None, "Any outcome".to_owned())].into_iter().chain(states).collect();
    let people = move || view! { <LineTable label="History" lines wanted=view.page /> };
    view.follow_filter();
    view! {
        <section class="card flush records">
            <div class="filters">
                <SearchField label=SEARCH_HINT value=view.search />
                <Select
                    id="outcome"
                    label="Outcome"
                    hide_label=true
                    options
                    chosen=move || view.state.get()
                    on_choose=move |state| view.state.set(state)
                />
            </div>
            {when(move || !view.is_filtered(), batches)}
            {when(move || view.is_filtered(), people)}
        </section>
    }
    .into_any()
}

fn batches() -> AnyView {
    let App { history, history_view: view, .. } = App::get();
    let ids = Memo::new(move |_| {
        history.with(|history| Vec::from_iter(history.batches_with(|_| true).into_iter().rev()))
    });
    let rows = Callback::new(move |range| {
        let batches: Vec<_> = history.with(|history| {
            in_range(&ids.read(), range).map(|(_, (id, _))| history.batch(id)).collect()
        });
        batches.iter().filter_map(|records| cells(records)).collect()
    });
    let total = Signal::derive(move || ids.read().len());
    view! {
        <Table label="Batches" headings=&["What", "When", "Outcome"] total rows wanted=view.page />
    }
    .into_any()
}

fn cells(records: &[Arc<Record>]) -> Option<Vec<AnyView>> {
    let (first, summary, now) = (records.first()?, Summary::new(records), time::now());
    let page = match records {
        [only] if !only.status().is_open() && only.step.kind().is_invitation() => {
            Page::Invitation(only.id.clone())
        }
        _ => Page::Batch(first.batch().into()),
    };
    let (state, outcome) = summary.outcome(now);
    let checked = summary.checked_at.filter(|_| !state.is_trouble() && summary.left == 0);
    let checked = checked.map(|at| format!("Checked {}", ago(now.saturating_sub(at))));
    Some(vec![
        (
            link(&page, title(records, false)),
            hint(isolated(first.list_name.as_deref().unwrap_or_default())),
        )
            .into_any(),
        text_cell(time::local(first.created_at)),
        (state_badge(state, first, outcome), hint(checked.unwrap_or_default())).into_any(),
    ])
}
