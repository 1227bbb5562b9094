//! What is found in a document before the admin has answered anything: candidate rows, the groups
//! that they are in, and the words that were not used.

use std::sync::Arc;

use indexmap::IndexSet;

use super::decode::GuessedCodePage;
use super::error::{ENTRY_LIMIT, ListError};
use super::grouping::{FoundGroup, Guess};
use super::language::heading_words::SECRET;
use super::language::remarks::shortened;
use super::language::vocabulary::words;
use super::letters::addresses_in;
use super::preview::Preview;
use super::suspicion::machine_or_example;
use crate::domain::list::cells::Cells;
use crate::domain::list::entry::{Entry, RowError, Unused};

#[derive(Debug, Default)]
pub struct Scan {
    pub(super) candidates: Vec<Candidate>,
    pub(super) headings: Cells,
    /// How the list was read, where that involved a choice.
    pub notes: Vec<String>,
    /// Every address outside the candidates' own cells. Some may be candidates too.
    pub(super) unused: Vec<Unused>,
    /// The lines that are neither a person nor shown in a question, each with its number.
    pub passed_over: Vec<(u32, String)>,
    /// Running text has none.
    pub preview: Option<Preview>,
    pub(super) error: Option<ListError>,
    pub(super) guess: Option<GuessedCodePage>,
    /// The addresses in `unused`, in lower case.
    seen: IndexSet<String>,
    /// What counts towards [`ENTRY_LIMIT`].
    size: usize,
}

#[derive(Debug)]
pub(super) struct Candidate {
    pub entry: Entry,
    pub groups: Arc<[Arc<FoundGroup>]>,
    /// Whether its cells are those of the table that the admin sees, and can filter.
    pub is_in_table: bool,
}

impl Scan {
    pub(super) fn new(guess: Option<GuessedCodePage>) -> Self {
        let note = |guess: GuessedCodePage| {
            format!("The file is not UTF-8 and was read as {}.", guess.code_page)
        };
        Self { guess, notes: Vec::from_iter(guess.map(note)), ..Self::default() }
    }

    pub(super) fn push(&mut self, mut candidate: Candidate) -> Result<(), ListError> {
        let address = &candidate.entry.written.address;
        let is_guessed = self.guess.is_some_and(|guess| guess.may_have_misread(address));
        let guessed = (is_guessed && address.contains('@')).then_some(RowError::GuessedLetters);
        let suspicion = machine_or_example(address);
        candidate.entry = candidate.entry.with_error(suspicion).with_error(guessed);
        self.size +=
            1 + candidate.groups.iter().filter(|group| group.guess != Guess::Include).count();
        self.candidates.push(candidate);
        within_limit(self.size)
    }

    /// Accounts for every address in `text`.
    pub(super) fn not_used(
        &mut self,
        line: u32,
        text: &str,
        reason: &Arc<str>,
    ) -> Result<(), ListError> {
        for address in addresses_in(text) {
            if self.seen.insert(address.to_lowercase()) {
                self.unused.push(Unused { line, address: address.into(), reason: reason.clone() });
                within_limit(self.unused.len())?;
            }
        }
        Ok(())
    }

    /// Of a line such as "Password: …", only the label is kept.
    pub(super) fn pass_over(&mut self, line: u32, text: &str) {
        let label = text.split_once([':', '=']).filter(|(label, _)| SECRET.has_any(&words(label)));
        if text.contains(char::is_alphanumeric) {
            self.passed_over.push((line, shortened(label.map_or(text, |(label, _)| label))));
        }
    }
}

fn within_limit(entries: usize) -> Result<(), ListError> {
    if entries > ENTRY_LIMIT { Err(ListError::TooManyEntries) } else { Ok(()) }
}
