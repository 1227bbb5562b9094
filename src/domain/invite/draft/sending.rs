//! Whether a draft may go without a review, and whether a review may be sent now.

use std::sync::Arc;

use super::state::Draft;
use crate::domain::history::record::Task;
use crate::domain::invite::plan::Plan;
use crate::domain::invite::review::{Circumstances, ProblemKind, Review, Route};
use crate::domain::values::phrase::count;

/// Why a review cannot be sent as it stands.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    #[error("Save or cancel the correction that is open.")]
    Editing,
    #[error("Repositories and members are still being checked. Wait for that, or skip the checks.")]
    LookingUp,
    #[error("Add an API token, or leave out the changes that need one.")]
    NeedsApiToken,
    #[error("Choose the permission in {} where the list gives more than one.", count(*.0, "change"))]
    Conflicts(usize),
    #[error("There is nothing to send: everyone is left out.")]
    NothingToSend,
    #[error("The review changed after you pressed Send, so nothing was sent. Look it over again.")]
    Changed,
}

impl Draft {
    pub fn review(&self, plan: Arc<Plan>, at: Circumstances) -> Review {
        Review::new(plan, &self.choices(), at)
    }

    /// Whether the form asks for at most one invitation, to be mailed by Bitbucket.
    pub fn is_single(&self) -> bool {
        let routes = self.choices().routes;
        self.lists().entry_count() <= 1
            && self.files().is_empty()
            && self.groups().is_empty()
            && self.form().map_or(true, |form| form.targets.len() <= 1)
            && self.workspaces().iter().all(|workspace| routes.of(workspace) == Route::Bitbucket)
    }

    /// Returns the form's only invitation if it needs no review: it has no likely typo, no earlier
    /// invitation, no decision from a review and no cell of a table.
    pub fn task_without_review(&self, at: Circumstances) -> Option<Task> {
        let lists = self.lists();
        let [entry] = &*lists.typed.entries else { return None };
        let is_plain = entry.note.is_none()
            && entry.written.repository.is_empty()
            && entry.written.permission.is_empty()
            && entry.cells.count() <= 1
            && lists.typed.unused.is_empty();
        if !is_plain || !self.is_single() || self.has_decisions() || self.file_refusal().is_some() {
            return None;
        }
        let review = self.review(Arc::new(self.plan().ok()?), at);
        let is_clear = review.problems.iter().all(|problem| problem.kind == ProblemKind::Admin);
        review.tasks(&[]).pop().filter(|_| is_clear)
    }

    /// What keeps `review` from being sent. This is checked when Send is pressed.
    pub fn obstacles(&self, review: &Review, is_looking_up: bool) -> Vec<Obstacle> {
        let totals = &review.totals;
        let mut obstacles: Vec<_> = [
            (self.is_editing(), Obstacle::Editing),
            (is_looking_up, Obstacle::LookingUp),
            (totals.needing_token > 0, Obstacle::NeedsApiToken),
            (totals.conflicts > 0, Obstacle::Conflicts(totals.conflicts)),
        ]
        .into_iter()
        .filter_map(|(applies, obstacle)| applies.then_some(obstacle))
        .collect();
        if obstacles.is_empty() && totals.is_nothing_sent() {
            obstacles.push(Obstacle::NothingToSend);
        }
        obstacles
    }

    /// The last check before the batch is made. `shown` is the review that was on screen when Send
    /// was pressed, and a fresh review against current history must send the same.
    pub fn approve(
        &self,
        shown: &Review,
        at: Circumstances,
        is_looking_up: bool,
    ) -> Result<(), Obstacle> {
        let now = self.review(Arc::new(self.plan().map_err(|_| Obstacle::Changed)?), at);
        if !now.sends_the_same_as(shown) {
            return Err(Obstacle::Changed);
        }
        self.obstacles(&now, is_looking_up).into_iter().next().map_or(Ok(()), Err)
    }
}
