//! The typed text or the file, with the admin's choices about it, as signals.

use std::sync::Arc;

use leptos::prelude::*;

use crate::domain::invite::draft::Reading;
use crate::domain::list::entry::List;
use crate::import::{Document, ListSource, Refusal, Settings, Surroundings};

#[derive(Clone, Copy)]
pub struct SourceState {
    source: RwSignal<ListSource>,
    pub document: Memo<Option<Arc<Document>>>,
    pub settings: Memo<Settings>,
}

impl SourceState {
    pub(super) fn new() -> Self {
        let source = RwSignal::new(ListSource::default());
        let is_other = |old: Option<&Option<Arc<Document>>>,
                        new: Option<&Option<Arc<Document>>>| {
            let address = |document: Option<&Option<_>>| document?.as_ref().map(Arc::as_ptr);
            address(old) != address(new)
        };
        Self {
            source,
            document: Memo::new_with_compare(move |_| source.read().document().cloned(), is_other),
            settings: Memo::new(move |_| source.read().settings().clone()),
        }
    }

    pub(super) fn choices(self) -> Settings {
        self.source.read_untracked().choices().clone()
    }

    /// Forgets the document, and takes `chosen` for the next.
    pub(super) fn reset(self, chosen: Settings) {
        self.source.set(ListSource::with_choices(chosen));
    }

    pub(super) fn choose(self, settings: Settings, around: &Surroundings) {
        self.source.write().choose(settings, around);
    }

    /// `None` if there is no document.
    pub(super) fn read(self, around: &Surroundings) -> Option<Reading> {
        self.source.read_untracked().read(around).map(reading)
    }

    pub(super) fn read_text(self, text: &str, around: &Surroundings) -> Reading {
        let document = Document::from_text(text);
        let refusal = document.as_ref().err().map(Refusal::to_string);
        self.source.write().set_document(document.ok(), around);
        self.read(around).unwrap_or_else(|| Err(refusal.unwrap_or_default()))
    }

    /// A refusal that other settings could fix still keeps the file. Any other changes nothing.
    pub(super) fn read_file(
        self,
        document: Document,
        around: &Surroundings,
    ) -> Result<Reading, Refusal> {
        let mut source = self.source.get_untracked();
        source.set_document(Some(document), around);
        let list = match source.read(around).unwrap_or(Err(Refusal::NoAddresses)) {
            Ok(list) if !list.has_addresses() => return Err(Refusal::NoAddresses),
            Err(refusal) if !refusal.depends_on_settings() => return Err(refusal),
            list => list,
        };
        self.source.set(source);
        Ok(reading(list))
    }
}

fn reading(list: Result<List, Refusal>) -> Reading {
    list.map(Arc::new).map_err(|refusal| refusal.to_string())
}
