//! The totals and the buttons Send and "Match this list", which stay in view.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::editor::FIRST_FIELD;
use super::state::{LOST, PEOPLE, PROBLEMS, ReviewState, SURPLUS};
use crate::domain::access::selection::Selection;
use crate::domain::history::record::Task;
use crate::domain::history::step::{Organisation, StepKind};
use crate::domain::invite::draft::{Mode, Obstacle, Sent};
use crate::domain::invite::review::{PastChanges, Review};
use crate::domain::values::phrase::count;
use crate::domain::view::causes::credential_advice;
use crate::domain::view::comparison::LossSummary;
use crate::domain::view::review::{destinations, review_tally, send_label};
use crate::web::app::{Page, Question};
use crate::web::browser::{focus, time};
use crate::web::ui::{Button, FormErrors, Look, live, when};
use crate::web::widgets::{OrganisationForm, save_checks};

const SEND: &str = "send";
const SKIP: &str = "skip-checks";

#[derive(Clone, Copy)]
pub struct Sending {
    state: ReviewState,
    obstacles: FormErrors,
    organisations: OrganisationForm,
    is_under_way: RwSignal<bool>,
    /// The losses that "Match this list" would make.
    losses: Memo<Vec<Task>>,
    /// A kind of loss that the credentials at hand cannot make.
    pub missing_credential: Memo<Option<StepKind>>,
}

#[component]
pub fn SendBar(sending: Sending) -> AnyView {
    let Sending { state, obstacles, .. } = sending;
    let ReviewState { app, review, totals, .. } = state;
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
        !app.draft.read().obstacles(&review, Mode::Send, is_checking.get()).is_empty()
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
            {when(move || review.read().is_rerun(), move || sending.match_button())}
            <Button id=SEND label look=Look::Primary on_press=move || sending.press(Mode::Send) />
        </div>
    }
    .into_any()
}

impl Sending {
    pub fn new(state: ReviewState, obstacles: FormErrors, organisations: OrganisationForm) -> Self {
        let app = state.app;
        let losses = Memo::new(move |_| {
            let review = state.review.get();
            app.draft.read().losses(&review, Mode::Match)
        });
        let missing_credential =
            Memo::new(move |_| app.session.abilities().first_refused(&losses.read()));
        Self {
            state,
            obstacles,
            organisations,
            is_under_way: RwSignal::new(false),
            losses,
            missing_credential,
        }
    }

    /// Draws nothing while no loss is included, since Send then does the same.
    pub fn match_button(self) -> AnyView {
        let press = move || {
            let advice = self
                .missing_credential
                .get_untracked()
                .map(|kind| (SURPLUS, credential_advice(kind).into()));
            if self.obstacles.report(Vec::from_iter(advice)) {
                self.press(Mode::Match);
            }
        };
        when(
            move || !self.losses.read().is_empty(),
            move || view! { <Button label="Match this list" look=Look::Danger on_press=press /> },
        )
    }

    fn press(self, mode: Mode) {
        let app = self.state.app;
        if self.is_under_way.get_untracked() {
            return;
        }
        let shown = self.state.review.get_untracked();
        let found = app.draft.peek().obstacles(&shown, mode, untrack(|| app.lookups.is_pending()));
        if !self.report(found) {
            return;
        }
        self.is_under_way.set(true);
        spawn_local(async move {
            if let Some(organisations) = self.confirm(&shown, mode).await {
                self.start(&shown, mode, &organisations).await;
            }
            self.is_under_way.try_set(false);
        });
    }

    /// Checks the organisation and confirms admin access and losses. `None` means do not send.
    async fn confirm(self, shown: &Review, mode: Mode) -> Option<Vec<Organisation>> {
        let totals = &shown.totals;
        let workspaces = totals.newcomers.keys().cloned().collect();
        let organisations = self.organisations.check(workspaces, self.obstacles).await?;
        (self.is_on_screen() && self.state.app.confirm_if_history_is_unread().await)
            .then_some(())?;
        let mut questions = Vec::new();
        if totals.admins > 0 {
            let what = format!("This gives admin access in {}.", count(totals.admins, "change"));
            questions.push(Question::admin_access(&what));
        }
        if mode == Mode::Match {
            questions.extend(loss_questions(shown, self.state.app.draft.peek().ticks()));
        }
        for question in questions {
            (self.is_on_screen() && self.state.app.questions.ask(question).await).then_some(())?;
        }
        self.is_on_screen().then_some(organisations)
    }

    /// Starts the batch. Nothing is awaited after the last check, so the check cannot go stale.
    async fn start(self, shown: &Review, mode: Mode, organisations: &[Organisation]) {
        let app = self.state.app;
        app.draft.follow_other_tabs();
        let past = app.history.peek(PastChanges::of);
        let approval = untrack(|| {
            app.with_circumstances(&past, &app.lookups.snapshot.read(), |at| {
                app.draft.peek().approve(shown, mode, at, app.lookups.is_pending())
            })
        });
        if let Err(obstacle) = approval {
            // Wait for the redraw first, since it clears the reported obstacles.
            time::sleep(0).await;
            self.report(vec![obstacle]);
            return;
        }
        let losses = app.draft.peek().losses(shown, mode);
        // Taking access away also takes away the evidence that its invitation was accepted.
        let invitations = past.invitations_behind(&losses);
        save_checks(app, &invitations, &app.lookups.snapshot.read_untracked());
        let Some(started) = app.runner.start([shown.tasks(organisations), losses].concat()) else {
            return;
        };
        let batch = started.batch;
        app.draft.mark_sent(Some(Sent { batch: Some(batch.clone()), left_out: shown.unsent() }));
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
                Obstacle::LostDecisions => LOST,
                Obstacle::TooMany => SURPLUS,
                Obstacle::NothingToSend | Obstacle::Changed => PEOPLE,
            };
            (id, obstacle.to_string())
        };
        self.obstacles.report(found.into_iter().map(with_id).collect())
    }
}

fn loss_questions(review: &Review, ticks: &Selection) -> Vec<Question> {
    let LossSummary { title, sentence, warning } = LossSummary::new(&review.surplus, ticks);
    let besides = match review.totals.is_nothing_sent() {
        true => String::new(),
        false => format!(" Also: {}.", send_label(&review.totals).to_lowercase()),
    };
    let question = Question { title, text: sentence + &besides, action: "Match the list".into() };
    let stronger = warning.map(|text| Question {
        title: "More than a quarter get less. Is this the whole list?".into(),
        text,
        action: "Yes, it is the whole list".into(),
    });
    [question].into_iter().chain(stronger).collect()
}
