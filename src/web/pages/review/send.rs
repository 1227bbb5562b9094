//! The totals and the Send button, which stay in view.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::editor::FIRST_FIELD;
use super::state::{FILTER, PROBLEMS, ReviewState, with_circumstances};
use crate::domain::history::step::Organisation;
use crate::domain::invite::draft::{Obstacle, Sent};
use crate::domain::invite::review::Review;
use crate::domain::values::phrase::count;
use crate::domain::view::review::{destinations, review_tally, send_label};
use crate::web::browser::{focus, time};
use crate::web::components::{Button, Look, Problems, live};
use crate::web::state::{Page, Question};
use crate::web::widgets::OrganisationForm;

const SEND: &str = "send";
const SKIP: &str = "skip-checks";

#[derive(Clone, Copy)]
struct Sending {
    state: ReviewState,
    obstacles: Problems,
    organisations: OrganisationForm,
    is_under_way: RwSignal<bool>,
}

#[component]
pub fn SendBar(
    state: ReviewState,
    obstacles: Problems,
    organisations: OrganisationForm,
) -> AnyView {
    let ReviewState { app, review, totals, .. } = state;
    let sending = Sending { state, obstacles, organisations, is_under_way: RwSignal::new(false) };
    let is_editing = Memo::new(move |_| app.draft.read().is_editing());
    let is_checking = Memo::new(move |_| app.lookups.is_pending());
    Effect::new(move || {
        // The reported obstacles are cleared when any of these changes, since they may be gone.
        drop((state.plan.get(), is_editing.get(), is_checking.get()));
        obstacles.report(Vec::new());
    });
    let tally = move || review_tally(&totals.read());
    let waiting_for = move || match (is_editing.get(), is_checking.get()) {
        (true, _) => "A correction is open.",
        (_, true) => "Checking repositories and members…",
        _ => "",
    };
    let skip = move || {
        app.lookups.skip();
        state.are_checks_skipped.set(true);
        focus::on(SEND);
    };
    let cancel = move || state.editor.close();
    let way_out = move || match (is_editing.get(), is_checking.get()) {
        (true, _) => {
            view! { <Button label="Cancel it" look=Look::Quiet on_press=cancel /> }.into_any()
        }
        (_, true) => {
            view! { <Button id=SKIP label="Skip the checks" look=Look::Quiet on_press=skip /> }
                .into_any()
        }
        _ => ().into_any(),
    };
    let is_held_up = move || {
        let review = review.get();
        !app.draft.read().obstacles(&review, is_checking.get()).is_empty()
    };
    let label = Signal::derive(move || send_label(&totals.read()));
    view! {
        <div class="send-bar" class:waiting=is_held_up>
            <div class="send-totals">
                <strong role="status">{tally}</strong>
                <p class="hint">{move || destinations(&review.read())}</p>
            </div>
            <div class="waiting-for">
                <span class="hint" role="status">
                    {waiting_for}
                </span>
                {live(way_out)}
            </div>
            <Button id=SEND label look=Look::Primary on_press=move || sending.press() />
        </div>
    }
    .into_any()
}

impl Sending {
    fn press(self) {
        let app = self.state.app;
        if self.is_under_way.get_untracked() {
            return;
        }
        let shown = self.state.review.get_untracked();
        let found = app.draft.peek().obstacles(&shown, untrack(|| app.lookups.is_pending()));
        if !self.report(found) {
            return;
        }
        self.is_under_way.set(true);
        spawn_local(async move {
            if let Some(organisations) = self.confirm(&shown).await {
                self.start(&shown, &organisations).await;
            }
            self.is_under_way.try_set(false);
        });
    }

    /// Checks the organisation and confirms admin access, where needed. `None` means do not send.
    async fn confirm(self, shown: &Review) -> Option<Vec<Organisation>> {
        let totals = &shown.totals;
        let workspaces = totals.newcomers.keys().cloned().collect();
        let organisations = self.organisations.check(workspaces, self.obstacles).await?;
        if totals.admins > 0 && self.is_on_screen() {
            let what = format!("This gives admin access in {}.", count(totals.admins, "change"));
            self.state.app.questions.ask(Question::admin_access(&what)).await.then_some(())?;
        }
        self.is_on_screen().then_some(organisations)
    }

    /// Starts the batch. Nothing is awaited after the last check, so the check cannot go stale.
    async fn start(self, shown: &Review, organisations: &[Organisation]) {
        let app = self.state.app;
        app.draft.follow_other_tabs();
        let claims = app.history.peek(|ledger| ledger.claims());
        let approval = untrack(|| {
            with_circumstances(app, &claims, |at| {
                app.draft.peek().approve(shown, at, app.lookups.is_pending())
            })
        });
        if let Err(obstacle) = approval {
            // Wait for the redraw first, since it clears the reported obstacles.
            time::sleep(0).await;
            self.report(vec![obstacle]);
            return;
        }
        let Some(started) = app.runner.start(shown.tasks(organisations)) else { return };
        let batch = started.batch;
        app.draft
            .mark_sent(Some(Sent { batch: Some(batch.clone()), left_behind: shown.left_behind() }));
        // Yield to the browser first, since drawing a batch of 10,000 changes is a long task.
        time::sleep(0).await;
        app.navigation.go(&Page::Batch(batch));
    }

    fn is_on_screen(self) -> bool {
        self.is_under_way.try_get_untracked().is_some()
    }

    /// Shows the obstacles, and returns true if there are none.
    fn report(self, found: Vec<Obstacle>) -> bool {
        let with_id = |obstacle: Obstacle| {
            let id = match obstacle {
                Obstacle::Editing => FIRST_FIELD,
                Obstacle::LookingUp => SKIP,
                Obstacle::NeedsApiToken | Obstacle::Conflicts(_) => PROBLEMS,
                Obstacle::NothingToSend | Obstacle::Changed => FILTER,
            };
            (id, obstacle.to_string())
        };
        self.obstacles.report(found.into_iter().map(with_id).collect())
    }
}
