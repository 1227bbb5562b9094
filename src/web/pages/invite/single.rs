//! One invitation, looked up while it is typed, and sent straight from the form as a batch of one.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::domain::Millis;
use crate::domain::batch::Order;
use crate::domain::history::outcome::{Cause, Status};
use crate::domain::history::record::{BatchId, Task};
use crate::domain::invite::review::{PastChanges, Route, Subjects};
use crate::domain::values::permission::Permission;
use crate::domain::view::review::{UNCHECKED, single_forecast};
use crate::web::browser::{focus, time};
use crate::web::components::{Actions, Button, Look, live, loaded};
use crate::web::state::{App, Page, Question};
use crate::web::widgets::{Countdown, OutcomeNotice, link, note_prior_access};

const LAST_FAILURE: &str = "last-failure";
/// After a refusal the form stays busy this long, so that a repeated Enter is not a second request.
const SETTLE: Millis = 600;

/// The look-up begins once typing has paused for this long.
const PAUSE: Millis = 400;
/// The longest that Send waits for the look-up.
const PATIENCE: Millis = 1_500;
const POLL: Millis = 20;

/// The form's single change, if it needs no review.
fn task(app: App) -> Option<Task> {
    let past = app.history.peek(PastChanges::of);
    untrack(|| app.with_circumstances(&past, |at| app.draft.peek().task_without_review(at)))
}

/// What to look up for the form. That is nothing unless it holds one change.
fn subjects(app: App) -> Subjects {
    let is_single = app.draft.read().is_single();
    let plan = is_single.then(|| app.draft.plan.get().ok()).flatten();
    plan.map(|plan| Subjects::of_changes(&plan)).unwrap_or_default()
}

/// Looks the form's one person up, and says what sending will do.
#[component]
pub fn Forecast() -> AnyView {
    let app = App::get();
    let wanted = Memo::new(move |_| subjects(app));
    loaded(move || {
        app.session.connection.track();
        let wanted = wanted.get();
        app.lookups.forget_doubtful();
        async move {
            time::sleep(PAUSE).await;
            app.lookups.cover(&wanted);
            Some(())
        }
    });
    let past = Memo::new(move |_| app.history.with(PastChanges::of));
    let sentence = Memo::new(move |_| {
        if wanted.read().changes.is_empty() || app.draft.sending.read().is_some() {
            return None;
        }
        let forecast = app.with_circumstances(&past.read(), |at| {
            single_forecast(&app.draft.read().review_of_single(at)?, at.snapshot, time::local)
        });
        forecast.or_else(|| (!app.lookups.problems.read().is_empty()).then(|| UNCHECKED.into()))
    });
    view! {
        <p class="forecast" role="status">
            {sentence}
        </p>
    }
    .into_any()
}

/// Sends the form's one change, or opens the review if there is something to see about it.
pub async fn send(app: App) {
    let revision = app.draft.peek().revision();
    app.lookups.cover(&untrack(|| subjects(app)));
    let deadline = time::now() + PATIENCE;
    while untrack(|| app.lookups.is_pending()) && time::now() < deadline {
        time::sleep(POLL).await;
    }
    // The admin may have typed on, or gone elsewhere, and has not asked to send that.
    if app.draft.peek().revision() != revision
        || app.navigation.page.get_untracked() != Page::Invite
    {
        return;
    }
    app.lookups.skip();
    let Some(task) = task(app) else { return app.navigation.go(&Page::Review) };
    if task.step.permission() == Some(Permission::Admin) {
        let target = task.step.target().label();
        let what = format!("{} will be invited to {target} as an admin.", task.address);
        if !app.questions.ask(Question::admin_access(&what)).await {
            return;
        }
    }
    // Another tab may have sent this invitation while the confirmation was open.
    if self::task(app).as_ref() != Some(&task) {
        return app.navigation.go(&Page::Review);
    }
    run(app, task).await;
}

async fn run(app: App, task: Task) {
    let (draft, sent_text) = (app.draft, app.draft.peek().text().clone());
    let Some(started) = app.runner.start(vec![task]) else { return };
    draft.sending.set(Some(started.batch.clone()));
    let _ = started.stopped.await;

    let is_on_form = app.navigation.page.get_untracked() == Page::Invite;
    let record = app.history.peek(|ledger| ledger.batch(&started.batch).pop());
    if let Some(record) =
        record.clone().filter(|record| record.may_give_access() && record.prior.is_none())
    {
        spawn_local(note_prior_access(app, record));
    }
    match record {
        Some(record) if matches!(record.status(), Status::Sent | Status::Granted) => {
            // The admin may have moved on to the next person during a long wait.
            let is_unchanged = *draft.peek().text() == sent_text && draft.peek().is_single();
            if is_unchanged {
                draft.mark_sent(None);
            }
            if is_on_form {
                app.navigation.go(&Page::Invitation(record.id.clone()));
            }
        }
        record => {
            draft.last_failure.set(record.as_ref().map(|record| record.id.clone()));

            if is_on_form {
                focus::on(LAST_FAILURE);
            }
            time::sleep(SETTLE).await;
        }
    }
    draft.sending.set(None);
}

#[component]
pub fn UnderWay() -> AnyView {
    let app = App::get();
    let status = move |batch: BatchId| {
        let id = batch.clone();
        let cancel = move || app.runner.order(id.clone(), Order::Cancel);
        view! {
            <Countdown batch />
            <Actions>
                <span role="status">"Sending…"</span>
                <Button label="Cancel" look=Look::Quiet on_press=cancel />
            </Actions>
        }
    };
    live(move || {
        app.draft.sending.get().filter(|_| app.draft.last_failure.read().is_none()).map(status)
    })
}

/// The outcome of the last single invitation, if that was anything but "sent".
#[component]
pub fn LastFailure() -> AnyView {
    let app = App::get();
    let record = Memo::new(move |_| {
        let id = app.draft.last_failure.get()?;
        app.history.with(|ledger| ledger.get(&id).cloned())
    });
    live(move || {
        let record = record.get()?;
        let workspace = record.step.target().workspace().clone();
        let use_organisation = move || {
            app.draft.set_route(workspace.clone(), Route::Organisation);
            app.draft.last_failure.set(None);
            app.navigation.go(&Page::Review);
        };
        let other_way = (record.outcome.cause == Some(Cause::ManagedWorkspace)).then(|| {
            view! {
                <Button
                    label="Invite through the organisation"
                    look=Look::Primary
                    on_press=use_organisation
                />
            }
        });
        let (outcome, id) = (record.outcome.clone(), record.id.clone());
        let title = format!("{}: {}", record.status().label(), record.address);
        Some(view! {
            <OutcomeNotice outcome title id=LAST_FAILURE step=record.step.kind()>
                {other_way}
                {link(&Page::Invitation(id), "See this attempt")}
            </OutcomeNotice>
        })
    })
}
