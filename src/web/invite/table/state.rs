//! What the parts of one table share.

use leptos::prelude::*;

use crate::import::Settings;
use crate::import::preview::{Preview, PreviewColumn};

#[derive(Clone, Copy)]
pub struct TableState {
    /// The prefix of the ids of this table's controls. It is unique on the page.
    pub id: &'static str,
    pub preview: Memo<Preview>,
    pub settings: Signal<Settings>,
    pub on_change: Callback<Settings>,
}

impl TableState {
    pub fn change(self, edit: impl FnOnce(Settings) -> Settings) {
        self.on_change.run(edit(self.settings.get_untracked()));
    }

    /// Applies `read` to the column at `index`, or returns `None` if there is no such column.
    pub fn column<T>(self, index: usize, read: impl FnOnce(&PreviewColumn) -> T) -> Option<T> {
        self.preview.read().columns.iter().find(|column| column.index == index).map(read)
    }
}
