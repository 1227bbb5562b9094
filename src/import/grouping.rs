//! Which groups of rows are included before the admin has said anything.
//!
//! A group that tells people apart is included only if its words are understood. Otherwise it waits.

use std::sync::Arc;

use super::language::meaning::Meaning;
use super::language::remarks::{names, refers_to_someone_else, shortened};
use crate::domain::list::problem::RowProblem;
use crate::domain::list::question::Topic;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Workspace;

/// A group as the reader finds it.
#[derive(Clone, Debug)]
pub struct FoundGroup {
    pub topic: Topic,
    pub words: Arc<str>,
    pub guess: Guess,
    pub permission: Option<Permission>,
}

/// The answer that holds until the admin gives one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guess {
    Include,
    LeaveOut(RowProblem),
    Wait,
}

/// The people under one title, or of one sentence.
#[derive(Debug, Default)]
pub struct Passage {
    pub words: String,
    pub meaning: Meaning,
    pub line: u32,
    pub people: usize,
    /// Why they are no part of the list, as a mail's sender is not.
    pub apart: Option<RowProblem>,
}

impl FoundGroup {
    pub fn new(topic: Topic, words: &str, guess: Guess) -> Self {
        Self { topic, words: shortened(words).into(), guess, permission: None }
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
            Guess::LeaveOut(RowProblem::Remark(shortened(remark)))
        } else if has_address && refers_to_someone_else(remark)
            || !has_address && !remark.contains('?') && (is_name || is_known)
        {
            return None;
        } else {
            Guess::Wait
        };
        Some(Self::new(Topic::Remarks, remark, guess))
    }

    /// The group of each of `passages`, which are all that a list has, in their order.
    pub fn of_passages(passages: &[Passage]) -> Vec<Self> {
        let listed = || passages.iter().filter(|passage| passage.apart.is_none());
        let is_one_list = listed().count() == 1;
        let has_request =
            listed().any(|passage| passage.meaning.invites && !passage.meaning.goes_on);
        let (mut before, mut seen) = (Before::default(), std::collections::HashSet::new());
        let mut group = |passage: &Passage| {
            let Passage { words, meaning, .. } = passage;
            let guess = match &passage.apart {
                Some(problem) => Guess::LeaveOut(problem.clone()),
                None if meaning.speaks_against && !meaning.invites => {
                    Guess::LeaveOut(RowProblem::UnderTitle(shortened(words)))
                }
                None if meaning.speaks_against || meaning.has_unclear_access => Guess::Wait,
                None if is_one_list || is_understood(passage, &before, has_request) => {
                    Guess::Include
                }
                None => Guess::Wait,
            };
            if passage.apart.is_none() {
                before.is_doubtful = guess != Guess::Include;
                before.has_repository |= !meaning.repositories.is_empty();
                before.has_permission |= meaning.permission.is_some();
            }
            // An answer goes by the words, so no two groups may share them.
            let words = match shortened(words) {
                words if seen.insert(words.clone()) => words,
                words => format!("Line {}: {words}", passage.line),
            };
            Self { permission: meaning.permission, ..Self::new(Topic::Titles, &words, guess) }
        };
        passages.iter().map(&mut group).collect()
    }
}

/// What the earlier passages said. A title may be a subtitle of theirs.
#[derive(Default)]
struct Before {
    is_doubtful: bool,
    has_repository: bool,
    has_permission: bool,
}

/// Whether one of several passages certainly lists people to invite, and says all that they get.
fn is_understood(passage: &Passage, before: &Before, has_request: bool) -> bool {
    let Passage { words, meaning, people, .. } = passage;
    let is_asked_for = meaning.invites || meaning.goes_on || meaning.gives_access();
    // One person under a mere title, or above the request, is as often someone to write to.
    let is_list =
        is_asked_for || *people > 1 && !meaning.closes || words.is_empty() && !has_request;
    let may_be_subtitle =
        before.is_doubtful || before.has_permission && meaning.permission.is_none();
    !meaning.has_unknown_word
        && is_list
        && (meaning.invites || !may_be_subtitle)
        && (!before.has_repository || !meaning.repositories.is_empty())
}
