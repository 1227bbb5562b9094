//! How far a batch has come, and with what results.

use leptos::prelude::*;

use super::state::BatchState;
use crate::domain::history::outcome::Status;
use crate::domain::values::phrase::{duration, number};
use crate::domain::view::batch::{Stage, tally};
use crate::web::ui::{Segment, StackedBar, hint, when};
use crate::web::widgets::tone;

const KEEP_OPEN: &str = "Keep this tab open until the batch is finished. It goes on in the \
    background, and while you use other pages of the panel.";

#[component]
pub fn Meter(batch: BatchState) -> AnyView {
    let summary = batch.summary;
    let segments = move || summary.read().counts.iter().copied().map(segment).collect();
    view! {
        <div class="meter">
            <h2>{move || summary.read().heading(batch.stage())}</h2>
            <span class="hint">
                {move || (summary.read().left() > 0).then(|| done(batch) + &time_left(batch))}
            </span>
        </div>
        <StackedBar label=Signal::derive(move || done(batch)) segments=Signal::derive(segments) />
        {when(move || batch.stage() == Stage::Sending, || hint(KEEP_OPEN))}
    }
    .into_any()
}

fn segment((status, changes): (Status, usize)) -> Segment {
    let tone = Some(tone(status)).filter(|_| !status.is_open());
    Segment { size: changes, tone, label: tally(status, changes) }
}

fn done(batch: BatchState) -> String {
    let summary = batch.summary.read();
    format!("{} of {} done", number(summary.done()), number(summary.total()))
}

fn time_left(batch: BatchState) -> String {
    if batch.stage() != Stage::Sending {
        return String::new();
    }
    batch.now.track();
    format!(", about {} left", duration(batch.app.runner.estimate(&batch.summary.read().workload)))
}
