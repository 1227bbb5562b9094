//! What the review knows of Bitbucket, as signals. It is kept for as long as the connection.

use std::sync::Arc;

use futures::future::{AbortHandle, abortable};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::session::Session;
use crate::bitbucket::read::facts::{FactFinder, Wanted};
use crate::domain::invite::review::Facts;

#[derive(Clone, Copy)]
pub struct Lookups {
    pub facts: RwSignal<Facts>,
    pub problems: RwSignal<Vec<String>>,
    finder: Memo<Option<Arc<FactFinder>>>,
    wanted: StoredValue<Arc<[Wanted]>>,
    search: RwSignal<Option<AbortHandle>>,
}

impl Lookups {
    pub fn new(session: Session) -> Self {
        let finder = move |_: Option<&_>| {
            let connection = session.connection.get()?;
            Some(Arc::new(FactFinder::new(connection.client.clone())))
        };
        Self {
            facts: RwSignal::default(),
            problems: RwSignal::default(),
            finder: Memo::new_with_compare(finder, |_, _| true),
            wanted: StoredValue::new(Arc::new([])),
            search: RwSignal::new(None),
        }
    }

    pub fn is_pending(self) -> bool {
        self.search.with(Option::is_some)
    }

    /// Asks after whatever `wanted` needs and is not known yet, in place of any search under way.
    /// Does nothing if `wanted` is as it was, so a search that the admin skipped stays skipped.
    pub fn cover(self, wanted: &[Wanted]) {
        if self.wanted.with_value(|before| **before != *wanted) {
            self.search_for(wanted.into());
        }
    }

    fn search_for(self, wanted: Arc<[Wanted]>) {
        self.stop();
        self.wanted.set_value(wanted.clone());
        let Some(finder) = self.finder.get_untracked() else { return };
        if finder.has_covered(&wanted) {
            return self.publish();
        }
        let (search, handle) = abortable(async move {
            finder.find(&wanted).await;
            self.publish();
            self.search.set(None);
        });
        self.search.set(Some(handle));
        spawn_local(async { search.await.unwrap_or_default() });
    }

    /// Call it as a review opens, before [`Self::cover`].
    pub fn forget_doubtful(self) {
        if let Some(finder) = self.finder.get_untracked() {
            finder.forget_doubtful();
        }
        self.stop();
        self.wanted.set_value(Arc::new([]));
        self.publish();
    }

    /// Asks again after whatever failed, was missing or may have changed.
    pub fn refresh(self) {
        let wanted = self.wanted.get_value();
        self.forget_doubtful();
        self.search_for(wanted);
    }

    /// Gives up waiting, and goes by what is known so far.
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

    /// All at once, so that no member is shown for a moment as one whose access is unreadable.
    fn publish(self) {
        let Some(finder) = self.finder.get_untracked() else { return };
        let (facts, problems) = (finder.facts(), finder.problems(&self.wanted.get_value()));
        if *self.facts.read_untracked() != facts {
            self.facts.set(facts);
        }
        if *self.problems.read_untracked() != problems {
            self.problems.set(problems);
        }
    }
}
