//! The typed text or the file, with the admin's choices about it, as signals.

use std::sync::Arc;

use leptos::prelude::*;

use crate::domain::invite::draft::Reading;
use crate::domain::list::question::ListQuestion;
use crate::import::{Document, ListError, ListSource, ReadContext, Scan, Settings};

#[derive(Clone, Copy)]
pub struct SourceState {
    source: RwSignal<ListSource>,
    pub scan: Memo<Arc<Scan>>,
    pub settings: Memo<Settings>,
    pub questions: Memo<Vec<ListQuestion>>,
}

impl SourceState {
    pub(super) fn new() -> Self {
        let source = RwSignal::new(ListSource::default());
        let is_other = |old: Option<&Arc<Scan>>, new: Option<&Arc<Scan>>| {
            old.map(Arc::as_ptr) != new.map(Arc::as_ptr)
        };
        Self {
            source,
            scan: Memo::new_with_compare(move |_| source.read().scan().clone(), is_other),
            settings: Memo::new(move |_| source.read().settings().clone()),
            questions: Memo::new(move |_| source.read().questions()),
        }
    }

    pub(super) fn choices(self) -> Settings {
        self.source.read_untracked().choices().clone()
    }

    /// Forgets the document, and takes `chosen` for the next.
    pub(super) fn reset(self, chosen: Settings) {
        self.source.set(ListSource::with_choices(chosen));
    }

    pub(super) fn choose(self, settings: Settings, context: &ReadContext) {
        self.source.write().choose(settings, context);
    }

    pub(super) fn scan_again(self, context: &ReadContext) {
        self.source.write().scan_again(context);
    }

    /// `None` if there is no document. This subscribes the calling view to the list.
    pub fn reading(self) -> Option<Reading> {
        self.source.read().list().cloned().map(|list| list.map_err(|why| why.to_string()))
    }

    pub(super) fn read_text(self, text: &str, context: &ReadContext) -> Reading {
        let document = Document::from_text(text);
        let error = document.as_ref().err().map(ListError::to_string);
        self.source.write().set_document(document.ok(), context);
        untrack(|| self.reading()).unwrap_or_else(|| Err(error.unwrap_or_default()))
    }

    /// A refusal that other settings could fix still keeps the file. Any other changes nothing.
    pub(super) fn read_file(
        self,
        document: Document,
        context: &ReadContext,
    ) -> Result<Reading, ListError> {
        let mut source = self.source.get_untracked();
        source.set_document(Some(document), context);
        let list = match source.list().cloned().unwrap_or(Err(ListError::NoAddresses)) {
            Ok(list) if !list.has_addresses() => return Err(ListError::NoAddresses),
            Err(error) if !error.depends_on_settings() => return Err(error),
            list => list,
        };
        self.source.set(source);
        Ok(list.map_err(|error| error.to_string()))
    }
}
