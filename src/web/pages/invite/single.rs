//! One invitation, sent straight from the form as a batch of one.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::domain::Millis;
use crate::domain::batch::Order;
use crate::domain::outcome::{Cause, Status};
use crate::domain::plan::{Amendments, Plan};
use crate::domain::record::{BatchId, Task};
use crate::domain::review::{Choices, Facts, Review, Route, Warning};
use crate::web::browser::{focus, time};
use crate::web::components::{Actions, Button, Look, live};
use crate::web::state::{App, Page, Question};
use crate::web::widgets::{Countdown, OutcomeNotice, link};

const LAST_FAILURE: &str = "last-failure";
/// After a refusal the form stays busy this long, so that a repeated Enter is not a second request.
const SETTLE: Millis = 600;

/// Goes to the review instead if there is anything to think about: a likely typo, an earlier
/// invitation, or a correction that the form does not show.
pub fn send(app: App, plan: &Plan) {
    let claims = app.history.peek(|ledger| ledger.claims());
    let review = Review::new(
        plan,
        &claims,
        &Facts::default(),
        Choices::default(),
        &app.config.get_value().allowed_domains,
    );
    let is_plain = review.rows.iter().all(|row| {
        row.planned.note.is_none() && row.warnings.iter().all(|it| *it == Warning::Admin)
    });
    let is_amended = app.draft.amendments.with_untracked(|it| *it != Amendments::default());
    match review.tasks(&[]).pop() {
        Some(task) if is_plain && !is_amended => {
            spawn_local(confirm_and_send(app, task, review.totals.admins > 0))
        }
        _ => app.navigation.go(&Page::Review),
    }
}

async fn confirm_and_send(app: App, task: Task, is_admin: bool) {
    let what =
        format!("{} will be invited to {} as an admin.", task.address, task.step.target().label());
    if is_admin && !app.questions.ask(Question::admin_access(&what)).await {
        return;
    }
    // Another tab may have sent it while the question was open.
    if app
        .history
        .peek(|ledger| ledger.claims().contains_key(&(task.address.clone(), task.step.target())))
    {
        return app.navigation.go(&Page::Review);
    }
    let (draft, typed) = (app.draft, app.draft.text.get_untracked());
    let Some(started) = app.runner.start(vec![task]) else { return };
    draft.sending.set(Some(started.batch.clone()));
    let _ = started.stopped.await;

    let is_on_form = app.navigation.page.get_untracked() == Page::Invite;
    match app.history.peek(|ledger| ledger.batch(&started.batch).pop()) {
        Some(record) if record.status() == Status::Sent => {
            // The admin may have moved on to the next person during a long wait.
            if draft.text.get_untracked() == typed {
                draft.set_people(String::new());
            }
            if is_on_form {
                app.navigation.go(&Page::Invitation(record.id.clone()));
            }
        }
        record => {
            draft.last_failure.set(record.map(|record| record.id.clone()));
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
        app.draft.sending.get().filter(|_| app.draft.last_failure.with(Option::is_none)).map(status)
    })
}

/// The outcome of the last single invitation, if that was anything but "sent".
#[component]
pub fn LastFailure() -> AnyView {
    let app = App::get();
    let record = Memo::new(move |_| {
        app.draft
            .last_failure
            .get()
            .and_then(|id| app.history.with(|ledger| ledger.get(&id).cloned()))
    });
    let other_route = move || {
        app.draft.choices.write().route = Route::Organisation;
        app.draft.last_failure.set(None);
        app.navigation.go(&Page::Review);
    };
    live(move || {
        let record = record.get()?;
        let is_managed = record.outcome.cause == Some(Cause::ManagedWorkspace);
        let (outcome, title) =
            (record.outcome.clone(), format!("{}: {}", record.status().label(), record.address));
        Some(view! {
            <OutcomeNotice outcome title id=LAST_FAILURE>
                {is_managed
                    .then(|| {
                        view! {
                            <Button label="Invite through the organisation" on_press=other_route />
                        }
                    })}
                {link(&Page::Invitation(record.id.clone()), "See this attempt")}
            </OutcomeNotice>
        })
    })
}
