//! What the parts of one table share.

use leptos::prelude::*;

use crate::import::Settings;
use crate::import::preview::{Preview, PreviewColumn};
use crate::web::app::DraftState;

#[derive(Clone, Copy)]
pub struct TableState {
    pub draft: DraftState,
    /// Whether this is the file's table, and not that of the typed list.
    pub is_file: bool,
    pub preview: Memo<Preview>,
}

impl TableState {
    /// The id of one of this table's controls.
    pub fn id(self, name: &str) -> String {
        format!("{}-{name}", if self.is_file { "file" } else { "typed" })
    }

    pub fn change(self, edit: impl FnOnce(Settings) -> Settings) {
        self.draft.change_settings(self.is_file, edit);
    }

    /// Applies `read` to the column at `index`, or returns `None` if there is no such column.
    pub fn column<T>(self, index: usize, read: impl FnOnce(&PreviewColumn) -> T) -> Option<T> {
        self.preview.read().columns.iter().find(|column| column.index == index).map(read)
    }
}
