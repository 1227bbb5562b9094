//! What each column of a table holds, from one pass over the rows of people.

use super::sections::Table;
use crate::import::language::headings::{Heading, classify};
use crate::import::language::value_words::{ACTIVE, INACTIVE};
use crate::import::language::vocabulary::letters;
use crate::import::sheet::Row;

/// Enough values to tell a column of people from a column of their managers.
const SAMPLE: usize = 200;
/// A column is no status by its values once it has had this many without a status word.
const STATUS_VALUES: usize = 64;
/// As many as Excel has. Addresses beyond are listed as not used.
pub const COLUMNS: usize = 16_384;

pub struct Profile<'a> {
    pub column: usize,
    pub heading: &'a str,
    pub meaning: Heading,
    /// The first cells that have text.
    pub sample: Vec<&'a str>,
    /// The first rows that have an @ here.
    pub with_at: Vec<&'a Row>,
    /// Whether a cell is just a word such as "Enrolled" or "Dropped".
    pub has_status_word: bool,
    /// The first distinct values, if it may be a status.
    values: Vec<&'a str>,
}

/// From left to right.
pub fn profiles<'a>(table: &'a Table) -> Vec<Profile<'a>> {
    let mut profiles = Vec::<Option<Profile>>::new();
    for (column, heading) in table.headings.iter().take_while(|(column, _)| *column < COLUMNS) {
        profiles.resize_with(column, || None);
        profiles.push(Some(Profile::new(column, heading)));
    }
    for row in table.people() {
        for (column, text) in row.cells.iter().take_while(|(column, _)| *column < COLUMNS) {
            profiles.resize_with(profiles.len().max(column + 1), || None);
            profiles[column].get_or_insert_with(|| Profile::new(column, "")).add(row, text);
        }
    }
    profiles.into_iter().flatten().collect()
}

impl<'a> Profile<'a> {
    fn new(column: usize, heading: &'a str) -> Self {
        let meaning = classify(heading);
        Self {
            column,
            heading,
            meaning,
            sample: Vec::new(),
            with_at: Vec::new(),
            has_status_word: false,
            values: Vec::new(),
        }
    }

    fn add(&mut self, row: &'a Row, text: &'a str) {
        if self.with_at.len() < SAMPLE && text.contains('@') {
            self.with_at.push(row);
        }
        let may_be_status =
            matches!(self.meaning, Heading::Unknown | Heading::Organisation | Heading::Access);
        if may_be_status && self.values.len() < STATUS_VALUES && !self.values.contains(&text) {
            self.values.push(text);
            let word =
                if text.len() < 40 && !text.contains('@') { letters(text) } else { String::new() };
            self.has_status_word |= INACTIVE.has(&word) || ACTIVE.has(&word);
        }
        if self.sample.len() < SAMPLE {
            self.sample.push(text);
        }
    }

    /// Whether it is true of more than half of the sample.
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
