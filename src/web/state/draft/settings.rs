//! The column that the admin chose in a table.

use serde::{Deserialize, Serialize};

use crate::domain::entry::List;
use crate::import::{Document, Refusal};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// Its label.
    pub column: Option<String>,
}

impl Settings {
    pub fn read(&self, document: &Document) -> Result<List, Refusal> {
        let chosen = document
            .columns()
            .into_iter()
            .find(|column| Some(&column.label) == self.column.as_ref());
        let list = document.read(chosen.as_ref())?;
        Ok(List { entries: list.entries, notes: list.notes, ..List::default() })
    }
}
