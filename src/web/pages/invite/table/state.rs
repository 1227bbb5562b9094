//! What the parts of one table share.

use leptos::prelude::*;

use crate::import::Settings;
use crate::import::preview::{Preview, PreviewColumn};

#[derive(Clone, Copy)]
pub struct TableState {
    /// Unique on the page. The ids of its controls begin with it.
    pub id: &'static str,
    pub preview: Memo<Preview>,
    pub settings: Signal<Settings>,
    pub on_change: Callback<Settings>,
}

impl TableState {
    pub fn change(self, edit: impl FnOnce(Settings) -> Settings) {
        self.on_change.run(edit(self.settings.get_untracked()));
    }

    /// Something about the column at `index`, while the table has one there.
    pub fn column<T>(self, index: usize, read: impl FnOnce(&PreviewColumn) -> T) -> Option<T> {
        self.preview.read().columns.iter().find(|column| column.index == index).map(read)
    }
}
