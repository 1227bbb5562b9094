//! How far a batch has come and, once it has ended, how many of its people have joined.

use leptos::prelude::*;

use super::state::BatchState;
use crate::domain::Millis;
use crate::domain::batch::lines::{BatchLine, LineState};
use crate::domain::batch::summary::{Stage, Summary};
use crate::domain::values::phrase::{ago, count, duration};
use crate::web::browser::time;
use crate::web::records::Countdown;
use crate::web::records::JoinCheck;
use crate::web::ui::{Card, Look, hint, live, when};

/// Opening the page checks who has joined, unless the batch or its last check is newer than this.
const FRESH: Millis = 600_000;

#[component]
pub fn ProgressCard(batch: BatchState) -> AnyView {
    let (summary, records) = (batch.summary, batch.records);
    let check = JoinCheck::new(Callback::new(move |()| records.get_untracked()));
    let can_check = move || {
        batch.stage() != Stage::Sending
            && records
                .read()
                .iter()
                .any(|record| record.may_give_access() && record.step.awaits_acceptance())
    };
    untrack(|| {
        let last = summary.read().checked_at.or(records
            .read()
            .iter()
            .map(|record| record.updated_at)
            .max());
        let is_open = records.read().iter().any(|own| own.may_give_access() && !own.has_joined());
        let is_stale = last.is_some_and(|last| last + FRESH < time::now());
        if is_stale
            && is_open
            && summary.read().left == 0
            && can_check()
            && batch.app.session.is_connected()
        {
            check.start();
        }
    });
    let label = Signal::derive(move || {
        if summary.read().checked_at.is_some() { "Check again" } else { "Check who has joined" }
            .to_owned()
    });
    let card = move || {
        view! {
            <Card>
                <div class="meter">
                    {live(move || stage_heading(batch))}
                    {live(move || view! { <strong>{summary.read().progress().2}</strong> })}
                    {live(move || hint(beside(batch)))}
                    {when(can_check, move || check.button(label, Look::Quiet))}
                </div>
                {live(move || bar(&summary.read()))}
                <Countdown batch=batch.id() />
                {live(move || hint(unchecked(&summary.read())))}
            </Card>
        }
    };
    (when(move || summary.read().left > 0 || can_check(), card), check.report()).into_any()
}

/// The title and the figure say all about a batch that is running or has ended.
fn stage_heading(batch: BatchState) -> Option<AnyView> {
    let stage = Some(batch.stage())
        .filter(|stage| !matches!(stage, Stage::Sending | Stage::Cancelled | Stage::Finished))?;
    Some(view! { <h2>{batch.summary.read().stage_name(stage)}</h2> }.into_any())
}

fn bar(summary: &Summary) -> Option<AnyView> {
    let (part, whole, label) = summary.progress();
    (whole > 1).then(|| {
        view! { <progress aria-label=label max=whole.to_string() value=part.to_string() /> }
            .into_any()
    })
}

fn beside(batch: BatchState) -> String {
    let (summary, now) = (batch.summary.read(), batch.now.get());
    match summary.checked_at {
        _ if batch.stage() == Stage::Sending => {
            format!(
                "About {} left. Keep this tab open.",
                duration(batch.app.runner.estimate(&summary.workload))
            )
        }
        Some(at) if summary.has_answers => format!("Checked {}.", ago(now.saturating_sub(at))),
        _ => String::new(),
    }
}

fn unchecked(summary: &Summary) -> String {
    let is_unchecked =
        |line: &&BatchLine| line.has(LineState::CannotTell) || line.has(LineState::Sent);
    match summary.lines.iter().filter(is_unchecked).count() {
        people if people > 0 && summary.checked_at.is_some() => {
            format!("For {}, it is not known whether they have joined.", count(people, "person"))
        }
        _ => String::new(),
    }
}
