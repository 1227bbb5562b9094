//! Whether a draft may go without a review, and whether a review may be sent now.

use std::sync::Arc;

use super::state::Draft;
use crate::domain::BATCH_LIMIT;
use crate::domain::invite::plan::Plan;
use crate::domain::invite::review::{Review, ReviewContext, Route};
use crate::domain::invite::single::SingleInvitation;
use crate::domain::list::entry::{Entry, RowError};
use crate::domain::values::phrase::count;

/// Why a review cannot be sent as it stands.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SendError {
    #[error("Save or cancel the correction that is open.")]
    Editing,
    #[error("Repositories and members are still being checked. Wait for that, or skip the checks.")]
    LookingUp,
    #[error("Some of your decisions do not fit the changed list. Look at them first.")]
    LostDecisions,
    #[error("Add an API token, or leave out the changes that need one.")]
    NeedsApiToken,
    #[error("Choose the permission in {} where the list gives more than one.", count(*.0, "change"))]
    Conflicts(usize),
    #[error("One batch takes at most 10,000 changes. Untick some people, and send them next.")]
    TooMany,
    #[error("There is nothing to send: nobody is ticked.")]
    NothingToSend,
    #[error(
        "The review changed after you pressed its button, so nothing was sent. Look it over again."
    )]
    Changed,
}

impl Draft {
    pub fn review(&self, plan: Arc<Plan>, at: ReviewContext) -> Review {
        Review::new(plan, &self.choices(), at)
    }

    /// Whether the form asks for at most one invitation that needs no review. Its person is typed
    /// plainly, without a table, a remark or a decision, and Bitbucket itself would mail them.
    pub fn is_single(&self) -> bool {
        let (lists, routes) = (self.lists(), self.choices().routes);
        let is_plain = |entry: &Entry| {
            // An address that is still being typed is not valid yet.
            matches!(entry.reading, Ok(_) | Err(RowError::Address(_)))
                && entry.note.is_none()
                && entry.written.repository.is_empty()
                && entry.written.permission.is_empty()
                && entry.cells.count() <= 1
        };
        lists.entry_count() <= 1
            && lists.typed.entries.iter().all(is_plain)
            && lists.typed.unused.is_empty()
            && lists.typed.lost.is_empty()
            && self.files().is_empty()
            && self.file_error().is_none()
            && self.failed_rows() == 0
            && self.groups().is_empty()
            && self.form().map_or(true, |form| form.targets.len() <= 1)
            && !self.has_decisions_about_people()
            && self.permission_exceptions().is_none()
            && self.workspaces().iter().all(|workspace| routes.of(workspace) == Route::Bitbucket)
    }

    /// The form's one invitation, once it is filled in. `None` if the form needs a review.
    pub fn single(&self) -> Option<SingleInvitation> {
        let plan = self.is_single().then(|| self.plan())?.ok()?;
        SingleInvitation::new(plan, self.choices())
    }

    /// What keeps `review` from being sent. This is checked when Send is pressed.
    pub fn send_errors(&self, review: &Review, is_looking_up: bool) -> Vec<SendError> {
        let totals = &review.totals;
        let size = totals.invitations + totals.grants + totals.removals;
        let mut send_errors: Vec<_> = [
            (self.is_editing(), SendError::Editing),
            (is_looking_up, SendError::LookingUp),
            (review.plan.lost.iter().any(|lost| !lost.is_harmless), SendError::LostDecisions),
            (totals.needing_token > 0, SendError::NeedsApiToken),
            (totals.conflicts > 0, SendError::Conflicts(totals.conflicts)),
            (size > BATCH_LIMIT, SendError::TooMany),
        ]
        .into_iter()
        .filter_map(|(applies, send_error)| applies.then_some(send_error))
        .collect();
        if send_errors.is_empty() && size == 0 {
            send_errors.push(SendError::NothingToSend);
        }
        send_errors
    }

    /// The last check before the batch is made. `shown` is the review that was on screen when Send
    /// was pressed, and a fresh review against current history must send the same.
    pub fn approve(
        &self,
        shown: &Review,
        at: ReviewContext,
        is_looking_up: bool,
    ) -> Result<(), SendError> {
        let now = self.review(Arc::new(self.plan().map_err(|_| SendError::Changed)?), at);
        if !now.does_the_same_as(shown) {
            return Err(SendError::Changed);
        }
        self.send_errors(&now, is_looking_up).into_iter().next().map_or(Ok(()), Err)
    }
}
