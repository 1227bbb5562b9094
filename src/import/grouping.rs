//! A group of rows, and whether it is included before the admin has said anything.
//!
//! A group that tells people apart is included only if its words are understood. Otherwise it waits.

use std::sync::Arc;

use super::language::meaning::Meaning;
use super::language::remarks::{names, refers_to_someone_else, shortened};
use crate::domain::list::error::RowError;
use crate::domain::list::question::Topic;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Workspace;

/// A group as the reader finds it.
#[derive(Clone, Debug)]
pub struct FoundGroup {
    pub topic: Topic,
    pub words: Arc<str>,
    pub guess: Guess,
    /// The most that its words give.
    pub permission: Option<Permission>,
    /// The column that it comes from, if that decides who is invited.
    pub column: Option<usize>,
}

/// The answer that holds until the admin gives one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guess {
    Include,
    LeaveOut(RowError),
    Wait,
}

impl FoundGroup {
    pub fn new(topic: Topic, words: &str, guess: Guess) -> Self {
        Self { topic, words: shortened(words).into(), guess, permission: None, column: None }
    }

    /// The group of those with `remark` beside `address`. `None` if the remark is harmless.
    pub fn of_remark(remark: &str, address: &str, workspaces: &[Workspace]) -> Option<Self> {
        let meaning = Meaning::of_remark(remark, workspaces);
        let is_handle = |word: &str| word.trim_start_matches('(').starts_with('@');
        let has_address = remark.split(' ').any(|word| word.contains('@') && !is_handle(word));
        let is_name =
            remark.split(' ').count() <= 3 && names(remark, address) && !remark.contains(", ");
        let is_known = remark.contains(char::is_alphanumeric)
            && !meaning.has_unknown_word
            && !meaning.mentions_access();
        let guess = if meaning.speaks_against {
            Guess::LeaveOut(RowError::Remark(shortened(remark)))
        } else if has_address && refers_to_someone_else(remark)
            || !has_address && !remark.contains('?') && (is_name || is_known)
        {
            return None;
        } else {
            Guess::Wait
        };
        Some(Self::new(Topic::Remarks, remark, guess).giving(meaning.permission))
    }

    pub fn giving(self, permission: Option<Permission>) -> Self {
        Self { permission, ..self }
    }

    /// Whether the group's words are about its people, and not only about where their address stands.
    pub fn may_speak_against(&self) -> bool {
        use RowError::{Bot, Inactive, Remark, UnderTitle};
        match self.guess {
            Guess::Wait => matches!(self.topic, Topic::Titles | Topic::Remarks | Topic::Column(_)),
            _ => matches!(
                self.guess,
                Guess::LeaveOut(Bot(_) | Inactive(_) | Remark(_) | UnderTitle(_))
            ),
        }
    }
}
