//! A batch's people, under a tab for each state that somebody is in.

use leptos::prelude::*;

use super::state::BatchState;
use crate::domain::access::joining::IF_NO_MAIL_CAME;
use crate::domain::batch::lines::{BatchLine, LineState, matcher};
use crate::domain::values::phrase::{count, number};
use crate::web::app::ListView;
use crate::web::records::{LineTable, SEARCH_HINT};
use crate::web::ui::{
    CopyButton, FEW_ROWS, Folded, SearchField, Tone, aria, badge, hint, live, paragraph, when,
};

/// A list of no more lines than this has no search.
const ONE_PAGE: usize = 25;

#[component]
pub fn People(batch: BatchState) -> AnyView {
    let (summary, view) = (batch.summary, batch.app.batch_view.about(&batch.id()));
    view.follow_filter();
    // A tab that has become empty is gone, and All takes its place.
    let shown =
        Memo::new(move |_| view.state.get().filter(|state| summary.read().count(*state) > 0));
    let find = move |_: Option<&_>| {
        let matches = matcher(&view.search.read());
        let is_found = |line: &&BatchLine| {
            shown.get().is_none_or(|state| state == line.state)
                && line.records.iter().any(|record| matches(record))
        };
        summary.read().lines.iter().filter(is_found).cloned().collect()
    };
    let lines = Signal::from(Memo::new_with_compare(find, |_, _| true));
    let size = move || summary.read().lines.len();
    let tabs = move || {
        let states = [None].into_iter().chain(LineState::ALL.map(Some));
        let tabs = Vec::from_iter(states.map(|state| tab(batch, view, state, shown)));
        view! {
            <div class="tabs" role="group" aria-label="Outcomes">
                {tabs}
            </div>
        }
    };
    let has_tabs =
        move || size() > FEW_ROWS && summary.read().count(summary.read().lines[0].state) < size();
    let search = move || {
        view! {
            <div class="filters">
                <SearchField label=SEARCH_HINT value=view.search />
            </div>
        }
    };
    let reminds = move || {
        !summary.read().to_remind().is_empty()
            && shown.get().is_none_or(|state| state == LineState::NotJoined)
    };
    let records = batch.records.read_untracked();
    let is_for_one = records.iter().all(|record| record.person() == records[0].person());
    view! {
        <section class="card flush records batch">
            {when(has_tabs, tabs)} {when(move || size() > ONE_PAGE, search)}
            <LineTable label="Results" lines wanted=view.page is_batch=true is_for_one />
            {when(reminds, move || reminder(batch))}
        </section>
    }
    .into_any()
}

fn tab(
    batch: BatchState,
    view: ListView,
    state: Option<LineState>,
    shown: Memo<Option<LineState>>,
) -> AnyView {
    let size = move || {
        state.map_or(batch.summary.read().lines.len(), |state| batch.summary.read().count(state))
    };
    let button = move || {
        view! {
            <button
                type="button"
                aria-pressed=aria(move || shown.get() == state)
                on:click=move |_| view.state.set(state)
            >
                {state.map_or("All", LineState::label)}
                " "
                {live(move || badge(Tone::Info, number(size())))}
            </button>
        }
    };
    when(move || size() > 0, button)
}

fn reminder(batch: BatchState) -> AnyView {
    let addresses = move || batch.summary.read().to_remind();
    let label = Signal::derive(move || format!("Copy {}", count(addresses().len(), "address")));
    view! {
        <div class="reminder">
            <div>
                {hint("Someone may have accepted under another address.")}
                <Folded summary="The email never came">{paragraph(IF_NO_MAIL_CAME)}</Folded>
            </div>
            <CopyButton label text=Callback::new(move |()| addresses().join(", ")) />
        </div>
    }
    .into_any()
}
