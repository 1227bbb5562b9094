//! The notices that concern every page.

use leptos::prelude::*;

use super::later::Loader;
use crate::domain::outcome::{Outcome, Status};
use crate::domain::record::BatchId;
use crate::domain::wording::count;
use crate::web::components::*;
use crate::web::state::{App, Page};

#[component]
pub fn Alerts() -> AnyView {
    let (proxy, loader) = (App::get().session.proxy, Loader::get());
    let proxy_error = move |outcome: Outcome| {
        view! {
            <OutcomeNotice outcome is_general=true title=format!("Cannot use the proxy at {}", proxy.url.get_value())>
                <Button label="Check again" on_press=move || proxy.check_soon() />
            </OutcomeNotice>
        }
    };
    let missing = move || {
        view! {
            <Notice tone="danger" title="Part of the panel could not be loaded">
                {paragraph("Nothing can be sent without it. Check your network and try again. If the panel has just been updated, copy what you typed and reload.")}
                <Actions><Button label="Try again" on_press=move || loader.prefetch() /></Actions>
            </Notice>
        }
    };
    view! {
        {when(move || loader.has_failed.get(), missing)}
        {live(move || proxy.health.get().and_then(Result::err).map(proxy_error))}
        {loader.view(|later| later.reminders)}
    }
    .into_any()
}

/// Of storage that fails, orders that were refused, and batches that are not finished.
#[component]
pub fn Reminders() -> AnyView {
    let app = App::get();
    Effect::new(move || {
        app.navigation.page.track();
        app.runner.refusal.set(None);
    });
    let unfinished = Memo::new(move |_| {
        let shown_already = match app.navigation.page.get() {
            Page::Batch(id) => Some(id),
            Page::Invite => app.draft.sending.get(),
            _ => None,
        };
        let mut batches = app.history.with(|ledger| ledger.batches_with(Status::is_open));
        batches.retain(|(id, _)| Some(id) != shown_already.as_ref());
        batches
    });
    let reminder = move |(id, left): (BatchId, usize)| {
        let state = if app.runner.is_running(&id) {
            "A batch is being sent"
        } else {
            "A batch is unfinished"
        };
        view! {
            <Notice tone="info">
                <p>{format!("{state}, with {} to go. ", count(left, "row"))}{link(&Page::Batch(id), "Open the batch")}</p>
            </Notice>
        }
    };
    view! {
        {live(move || app.history.problem.get().map(|problem| notice("warning", problem.to_string())))}
        {live(move || app.runner.refusal.get().map(|refusal| notice("danger", refusal)))}
        {live(move || unfinished.get().into_iter().map(reminder).collect_view())}
    }
    .into_any()
}
