//! The review's one button, which stays in view, and the questions between it and the batch.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::editor::FIRST_FIELD;
use super::state::{LOST, PEOPLE, ReviewState, WARNINGS};
use crate::domain::Millis;
use crate::domain::access::reading::AccessReading;
use crate::domain::batch::pace::Workload;
use crate::domain::history::record::Task;
use crate::domain::invite::draft::{SendError, Sent};
use crate::domain::invite::review::{PastChanges, Review, Totals};
use crate::domain::values::phrase::{count, duration};
use crate::web::app::{AccessQuestion, App, Page, Question, link};
use crate::web::browser::{focus, time};
use crate::web::invite::DiscardDraft;
use crate::web::invite::OrganisationForm;
use crate::web::ui::{Button, FormErrors, Look, effect, live, when};

const SEND: &str = "send";
const SKIP: &str = "skip-checks";
/// A batch that takes less time than this needs no estimate.
const LONG: Millis = 120_000;
/// A comparison that is older than this is made again before anything is sent.
const OUTDATED: Millis = 300_000;

#[derive(Clone, Copy)]
struct Sending {
    state: ReviewState,
    send_errors: FormErrors,
    organisations: OrganisationForm,
    is_under_way: RwSignal<bool>,
}

#[component]
pub fn SendBar(
    state: ReviewState,
    send_errors: FormErrors,
    organisations: OrganisationForm,
) -> AnyView {
    let ReviewState { app, review, totals, is_checking, .. } = state;
    let sending = Sending { state, send_errors, organisations, is_under_way: RwSignal::new(false) };
    let is_held_up = Memo::new(move |_| {
        let review = review.get();
        !app.draft.read().send_errors(&review, is_checking.get()).is_empty()
    });
    effect(move || {
        // The reported errors are cleared when any of these changes, since they may be gone.
        drop((state.plan.get(), is_held_up.get(), is_checking.get()));
        send_errors.report(Vec::new());
    });
    let skip = move || {
        app.lookups.skip();
        state.are_checks_skipped.set(true);
        focus::on(SEND);
    };
    let skip =
        move || view! { <Button id=SKIP label="Skip the checks" look=Look::Quiet on_press=skip /> };
    let label = Signal::derive(move || totals.read().action());
    view! {
        <div class="send-bar" class:waiting=is_held_up>
            {link(&Page::Invite, "Back to the form")}
            <DiscardDraft />
            <p class="hint">{live(move || time_needed(app, &totals.read()))}</p>
            {when(move || is_checking.get(), skip)}
            <Button id=SEND label look=Look::Primary on_press=move || sending.press() />
        </div>
    }
    .into_any()
}

fn time_needed(app: App, totals: &Totals) -> String {
    let workload = Workload {
        invitations: totals.invitations,
        newcomers: totals.newcomer_count(),
        grants: totals.grants,
        repositories: totals.targets,
        removals: totals.removals,
    };
    let limit = if workload.exceeds_hourly_limit() {
        ", since Bitbucket allows 1,000 requests an hour"
    } else if workload.may_meet_hourly_limit() {
        ", or longer if Bitbucket allows only 1,000 invitations an hour"
    } else {
        ""
    };
    let time = app.runner.estimate(&workload);
    if time < LONG { String::new() } else { format!("This takes about {}{limit}.", duration(time)) }
}

impl Sending {
    fn press(self) {
        let app = self.state.app;
        if self.is_under_way.get_untracked() {
            return;
        }
        let shown = self.state.review.get_untracked();
        let found = app.draft.peek().send_errors(&shown, untrack(|| app.lookups.is_pending()));
        if !self.report(found) {
            return;
        }
        self.is_under_way.set(true);
        spawn_local(async move {
            if let Some(tasks) = self.confirm(&shown).await {
                self.start(&shown, tasks).await;
            }
            self.is_under_way.try_set(false);
        });
    }

    /// Checks the organisation, confirms admin access and losses, and returns what is to be done.
    async fn confirm(self, shown: &Review) -> Option<Vec<Task>> {
        self.compare_again_if_outdated().await;
        let totals = &shown.totals;
        self.is_on_screen().then_some(())?;
        let workspaces = totals.newcomers.keys().cloned().collect();
        let organisations = self.organisations.check(workspaces, self.send_errors).await?;
        (self.is_on_screen() && self.state.app.confirm_if_history_is_unread().await)
            .then_some(())?;
        if totals.admins > 0 {
            let what = format!("This gives admin access in {}.", count(totals.admins, "change"));
            self.ask(Question::admin_access(&what)).await?;
        }
        let mut tasks = shown.tasks(&organisations);
        if totals.removals > 0 {
            tasks.extend(self.confirm_removals(shown, tasks.len()).await?);
        }
        self.is_on_screen().then_some(tasks)
    }

    /// If that changes what would be done, the last check refuses to start the batch.
    async fn compare_again_if_outdated(self) {
        let lookups = self.state.app.lookups;
        let age = time::now().abs_diff(lookups.snapshot.read_untracked().began_at);
        if age > OUTDATED && self.state.are_checks_skipped.try_get_untracked() == Some(false) {
            lookups.refresh();
            while untrack(|| lookups.is_pending()) {
                time::sleep(50).await;
            }
        }
    }

    async fn confirm_removals(self, shown: &Review, besides: usize) -> Option<Vec<Task>> {
        let app = self.state.app;
        self.is_on_screen().then_some(())?;
        let known = app.lookups.snapshot.get_untracked();
        let shared = Some(Arc::new(AccessReading { known, ..AccessReading::default() }));
        let question = AccessQuestion { request: shown.removals(), shared, besides, wording: None };
        let removals = app.questions.ask_about_access(question).await?;
        if let Some(text) = shown.quarter_warning(&removals) {
            self.ask(Question {
                title: "More than a quarter get less. Is this the whole list?".into(),
                text,
                action: "Yes, it is the whole list".into(),
            })
            .await?;
        }
        Some(removals)
    }

    async fn ask(self, question: Question) -> Option<()> {
        (self.is_on_screen() && self.state.app.questions.ask(question).await).then_some(())
    }

    /// Starts the batch. Nothing is awaited after the last check, so the check cannot go stale.
    async fn start(self, shown: &Review, tasks: Vec<Task>) {
        let app = self.state.app;
        app.draft.follow_other_tabs();
        let past = app.history.peek(PastChanges::of);
        let approval = untrack(|| {
            app.with_context(&past, &app.lookups.snapshot.read(), |at| {
                app.draft.peek().approve(shown, at, app.lookups.is_pending())
            })
        });
        if let Err(send_error) = approval {
            // Wait for the redraw first, since it clears the reported errors.
            time::sleep(0).await;
            self.report(vec![send_error]);
            return;
        }
        let list_name = app.draft.peek().file().map(|file| file.name.clone());
        let Some(started) = app.runner.start(tasks, list_name) else { return };
        let batch = started.batch;
        app.draft.mark_sent(Some(Sent { batch: Some(batch.clone()), left_out: shown.unsent() }));
        // Yield to the browser first, since drawing a batch of 10,000 changes is a long task.
        time::sleep(0).await;
        app.navigation.go(&Page::Batch(batch));
    }

    fn is_on_screen(self) -> bool {
        self.is_under_way.try_get_untracked().is_some()
    }

    /// Shows the errors, and returns true if there are none.
    fn report(self, found: Vec<SendError>) -> bool {
        let with_id = |send_error: SendError| {
            let id = match send_error {
                SendError::Editing => FIRST_FIELD,
                SendError::LookingUp => SKIP,
                SendError::NeedsApiToken | SendError::Conflicts(_) => WARNINGS,
                SendError::LostDecisions => LOST,
                SendError::TooMany | SendError::NothingToSend | SendError::Changed => PEOPLE,
            };
            (id, send_error.to_string())
        };
        self.send_errors.report(found.into_iter().map(with_id).collect())
    }
}
