//! What each column of a table holds, from one pass over the rows of people.

use super::sections::Table;
use crate::import::language::headings::{Heading, classify};

use crate::import::sheet::Row;

/// Enough values to tell a column of people from a column of their managers.
const SAMPLE: usize = 200;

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
        Self { column, heading, meaning, sample: Vec::new(), with_at: Vec::new() }
    }

    fn add(&mut self, row: &'a Row, text: &'a str) {
        if self.with_at.len() < SAMPLE && text.contains('@') {
            self.with_at.push(row);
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
