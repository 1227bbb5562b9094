//! What the parts of the review share.

use std::sync::Arc;

use leptos::prelude::*;

use super::editor::Editor;
use crate::domain::invite::draft::Edit;
use crate::domain::invite::plan::Plan;
use crate::domain::invite::review::{Line, PastChanges, Review, Seats, Subjects, Totals};
use crate::web::app::App;
use crate::web::app::save_checks;
use crate::web::ui::{effect, effect_again};

/// The ids of the elements that other parts move the focus to.
pub const LOST: &str = "lost-decisions";
pub const PEOPLE: &str = "reviewed-people";
pub const WARNINGS: &str = "problems";

#[derive(Clone, Copy)]
pub struct ReviewState {
    pub app: App,
    /// The draft's plan, which is empty while the draft has an error.
    pub plan: Memo<Arc<Plan>>,
    pub review: Memo<Arc<Review>>,
    pub totals: Memo<Totals>,
    /// What the new people cost in each workspace.
    pub seats: Memo<Vec<Seats>>,
    pub is_matching: Memo<bool>,
    pub is_checking: Memo<bool>,
    pub are_checks_skipped: RwSignal<bool>,
    pub editor: Editor,
}

impl ReviewState {
    pub fn new(app: App) -> Self {
        let (draft, lookups) = (app.draft, app.lookups);
        // Both switches are off each time the review opens.
        draft.apply(Edit::RepeatUntil(None));
        draft.apply(Edit::Match(false));
        draft.read_text();
        lookups.forget_doubtful();

        let plan =
            Memo::new_with_compare(move |_| draft.plan.get().unwrap_or_default(), |_, _| true);
        let past = Memo::new(move |_| app.history.with(PastChanges::of));
        let choices = Memo::new(move |_| draft.read().choices());
        let review = move |_: Option<&_>| {
            let (plan, choices) = (plan.get(), choices.get());
            Arc::new(app.with_context(&past.read(), &lookups.snapshot.read(), |at| {
                Review::new(plan, &choices, at)
            }))
        };
        let review = Memo::new_with_compare(review, |_, _| true);
        let state = Self {
            app,
            plan,
            review,
            totals: Memo::new(move |_| review.read().totals.clone()),
            seats: Memo::new(move |_| Seats::of(&review.get(), &lookups.snapshot.read())),
            is_matching: Memo::new(move |_| choices.read().is_matching),
            is_checking: Memo::new(move |_| lookups.is_pending()),
            are_checks_skipped: RwSignal::new(false),
            editor: Editor::new(draft),
        };
        effect_again(move |has_run| {
            app.session.connection.track();
            if has_run {
                lookups.refresh();
            }
        });
        effect(move || {
            let wanted = Subjects::new(&plan.get(), &past.read(), state.is_matching.get());
            if lookups.cover(wanted) {
                state.are_checks_skipped.set(false);
            }
        });
        effect(move || {
            let known = lookups.snapshot.read();
            let accepted = past.read_untracked().newly_accepted(&known);
            if !accepted.is_empty() {
                save_checks(app, &accepted, &known);
            }
        });
        // A tick ends for good once its line has changed, even if the line changes back.
        effect(move || {
            let (review, given) = (review.get(), choices.read_untracked().consents.len());
            if given > 0 && !state.is_checking.get() {
                draft
                    .apply(Edit::KeepConsents(review.ticked().filter_map(Line::consent).collect()));
            }
        });
        state
    }

    pub fn compare_again(self) {
        self.are_checks_skipped.set(false);
        self.app.lookups.refresh();
    }

    pub fn is_fully_checked(self) -> bool {
        !self.are_checks_skipped.get() && self.app.lookups.errors.read().is_empty()
    }
}
