//! Why a batch is waiting, with a countdown.

use leptos::prelude::*;

use crate::domain::batch::pace::Pool;
use crate::domain::batch::{Progress, Wait, WaitReason};
use crate::domain::history::record::BatchId;
use crate::web::app::App;
use crate::web::browser::time;
use crate::web::ui::{announcement, clock, live};

const THROTTLED: &str = "Bitbucket's rate limit has been reached, or it has asked for a pause. A \
    request that was refused for this will be made again.";
const ONLY_GRANTS: &str = "Only giving and removing access wait for this; invitations do not.";

#[component]
pub fn Countdown(batch: BatchId) -> AnyView {
    let (app, now) = (App::get(), clock());
    let wait = Memo::new(move |_| match app.runner.progress(&batch) {
        Some(Progress::Waiting(wait)) => Some(wait),
        _ => None,
    });
    let notice = move |Wait { until, reason }: Wait| {
        let left = move || {
            now.track();
            let seconds = until.saturating_sub(time::now()).div_ceil(1000);
            format!("Going on by itself in {}:{:02}.", seconds / 60, seconds % 60)
        };
        let class = if matches!(reason, WaitReason::Limit(_)) { "lead" } else { "notice warning" };
        view! {
            <div class=class>
                <p>{explain(&reason)} " " <span role="timer">{left}</span></p>
            </div>
        }
    };
    // Screen readers hear neither the seconds nor the per-minute wait, which recurs constantly.
    let spoken = move || {
        let reason = wait.get()?.reason;
        (reason != WaitReason::Limit(Pool::Minute)).then(|| explain(&reason))
    };
    (
        live(move || wait.get().map(notice)),
        announcement(Signal::derive(move || spoken().unwrap_or_default())),
    )
        .into_any()
}

fn explain(reason: &WaitReason) -> String {
    match reason {
        WaitReason::Limit(Pool::Minute) => "Bitbucket takes 100 invitations a minute.".into(),
        WaitReason::Limit(Pool::Hourly) => {
            format!("Bitbucket takes 1,000 repository requests an hour. {ONLY_GRANTS}")
        }
        WaitReason::Throttled(Pool::Minute) => THROTTLED.into(),
        WaitReason::Throttled(Pool::Hourly) => format!("{THROTTLED} {ONLY_GRANTS}"),
        WaitReason::Outage(outcome) => format!(
            "{} {} Nothing more is sent until it works.",
            outcome.summary(),
            outcome.explain().next
        ),
        WaitReason::Unanswered(outcome) => format!(
            "{} The batch pauses, then tries one request at a time. Unknown changes are not sent again.",
            outcome.summary()
        ),
    }
}
