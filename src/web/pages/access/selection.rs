//! The ticked rows of a table. What a search hides is not acted on unseen.

use std::collections::HashSet;

use leptos::prelude::*;

use crate::domain::view::directory::DirectoryEntry;
use crate::web::ui::{Checkbox, when};

#[derive(Clone, Copy)]
pub struct Selection {
    shown: Memo<Vec<DirectoryEntry>>,
    ticked: RwSignal<HashSet<DirectoryEntry>>,
}

impl Selection {
    pub fn new(shown: impl Fn() -> Vec<DirectoryEntry> + Send + Sync + 'static) -> Self {
        Self { shown: Memo::new(move |_| shown()), ticked: RwSignal::default() }
    }

    pub fn has(self, entry: &DirectoryEntry) -> bool {
        self.ticked.read().contains(entry)
    }

    /// How many of the rows that are shown are ticked.
    pub fn count(self) -> usize {
        let ticked = self.ticked.read();
        self.shown.read().iter().filter(|entry| ticked.contains(entry)).count()
    }

    pub fn checkbox(self, entry: DirectoryEntry, label: String) -> AnyView {
        let own = entry.clone();
        let tick = move |is_on: bool| {
            let mut ticked = self.ticked.write();
            if is_on {
                ticked.insert(own.clone())
            } else {
                ticked.remove(&own)
            };
        };
        view! { <Checkbox label is_checked=Signal::derive(move || self.has(&entry)) on_change=tick /> }.into_any()
    }

    pub fn checkbox_for_all(self, label: &'static str) -> AnyView {
        let tick = move |is_on: bool| {
            self.ticked.set(self.shown.get().into_iter().filter(|_| is_on).collect())
        };
        let is_checked = Signal::derive(move || self.count() == self.shown.read().len());
        when(
            move || self.shown.read().len() > 1,
            move || view! { <Checkbox label is_checked on_change=tick /> },
        )
    }
}
