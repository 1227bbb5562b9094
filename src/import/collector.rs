//! Gathers what is read into a [`List`], and stops the reading as soon as there is too much.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::answers::{Answers, Ruling};
use super::decode::GuessedCodePage;
use super::letters::addresses_in;
use super::refusal::{ENTRY_LIMIT, Refusal};
use super::settings::Settings;
use super::suspicion::machine_or_example;
use crate::domain::BATCH_LIMIT;
use crate::domain::list::cells::Cells;
use crate::domain::list::entry::{Entry, Limit, List, RowProblem, Unused};
use crate::domain::list::identity::{identify, row_of};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::target::Target;

pub struct Collector<'a> {
    pub answers: Answers<'a>,
    list: List,
    /// The limits of earlier choices, which go by address now that the list has changed.
    carried: HashMap<&'a str, Limit>,
    guess: Option<GuessedCodePage>,
    /// The distinct invitations, tracked only once there are enough entries to exceed the limit.
    distinct: HashSet<(Address, Option<Target>)>,
    counted: usize,
    /// The addresses already listed as not used, in lower case.
    unused: HashSet<String>,
}

impl<'a> Collector<'a> {
    pub fn new(guess: Option<GuessedCodePage>, settings: &'a Settings) -> Self {
        Self {
            answers: Answers::new(settings),
            list: List { lost: settings.lost.clone(), ..List::default() },
            carried: settings.limits.iter().map(|(address, limit)| (&**address, *limit)).collect(),
            guess,
            distinct: HashSet::new(),
            counted: 0,
            unused: HashSet::new(),
        }
    }

    pub fn push(&mut self, entry: Entry, ruling: &Ruling) -> Result<(), Refusal> {
        let entry = self.limited(entry, ruling);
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

    /// Notes that a filter leaves out the row that has `cells`, and with it `addresses`.
    pub fn filtered<'t>(&mut self, cells: &Cells, addresses: impl Iterator<Item = &'t str>) {
        self.list.filtered.push(row_of(cells));
        self.list.limits.extend(addresses.map(|address| (address.to_lowercase(), Limit::LeftOut)));
    }

    pub fn note(&mut self, note: String) {
        self.list.notes.push(note);
    }

    pub fn finish(mut self, headings: Cells) -> List {
        if let Some(guess) = self.guess {
            self.note(format!("The file is not UTF-8 and was read as {}.", guess.code_page));
        }
        self.list.lost.extend(self.answers.lost());
        let mut list = List { headings, questions: self.answers.into_questions(), ..self.list };
        identify(&mut list.entries);
        if !list.unused.is_empty() {
            for entry in &list.entries {
                self.unused.remove(&entry.written.address.to_lowercase());
            }
            list.unused.retain(|unused| self.unused.contains(&unused.address.to_lowercase()));
        }
        list
    }

    /// Applies what the entry's groups say, and what the admin chose for its address before.
    fn limited(&mut self, mut entry: Entry, ruling: &Ruling) -> Entry {
        let address = |entry: &Entry| entry.written.address.to_lowercase();
        if let Some(permission) = ruling.permission.filter(|_| entry.written.permission.is_empty())
        {
            entry.set_permission(permission);
            self.list.limits.extend(
                ruling.is_permission_chosen.then(|| (address(&entry), Limit::AtMost(permission))),
            );
        }
        let is_unticked =
            ruling.problems.iter().any(|problem| matches!(problem, RowProblem::Unticked(_)));
        self.list.limits.extend(is_unticked.then(|| (address(&entry), Limit::LeftOut)));
        let carried =
            (!self.carried.is_empty()).then(|| self.carried.get(&*address(&entry))).flatten();
        match carried.copied() {
            Some(Limit::LeftOut) if !is_unticked => {
                entry = entry.with_problem(Some(RowProblem::LeftOutBefore))
            }
            // Without a permission of its own the row gets the form's, which only Read is sure not to exceed.
            Some(Limit::AtMost(most))
                if Permission::described(&entry.written.permission)
                    .map_or(most == Permission::Read, |own| own > most) =>
            {
                entry.set_permission(most)
            }
            _ => {}
        }
        ruling
            .problems
            .iter()
            .fold(entry, |entry, problem| entry.with_problem(Some(problem.clone())))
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
