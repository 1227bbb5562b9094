//! A batch's progress, its controls and its results.

mod blocks;
mod controls;
mod meter;
mod state;

use std::sync::Arc;

use leptos::prelude::*;

use self::blocks::{Blocks, Halted, Waiting};
use self::controls::Controls;
use self::meter::Meter;
use self::state::BatchState;
use crate::domain::access::person::Person;
use crate::domain::history::record::{BatchId, Record};
use crate::domain::view::batch::{batch_name, byline, removal_name};
use crate::domain::view::outcome::Explain;
use crate::web::access::{ReadBack, UndoButton, person_cell};
use crate::web::app::{Page, link};
use crate::web::browser::time;
use crate::web::ui::{
    Actions, Card, Menu, Table, Title, announcement, badge, hint, in_range, when,
};
use crate::web::widgets::{
    Countdown, FollowUp, LeftOutOfBatch, OtherRoute, RecordActions, RecordFilters, RecordSearch,
    RecordTable, tone,
};

#[component]
pub fn BatchPage(id: BatchId) -> AnyView {
    let batch = BatchState::new(id);
    let (records, is_gone) = (batch.records.into(), RwSignal::new(false));
    let title = Signal::derive(move || {
        let records = batch.records.read_untracked();
        let done = if is_gone.get() { removal_name(&records) } else { None };
        done.unwrap_or_else(|| batch_name(&records))
    });
    let lead = Signal::derive(move || byline(&batch.records.read(), time::local));
    let more = move || {
        view! {
            <Menu label="More">
                <RecordActions records />
            </Menu>
        }
    };
    view! {
        <div class="page-heading">
            <Title text=title lead />
            <div class="actions">
                <UndoButton records />
                {when(move || batch.summary.read().alters_access, more)}
            </div>
        </div>
        {when(move || batch.summary.read().total() > 0, move || view! { <Body batch is_gone /> })}
    }
    .into_any()
}

#[component]
fn Body(batch: BatchState, is_gone: RwSignal<bool>) -> AnyView {
    let (records, alters_access) =
        (batch.records.into(), batch.summary.read_untracked().alters_access);
    let progress = move || {
        view! {
            <Card>
                <Meter batch />
                <Countdown batch=batch.id() />
                <Halted batch />
                <Blocks batch />
                <Waiting batch />
                <LeftOutOfBatch batch=batch.id() />
                <Controls batch />
            </Card>
        }
    };
    view! {
        {announcement(Signal::derive(move || batch.summary.read().announcement(batch.stage())))}
        {when(move || !alters_access || !batch.summary.read().is_all_done(), progress)}
        <OtherRoute records />
        <FollowUp records />
        <ReadBack records is_gone />
        {if alters_access {
            view! { <ChangeLines records /> }.into_any()
        } else {
            view! { <Results batch /> }.into_any()
        }}
    }
    .into_any()
}

/// One line for each change of access, with trouble first.
#[component]
fn ChangeLines(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let cells = |record: &Arc<Record>| {
        let outcome =
            (badge(tone(record.status()), record.status().label()), hint(record.outcome.remark()));
        vec![
            person_cell(&Person::of_record(record)),
            link(&Page::Invitation(record.id.clone()), record.step.subject()),
            outcome.into_any(),
        ]
    };
    let rows = Callback::new(move |range| {
        let (mut ordered, rest): (Vec<_>, Vec<_>) =
            records.get().into_iter().partition(|record| record.status().can_repeat());
        ordered.extend(rest);
        in_range(&ordered, range).map(|(_, record)| cells(record)).collect()
    });
    let total = Signal::derive(move || records.read().len());
    view! {
        <section class="card flush">
            <Table label="Results" headings=&["Person", "Access", "Outcome"] total rows />
        </section>
    }
    .into_any()
}

#[component]
fn Results(batch: BatchState) -> AnyView {
    let search = RecordSearch::new(batch.records.into());
    view! {
        <Card title="Results">
            <RecordFilters search />

            <RecordTable label="Results" records=search.found filter=search.key() />
            <Actions>
                <RecordActions records=search.found />
            </Actions>
        </Card>
    }
    .into_any()
}
