//! A batch's page, while it runs and afterwards.

use leptos::prelude::*;

use super::controls::Controls;
use super::notices::{Blocks, Halted, Troubles};
use super::people::People;
use super::progress::ProgressCard;
use super::state::BatchState;
use crate::domain::batch::title::{byline, title};
use crate::domain::history::record::BatchId;
use crate::web::access::ReadBack;
use crate::web::browser::time;
use crate::web::invite::LeftOutOfBatch;
use crate::web::invite::OtherRoute;
use crate::web::ui::{Title, announcement, when};

#[component]
pub fn BatchPage(id: BatchId) -> AnyView {
    let batch = BatchState::new(id);
    let (records, is_gone) = (batch.records.into(), RwSignal::new(false));
    let text = Signal::derive(move || title(&batch.records.read(), !is_gone.get()));
    let lead = Signal::derive(move || byline(&batch.records.read(), time::local));
    let exists = move || !batch.records.read().is_empty();
    let body = move || {
        view! {
            {announcement(Signal::derive(move || batch.summary.read().announcement(batch.stage())))}
            <ProgressCard batch />
            <Halted batch />
            <Blocks batch />
            <Troubles batch />
            <OtherRoute records />
            <ReadBack records is_gone />
            <People batch />
            <LeftOutOfBatch batch=batch.id() />
        }
    };
    view! {
        <div class="page-heading">
            <Title text lead />
            {when(exists, move || view! { <Controls batch /> })}
        </div>
        {when(exists, body)}
    }
    .into_any()
}
