//! The cells of one row of a table.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// Keeps only the cells that have text, so empty columns cost nothing. Clones share the text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<(usize, String)>", into = "Vec<(usize, String)>")]
pub struct Cells(Arc<Joined>);

/// A file can have millions of cells, so they do not get a string each.
#[derive(Debug, Default, PartialEq, Eq)]
struct Joined {
    text: String,
    /// Each cell's column, and where its text ends, from left to right.
    ends: Vec<(u32, u32)>,
}

impl Cells {
    /// Returns an empty string if the row has no text in `column`.
    pub fn get(&self, column: usize) -> &str {
        let found = self.0.ends.binary_search_by_key(&column, |(column, _)| *column as usize);
        found.map_or("", |nth| self.cell(nth).1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &str)> {
        (0..self.count()).map(|nth| self.cell(nth))
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|(_, text)| text)
    }

    /// How many cells have text.
    pub fn count(&self) -> usize {
        self.0.ends.len()
    }

    /// How many columns there are up to the last cell with text.
    pub fn width(&self) -> usize {
        self.0.ends.last().map_or(0, |(column, _)| *column as usize + 1)
    }

    fn cell(&self, nth: usize) -> (usize, &str) {
        let Joined { text, ends } = &*self.0;
        let start = nth.checked_sub(1).map_or(0, |before| ends[before].1);
        (ends[nth].0 as usize, &text[start as usize..ends[nth].1 as usize])
    }
}

/// The columns must be in ascending order.
impl FromIterator<(usize, String)> for Cells {
    fn from_iter<Found: IntoIterator<Item = (usize, String)>>(cells: Found) -> Self {
        let mut joined = Joined::default();
        for (column, text) in cells {
            joined.text.push_str(&text);
            joined.ends.push((column as u32, joined.text.len() as u32));
        }
        Self(Arc::new(joined))
    }
}

impl From<Vec<(usize, String)>> for Cells {
    fn from(cells: Vec<(usize, String)>) -> Self {
        Self::from_iter(cells)
    }
}

impl From<Cells> for Vec<(usize, String)> {
    fn from(cells: Cells) -> Self {
        cells.iter().map(|(column, text)| (column, text.to_owned())).collect()
    }
}
