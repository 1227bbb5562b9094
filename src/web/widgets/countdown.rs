//! Why a batch is waiting, with a countdown.

use leptos::prelude::*;

use crate::domain::batch::{Progress, Wait, WaitReason};
use crate::domain::record::BatchId;
use crate::web::browser::time;
use crate::web::components::{Notice, Tone, announcement, clock, live, paragraph};
use crate::web::state::App;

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
        let tone = if reason == WaitReason::Pace { Tone::Info } else { Tone::Warning };
        view! { <Notice tone>{paragraph(explain(&reason))}<p role="timer">{left}</p></Notice> }
    };
    // The pace waits many times a minute, so it is not announced, and neither are the seconds.
    let spoken =
        move || wait.get().filter(|it| it.reason != WaitReason::Pace).map(|it| explain(&it.reason));
    (
        live(move || wait.get().map(notice)),
        announcement(Signal::derive(move || spoken().unwrap_or_default())),
    )
        .into_any()
}

fn explain(reason: &WaitReason) -> String {
    match reason {
        WaitReason::Pace => "Keeping to Bitbucket's limit of 100 invitations a minute.".into(),
        WaitReason::Throttled => "Bitbucket's rate limit has been reached (HTTP 429). The refused request sent nothing, and will be made again.".into(),
        WaitReason::Outage(outcome) => format!("{} {} Nothing more is sent until it works.", outcome.summary(), outcome.explain().next),
    }
}
