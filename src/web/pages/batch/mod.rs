//! A batch's progress, its controls and its results.

mod blocks;
mod controls;
mod meter;
mod state;

use leptos::prelude::*;

use self::blocks::{Blocks, Halted, Waiting};
use self::controls::Controls;
use self::meter::Meter;
use self::state::BatchState;
use crate::domain::history::record::BatchId;
use crate::domain::view::batch::{batch_name, byline};
use crate::web::browser::time;
use crate::web::ui::{Actions, Card, Title, when};
use crate::web::widgets::{
    Countdown, FollowUp, LeftOutOfBatch, OtherRoute, RecordActions, RecordFilters, RecordSearch,
    RecordTable,
};

#[component]
pub fn BatchPage(id: BatchId) -> AnyView {
    let batch = BatchState::new(id);
    let lead = move || byline(&batch.records.read(), time::local);
    view! {
        <Title text=batch_name(&batch.records.read_untracked()) lead=Signal::derive(lead) />
        {when(move || batch.summary.read().total() > 0, move || view! { <Body batch /> })}
    }
    .into_any()
}

#[component]
fn Body(batch: BatchState) -> AnyView {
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
        <OtherRoute records=batch.records.into() />
        <FollowUp records=batch.records.into() />
        <Results batch />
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
