//! Gathers what is read into a [`List`], and stops the reading as soon as there is too much.

use std::collections::HashSet;
use std::sync::Arc;

use super::decode::Guess;
use super::language::remarks::shortened;
use super::letters::addresses_in;
use super::refusal::{ENTRY_LIMIT, Refusal};
use super::suspicion::machine_or_example;
use crate::domain::BATCH_LIMIT;
use crate::domain::list::cells::Cells;
use crate::domain::list::entry::{Entry, List, RowProblem, Unused};
use crate::domain::values::address::Address;
use crate::domain::values::target::Target;

#[derive(Default)]
pub struct Collector {
    list: List,
    guess: Option<Guess>,
    /// The distinct invitations, tracked only once there are enough entries to exceed the limit.
    distinct: HashSet<(Address, Option<Target>)>,
    counted: usize,
    /// The addresses already listed as not used, in lower case.
    unused: HashSet<String>,
    stray_repository: Option<String>,
}

impl Collector {
    pub fn new(guess: Option<Guess>) -> Self {
        Self { guess, ..Self::default() }
    }

    pub fn push(&mut self, entry: Entry) -> Result<(), Refusal> {
        let address = &entry.written.address;
        let is_guessed = self.guess.is_some_and(|guess| guess.casts_doubt_on(address));
        let suspicion = machine_or_example(address);
        let is_guessed = is_guessed && address.contains('@');
        self.list.entries.push(
            entry
                .with_problem(suspicion)
                .with_problem(is_guessed.then_some(RowProblem::GuessedLetters)),
        );
        self.check_limits()
    }

    /// Accounts for every address in `text`. Those that are also entries are dropped at the end.
    pub fn not_used(&mut self, line: u32, text: &str, reason: &Arc<str>) -> Result<(), Refusal> {
        for address in addresses_in(text) {
            if self.unused.insert(address.to_lowercase()) {
                self.list.unused.push(Unused {
                    line,
                    address: address.into(),
                    reason: reason.clone(),
                });
                self.check_limits()?;
            }
        }
        Ok(())
    }

    /// Notes a repository that the list names, though for nobody in particular.
    pub fn stray_repository(&mut self, name: &str) {
        self.stray_repository.get_or_insert_with(|| shortened(name));
    }

    pub fn note(&mut self, note: String) {
        self.list.notes.push(note);
    }

    pub fn finish(mut self, headings: Cells) -> List {
        if let Some(guess) = self.guess {
            self.note(format!("The file is not UTF-8 and was read as {}.", guess.code_page));
        }
        let mut list = List { headings, ..self.list };
        if !list.unused.is_empty() {
            for entry in &list.entries {
                self.unused.remove(&entry.written.address.to_lowercase());
            }
            list.unused.retain(|unused| self.unused.contains(&unused.address.to_lowercase()));
        }
        if let Some(name) = self.stray_repository {
            let hold_if_affected = |entry: Entry| {
                let is_affected =
                    entry.written.repository.is_empty() && entry.written.address.contains('@');
                entry.with_problem(is_affected.then(|| RowProblem::UnusedAccess(name.clone())))
            };
            list.entries = list.entries.into_iter().map(hold_if_affected).collect();
        }
        list
    }

    fn check_limits(&mut self) -> Result<(), Refusal> {
        let entries = &self.list.entries;
        if entries.len() > BATCH_LIMIT {
            for invitee in entries[self.counted..].iter().flat_map(|entry| &entry.reading) {
                self.distinct.insert((invitee.address.clone(), invitee.target.clone()));
            }
            self.counted = entries.len();
        }
        if self.distinct.len() > BATCH_LIMIT {
            return Err(Refusal::TooManyInvitations);
        }
        if entries.len().max(self.list.unused.len()) > ENTRY_LIMIT {
            return Err(Refusal::TooManyEntries);
        }
        Ok(())
    }
}
