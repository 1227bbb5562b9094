//! The cells of one row of a table.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// Keeps only the cells that have text, each with its column, from left to right, so empty columns
/// cost nothing. Clones share the text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cells(Arc<[(usize, String)]>);

impl Cells {
    /// Returns an empty string if the row has no text in `column`.
    pub fn get(&self, column: usize) -> &str {
        let found = self.0.binary_search_by_key(&column, |(column, _)| *column);
        found.map_or("", |index| &self.0[index].1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &str)> {
        self.0.iter().map(|(column, text)| (*column, text.as_str()))
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(_, text)| text.as_str())
    }

    /// How many cells have text.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// How many columns there are up to the last cell with text.
    pub fn width(&self) -> usize {
        self.0.last().map_or(0, |(column, _)| column + 1)
    }
}

/// The columns must be in ascending order.
impl From<Vec<(usize, String)>> for Cells {
    fn from(cells: Vec<(usize, String)>) -> Self {
        Self(cells.into())
    }
}
