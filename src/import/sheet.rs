//! Rows of cells, from a workbook or from delimited text.

use serde::{Deserialize, Serialize};

use crate::domain::address::visible;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Sheet {
    pub name: String,
    pub hidden: bool,
    pub rows: Vec<Row>,
}

/// Keeps only the cells that have text, so that a far-flung cell costs no more than a near one.
#[derive(Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Row {
    pub line: u32,
    /// Each with its column, from left to right.
    pub cells: Vec<(usize, String)>,
}

impl Row {
    pub fn new<'a>(line: u32, cells: impl Iterator<Item = &'a str>) -> Self {
        let mut row = Self { line, cells: Vec::new() };
        cells.enumerate().for_each(|(column, text)| row.push(column, text));
        row
    }

    pub fn push(&mut self, column: usize, text: &str) {
        let text = visible(text);
        if !text.is_empty() {
            self.cells.push((column, text));
        }
    }

    pub fn get(&self, column: usize) -> &str {
        let found = self.cells.binary_search_by_key(&column, |(at, _)| *at);
        found.map_or("", |index| &self.cells[index].1)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|(_, text)| text.as_str())
    }

    pub fn width(&self) -> usize {
        self.cells.last().map_or(0, |(column, _)| column + 1)
    }

    pub fn has_at(&self) -> bool {
        self.texts().any(|text| text.contains('@'))
    }

    /// Empty rows and rules such as `|---|---|` say nothing.
    pub fn says_something(&self) -> bool {
        self.texts().any(|text| text.contains(char::is_alphanumeric))
    }
}

/// A column's name in a spreadsheet: A, B, … Z, AA.
pub fn column_letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    match index / 26 {
        0 => last.to_string(),
        before => format!("{}{last}", column_letters(before - 1)),
    }
}
