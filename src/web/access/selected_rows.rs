//! The ticked rows of a table. What a search hides is not acted on unseen.

use indexmap::IndexSet;
use leptos::prelude::*;

use crate::web::ui::Checkbox;

/// A tick goes by the id of its row, so it stays with the person when the rows move.
#[derive(Clone, Copy)]
pub struct SelectedRows {
    shown: Memo<Vec<String>>,
    ticked: RwSignal<IndexSet<String>>,
}

impl SelectedRows {
    pub fn new(shown: impl Fn() -> Vec<String> + Send + Sync + 'static) -> Self {
        Self { shown: Memo::new(move |_| shown()), ticked: RwSignal::default() }
    }

    pub fn has(self, id: &str) -> bool {
        self.ticked.read().contains(id)
    }

    /// How many of the rows that are shown are ticked.
    pub fn count(self) -> usize {
        let ticked = self.ticked.read();
        self.shown.read().iter().filter(|id| ticked.contains(*id)).count()
    }

    pub fn checkbox(self, id: String, label: String, hide_label: bool) -> AnyView {
        let own = id.clone();
        let tick = move |is_on: bool| {
            let mut ticked = self.ticked.write();
            if is_on {
                ticked.insert(own.clone())
            } else {
                ticked.swap_remove(&own)
            };
        };
        view! {
            <Checkbox
                label
                hide_label
                is_checked=Signal::derive(move || self.has(&id))
                on_change=tick
            />
        }
        .into_any()
    }

    /// The tick for all rows, in the corner of their table.
    pub fn corner(self) -> Callback<(), AnyView> {
        let tick = move |is_on: bool| {
            self.ticked.set(self.shown.get().into_iter().filter(|_| is_on).collect())
        };
        let is_checked = Signal::derive(move || self.count() == self.shown.read().len());
        Callback::new(move |()| {
            view! { <Checkbox label="Select all" hide_label=true is_checked on_change=tick /> }
                .into_any()
        })
    }
}
