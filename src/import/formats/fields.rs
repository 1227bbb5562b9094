//! Builds a sheet from records of named fields, with a column for each name.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use crate::import::error::COLUMN_LIMIT;
use crate::import::sheet::{Row, Sheet};

#[derive(Default)]
pub struct Fields {
    /// In the order of their columns.
    names: IndexSet<String>,
    record: BTreeMap<usize, String>,
    rows: Vec<Row>,
}

impl Fields {
    /// Further values of a name join its cell, each on a line of its own.
    pub fn add(&mut self, name: &str, value: &str) {
        let is_beyond = self.names.len() >= COLUMN_LIMIT && !self.names.contains(name);
        let name = if is_beyond { "further fields" } else { name };
        let (column, _) = self.names.insert_full(name.to_owned());
        self.record.entry(column).or_default().extend([value, "\n"]);
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.get_index_of(name).is_some_and(|column| self.record.contains_key(&column))
    }

    pub fn end_record(&mut self, line: u32) {
        let record = std::mem::take(&mut self.record);
        let row = Row::sparse(line, record.iter().map(|(column, value)| (*column, value.as_str())));
        self.rows.extend(Some(row).filter(Row::says_something));
    }

    /// The header stands on no line of the file, so it gets line 0.
    pub fn into_sheet(mut self) -> Sheet {
        self.rows.insert(0, Row::new(0, self.names.iter().map(String::as_str)));
        Sheet::of(self.rows)
    }
}
