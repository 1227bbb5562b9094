//! The typed text or the file as a document, with how the admin wants it read.

use std::sync::Arc;

use leptos::prelude::*;

use crate::domain::invite::draft::Reading;
use crate::domain::list::entry::List;
use crate::import::{Document, Refusal, Settings};

#[derive(Clone, Copy, Default)]
pub struct SourceState {
    pub document: RwSignal<Option<Arc<Document>>>,
    pub settings: RwSignal<Settings>,
    /// The admin's last settings, with the document that they were made for.
    chosen: StoredValue<Option<(Arc<Document>, Settings)>>,
}

impl SourceState {
    /// Reads the document with the admin's new settings. Returns `None` if there is no document.
    pub(super) fn choose(self, settings: Settings) -> Option<Reading> {
        let document = self.document.get_untracked()?;
        let list = document.read(&settings);
        self.chosen.set_value(Some((document, settings.clone())));
        self.settings.set(settings);
        Some(reading(list))
    }

    /// The admin's settings apply whenever the text has the columns that they were made for, so a
    /// filter outlives a heading that is mistyped for a moment.
    pub(super) fn read_text(self, text: &str) -> Reading {
        let document = Document::from_text(text).map(Arc::new);
        self.document.set(document.clone().ok());
        let document = document.map_err(|refusal| refusal.to_string())?;
        let chosen =
            self.chosen.get_value().filter(|(made_for, _)| document.has_same_columns(made_for));
        let settings = chosen.map(|(_, settings)| settings).unwrap_or_default();
        let list = document.read(&settings);
        self.settings.set(settings);
        reading(list)
    }

    /// Reads a file, with the `restored` settings after a reload. A refusal that other settings
    /// could fix still keeps the file; any other refusal leaves the state unchanged.
    pub(super) fn read_file(
        self,
        document: Document,
        restored: Option<Settings>,
    ) -> Result<Reading, Refusal> {
        let is_new = restored.is_none();
        let settings = restored.unwrap_or_default();
        let list = match document.read(&settings) {
            Ok(list) if is_new && !list.has_addresses() => return Err(Refusal::NoAddresses),
            Err(refusal) if !refusal.depends_on_settings() => return Err(refusal),
            list => list,
        };
        self.settings.set(settings);
        self.document.set(Some(Arc::new(document)));
        Ok(reading(list))
    }

    pub(super) fn clear(self) {
        self.chosen.set_value(None);
        self.document.set(None);
        self.settings.set(Settings::default());
    }
}

fn reading(list: Result<List, Refusal>) -> Reading {
    list.map(Arc::new).map_err(|refusal| refusal.to_string())
}
