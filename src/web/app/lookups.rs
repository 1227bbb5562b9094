//! What the review knows of Bitbucket, as signals. It is kept for as long as the connection.

use std::sync::Arc;

use futures::future::{AbortHandle, abortable};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::session::Session;
use crate::bitbucket::read::reader::AccessReader;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::invite::review::Subjects;

#[derive(Clone, Copy)]
pub struct Lookups {
    pub snapshot: RwSignal<Snapshot>,
    pub errors: RwSignal<Vec<String>>,
    reader: Memo<Option<Arc<AccessReader>>>,
    wanted: StoredValue<Arc<Subjects>>,
    search: RwSignal<Option<AbortHandle>>,
}

impl Lookups {
    pub fn new(session: Session) -> Self {
        let reader = move |_: Option<&_>| {
            let connection = session.connection.get()?;
            Some(Arc::new(AccessReader::new(connection.client.clone())))
        };
        Self {
            snapshot: RwSignal::default(),
            errors: RwSignal::default(),
            reader: Memo::new_with_compare(reader, |_, _| true),
            wanted: StoredValue::default(),
            search: RwSignal::new(None),
        }
    }

    pub fn is_pending(self) -> bool {
        self.search.with(Option::is_some)
    }

    /// Looks up whatever `wanted` needs and is not known yet, replacing any search under way. Returns
    /// false if `wanted` is unchanged, so a search that the admin skipped stays skipped.
    pub fn cover(self, wanted: Subjects) -> bool {
        let is_new = self.wanted.with_value(|before| **before != wanted);
        if is_new {
            self.search_for(Arc::new(wanted));
        }
        is_new
    }

    fn search_for(self, wanted: Arc<Subjects>) {
        self.stop();
        self.wanted.set_value(wanted.clone());
        let Some(reader) = self.reader.get_untracked() else { return };
        let needs = move |known: &Snapshot| wanted.lookups(known);
        if reader.missing(&needs).is_empty() {
            return self.publish();
        }
        let (search, handle) = abortable(async move {
            reader.read(&needs, &|_, _| ()).await;
            self.publish();
            self.search.set(None);
        });
        self.search.set(Some(handle));
        spawn_local(async { search.await.unwrap_or_default() });
    }

    /// Forgets failed and outdated look-ups. Call this as a page opens or the connection changes,
    /// before [`Self::cover`].
    pub fn forget_doubtful(self) {
        if let Some(reader) = self.reader.get_untracked() {
            reader.forget_doubtful();
        }
        self.stop();
        self.wanted.set_value(Arc::default());
        self.publish();
    }

    /// Reads everything anew.
    pub fn refresh(self) {
        let wanted = self.wanted.get_value();
        self.reader.get_untracked().inspect(|reader| reader.forget_everything());
        self.forget_doubtful();
        self.search_for(wanted);
    }

    /// Stops the search, and publishes what is known so far.
    pub fn skip(self) {
        self.stop();
        self.publish();
    }

    fn stop(self) {
        if let Some(search) = self.search.get_untracked() {
            search.abort();
            self.search.set(None);
        }
    }

    /// Updates the signals together, so that no member's access shows as unreadable for a moment.
    fn publish(self) {
        let Some(reader) = self.reader.get_untracked() else { return };
        let snapshot = reader.snapshot();
        let errors = self.wanted.get_value().errors(&snapshot);
        if *self.snapshot.read_untracked() != *snapshot {
            self.snapshot.set(snapshot.clone());
        }
        if *self.errors.read_untracked() != errors {
            self.errors.set(errors);
        }
    }
}
