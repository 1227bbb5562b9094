//! Rows of cells, from a workbook or from text.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::error::ENTRY_LIMIT;
use super::language::remarks::shortened;
use super::letters::plain;
use crate::domain::list::cells::Cells;
use crate::domain::values::address::visible;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    pub hidden_columns: Vec<Range<usize>>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Row {
    pub line: u32,
    pub cells: Cells,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub marks: Vec<Mark>,
}

/// What a workbook shows of a row besides its text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mark {
    Hidden,
    StruckOut {
        column: usize,
    },
    /// The cell shows one address and links to this other one.
    Link {
        column: usize,
        address: String,
    },
}

impl Sheet {
    pub fn of(rows: Vec<Row>) -> Self {
        Self { rows, ..Self::default() }
    }

    pub fn is_too_long(&self) -> bool {
        self.rows.len() > ENTRY_LIMIT + 1
    }

    pub fn hides(&self, column: usize) -> bool {
        self.hidden_columns.iter().any(|range| range.contains(&column))
    }
}

impl Row {
    pub fn new<'a>(line: u32, texts: impl Iterator<Item = &'a str>) -> Self {
        Self::sparse(line, texts.enumerate())
    }

    /// The columns must be in ascending order.
    pub fn sparse<'a>(line: u32, texts: impl Iterator<Item = (usize, &'a str)>) -> Self {
        let cells = texts.map(|(column, text)| (column, tidied(text)));
        Self {
            line,
            cells: cells.filter(|(_, text)| !text.is_empty()).collect(),
            marks: Vec::new(),
        }
    }

    pub fn get(&self, column: usize) -> &str {
        self.cells.get(column)
    }

    pub fn has_at(&self) -> bool {
        self.cells.texts().any(|text| text.contains('@'))
    }

    /// Whether the row has a letter or digit. Empty rows and rules such as `|---|---|` have none.
    pub fn says_something(&self) -> bool {
        self.cells.texts().any(|text| text.contains(char::is_alphanumeric))
    }
}

fn tidied(cell: &str) -> String {
    let text = visible(cell);
    if !text.is_ascii() && text.contains(['@', '＠']) { plain(&text) } else { text }
}

/// Its heading, or else "Column C".
pub fn column_label(index: usize, heading: &str) -> String {
    if heading.is_empty() {
        format!("Column {}", column_letters(index))
    } else {
        shortened(heading)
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
