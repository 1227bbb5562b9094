//! What the parts of the review share.

use std::sync::Arc;

use leptos::prelude::*;

use super::editor::Editor;
use crate::domain::invite::draft::Edit;
use crate::domain::invite::plan::Plan;
use crate::domain::invite::review::{Filter, PastChanges, Review, Subjects, Totals};
use crate::web::app::App;

/// The ids of the elements that other parts move the focus to.
pub const FILTER: &str = "rows-filter";
pub const LEFT_OUT: &str = "left-out";
pub const LOST: &str = "lost-decisions";
pub const PEOPLE: &str = "reviewed-people";
pub const PROBLEMS: &str = "look-first";
pub const SURPLUS: &str = "surplus";

#[derive(Clone, Copy)]
pub struct ReviewState {
    pub app: App,
    /// The draft's plan, which is empty while the draft has an error.
    pub plan: Memo<Arc<Plan>>,
    pub review: Memo<Arc<Review>>,
    pub totals: Memo<Totals>,
    pub filter: RwSignal<Filter>,
    /// When set, the "Rows left out" table shows only the rows that have this reason.
    pub left_out_reason: RwSignal<Option<String>>,
    pub are_checks_skipped: RwSignal<bool>,
    pub editor: Editor,
}

impl ReviewState {
    pub fn new(app: App) -> Self {
        let draft = app.draft;
        // "Include those already sent" is switched off each time the review opens.
        draft.apply(Edit::RepeatUntil(None));
        draft.read_text();
        app.lookups.forget_doubtful();

        let plan =
            Memo::new_with_compare(move |_| draft.plan.get().unwrap_or_default(), |_, _| true);
        let past = Memo::new(move |_| app.history.with(PastChanges::of));
        let choices = Memo::new(move |_| draft.read().choices());
        let review = move |_: Option<&_>| {
            let (plan, choices) = (plan.get(), choices.get());
            Arc::new(app.with_circumstances(&past.read(), &app.lookups.snapshot.read(), |at| {
                Review::new(plan, &choices, at)
            }))
        };
        let review = Memo::new_with_compare(review, |_, _| true);
        let state = Self {
            app,
            plan,
            review,
            totals: Memo::new(move |_| review.read().totals.clone()),
            filter: RwSignal::new(Filter::Changes),
            left_out_reason: RwSignal::new(None),
            are_checks_skipped: RwSignal::new(false),
            editor: Editor::new(draft),
        };
        let wanted = Memo::new(move |_| Subjects::of_review(&plan.read(), &past.read()));
        Effect::new(move |has_run: Option<()>| {
            app.session.connection.track();
            if has_run.is_some() {
                app.lookups.refresh();
            }
        });
        Effect::new(move || {
            app.lookups.cover(&wanted.read());
            state.are_checks_skipped.set(false);
        });
        state
    }

    pub fn compare_again(self) {
        self.are_checks_skipped.set(false);
        self.app.lookups.refresh();
    }
}
