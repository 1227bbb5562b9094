//! When a tab may run a batch. Two tabs that ran the same one would mail its people twice.

use crate::domain::Millis;
use crate::domain::history::record::BatchId;

/// The suffix of a batch id that marks the batch as locked while it runs, even without Web Locks.
const ALWAYS_LOCKED: char = 'x';

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LockError {
    #[error("Another tab is sending this batch. Use that tab, or close it and try again.")]
    Taken,
    #[error(
        "A stored batch can be sent only where the browser can keep other tabs out: allow site data for this page."
    )]
    Unsupported,
}

/// How this tab knows a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BatchOrigin {
    /// This tab has just made the batch, and no other knows of it yet.
    New,
    /// This tab has run the batch since it was loaded.
    RunHere,
    /// This tab knows the batch only from storage.
    Stored,
}

/// Batch ids sort by time. `random` must be letters and digits.
pub fn new_batch_id(now: Millis, random: &str) -> BatchId {
    format!("{now:012x}{random}{ALWAYS_LOCKED}").into()
}

/// Bounds that the id of every batch lies between, if it was begun at `time` or later.
pub fn ids_since(time: Millis) -> (String, String) {
    (format!("{time:012x}"), "g".into())
}

/// Whether a batch may run although its lock could not be taken.
pub fn may_run_unlocked(error: LockError, origin: BatchOrigin) -> bool {
    match origin {
        BatchOrigin::New => true,
        // A browser that can lock nothing also stores nothing, so no other tab can find the batch.
        BatchOrigin::RunHere => error == LockError::Unsupported,
        BatchOrigin::Stored => false,
    }
}

/// Whether another tab that was sending `batch` would hold its lock. Without Web Locks the first
/// release takes no lock, so nothing shows whether one of its tabs is still at work.
pub fn lock_shows_other_tabs(batch: &str, origin: BatchOrigin, has_web_locks: bool) -> bool {
    has_web_locks || batch.ends_with(ALWAYS_LOCKED) || origin != BatchOrigin::Stored
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_runs_without_its_lock_only_if_no_other_tab_can_have_it() {
        let allowed = |error| {
            [BatchOrigin::New, BatchOrigin::RunHere, BatchOrigin::Stored]
                .map(|origin| may_run_unlocked(error, origin))
        };
        assert_eq!(allowed(LockError::Taken), [true, false, false]);
        assert_eq!(allowed(LockError::Unsupported), [true, true, false]);
    }

    #[test]
    fn only_a_stored_batch_of_the_first_release_can_be_running_unseen() {
        assert!(!lock_shows_other_tabs("019b3a5c7e00k3f9", BatchOrigin::Stored, false));
        assert!(lock_shows_other_tabs("019b3a5c7e00k3f9", BatchOrigin::Stored, true));
        assert!(lock_shows_other_tabs("019b3a5c7e00k3f9", BatchOrigin::RunHere, false));
        assert!(lock_shows_other_tabs(&new_batch_id(1, "k3f9"), BatchOrigin::Stored, false));
    }
}
