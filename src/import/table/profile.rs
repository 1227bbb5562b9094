//! What each column of a table holds, from one pass over the rows of people.

use indexmap::{IndexMap, IndexSet};

use super::tables::Table;
use crate::domain::values::permission::Permission;
use crate::import::error::COLUMN_LIMIT;
use crate::import::language::headings::{Heading, classify};
use crate::import::language::meaning::Meaning;
use crate::import::language::remarks::{begins_with_leaving, shortened, speaks_against};
use crate::import::sheet::Row;

/// Enough values to tell a column of people from a column of their managers.
const SAMPLE: usize = 200;

/// The most distinct values that are counted, and so the most that a filter lists.
const COUNTED: usize = 40;

pub struct Profile<'a> {
    pub column: usize,
    pub heading: &'a str,
    pub meaning: Heading,
    /// The first cells that have text.
    pub sample: Vec<&'a str>,
    /// The first rows that have an @ here.
    pub with_at: Vec<&'a Row>,
    /// The permission that the heading names.
    pub level: Option<Permission>,
    /// The values that may say that someone has left.
    pub leaving: IndexSet<&'a str>,
    /// How often each value occurs. Counting ends once there are too many.
    counts: IndexMap<&'a str, usize>,
}

/// From left to right.
pub fn profiles<'a>(table: &Table<'a>) -> Vec<Profile<'a>> {
    let mut profiles = Vec::<Option<Profile>>::new();
    for (column, heading) in table
        .header
        .iter()
        .flat_map(|row| row.cells.iter())
        .take_while(|(column, _)| *column < COLUMN_LIMIT)
    {
        profiles.resize_with(column, || None);
        profiles.push(Some(Profile::new(column, heading)));
    }
    for row in table.people() {
        for (column, text) in row.cells.iter().take_while(|(column, _)| *column < COLUMN_LIMIT) {
            profiles.resize_with(profiles.len().max(column + 1), || None);
            profiles[column].get_or_insert_with(|| Profile::new(column, "")).add(row, text);
        }
    }
    let mut profiles: Vec<_> = profiles.into_iter().flatten().collect();
    // Without Read or Write beside it, "Admin" is a job, or about something else.
    if profiles.iter().all(|profile| profile.level.is_none_or(|level| level == Permission::Admin)) {
        profiles.iter_mut().for_each(|profile| profile.level = None);
    }
    profiles
}

impl<'a> Profile<'a> {
    fn new(column: usize, heading: &'a str) -> Self {
        let meaning = classify(heading);
        let level = Permission::described(heading).or_else(|| {
            Some(Meaning::of_title(&shortened(heading), &[]))
                .filter(Meaning::gives_access)?
                .permission
        });
        let (leaving, counts) = Default::default();
        Self {
            column,
            heading,
            meaning,
            level,
            leaving,
            counts,
            sample: Vec::new(),
            with_at: Vec::new(),
        }
    }

    fn add(&mut self, row: &'a Row, text: &'a str) {
        if self.with_at.len() < SAMPLE && text.contains('@') {
            self.with_at.push(row);
        }

        if self.sample.len() < SAMPLE {
            self.sample.push(text);
        }
        if let Some(count) = self.counts.get_mut(text) {
            return *count += 1;
        }
        if self.counts.len() <= COUNTED {
            self.counts.insert(text, 1);
        }
        let may_have_left = match self.meaning {
            Heading::Notes => speaks_against(&shortened(text)),
            Heading::Unknown if self.heading.is_empty() => speaks_against(&shortened(text)),
            Heading::Unknown | Heading::Organisation | Heading::Access | Heading::Status(_) => {
                begins_with_leaving(text)
            }
            _ => false,
        };
        self.leaving.extend(may_have_left.then_some(text));
    }

    /// The distinct values of all `rows`, the empty one too. There are none if there are too many.
    pub fn values(&self, rows: usize) -> Vec<(String, usize)> {
        let empty = Some(rows - self.counts.values().sum::<usize>()).filter(|empty| *empty > 0);
        let counts = self
            .counts
            .iter()
            .map(|(text, count)| (*text, *count))
            .chain(empty.map(|empty| ("", empty)));
        let is_shown = self.counts.len() <= COUNTED && self.meaning != Heading::Secret;
        counts.filter(|_| is_shown).map(|(text, count)| (text.to_owned(), count)).collect()
    }

    /// Whether more than half of the sample passes the test.
    pub fn mostly(&self, is_so: &dyn Fn(&str) -> bool) -> bool {
        self.sample.iter().filter(|text| is_so(text)).count() * 2 > self.sample.len()
    }

    pub fn is_name(&self) -> bool {
        matches!(self.meaning, Heading::Name | Heading::NamePart | Heading::Person)
            && !self.mostly(&|text| {
                text.contains('@') && !text.contains('<') || !text.contains(char::is_alphabetic)
            })
    }
}
