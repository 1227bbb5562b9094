//! The search box and the filters above a table of records.

use std::sync::Arc;

use leptos::prelude::*;

use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::values::permission::Permission;
use crate::domain::view::history::RecordFilter;
use crate::domain::view::joining::Joining;
use crate::web::ui::{FEW_ROWS, Select, TextField, when};

/// A table of no more rows than this has a search at most.
const FEW_FOR_MENUS: usize = 8;

#[derive(Clone, Copy)]
pub struct RecordSearch {
    pub text: RwSignal<String>,
    /// The filters chosen in the menus. The search text is kept in `text`.
    choices: RwSignal<RecordFilter>,
    pub found: Signal<Vec<Arc<Record>>>,
    total: Signal<usize>,
}

impl RecordSearch {
    pub fn new(records: Signal<Vec<Arc<Record>>>) -> Self {
        let search = Self {
            text: RwSignal::default(),
            choices: RwSignal::default(),
            found: records,
            total: Signal::derive(move || records.read().len()),
        };
        let found =
            Memo::new_with_compare(move |_| search.filter().apply(records.get()), |_, _| true);
        Self { found: found.into(), ..search }
    }

    pub fn filter(self) -> RecordFilter {
        RecordFilter { search: self.text.get(), ..self.choices.get() }
    }

    /// A signal that changes whenever the filter does, to send the table back to its first page.
    pub fn key(self) -> Signal<String> {
        Signal::derive(move || format!("{:?}", self.filter()))
    }

    pub fn clear(self) {
        self.text.set(String::new());
        self.choices.set(RecordFilter::default());
    }
}

#[component]
pub fn RecordFilters(search: RecordSearch) -> AnyView {
    let choices = search.choices;
    let menus = move || {
        view! {
            <Select
                id="outcome"
                label="Outcome"
                options=any_of(&Status::ALL, Status::label)
                chosen=move || choices.read().status
                on_choose=move |status| choices.write().status = status
            />
            <Select
                id="access"
                label="Access"
                options=any_of(&Permission::ALL, Permission::label)
                chosen=move || choices.read().permission
                on_choose=move |permission| choices.write().permission = permission
            />
            <Select
                id="joined"
                label="Joined"
                options=any_of(&Joining::SHOWN, Joining::label)
                chosen=move || choices.read().joining
                on_choose=move |joining| choices.write().joining = joining
            />
        }
    };
    let filters = move || {
        view! {
            <div class="filters">
                <TextField id="search" label="Search" kind="search" value=search.text />
                {when(
                    move || {
                        search.total.get() > FEW_FOR_MENUS
                            || *choices.read() != RecordFilter::default()
                    },
                    menus,
                )}
            </div>
        }
    };
    when(move || search.total.get() > FEW_ROWS || !search.filter().is_empty(), filters)
}

fn any_of<T: Copy>(all: &[T], label: fn(T) -> &'static str) -> Vec<(Option<T>, String)> {
    let each = all.iter().map(|&value| (Some(value), label(value).to_owned()));
    std::iter::once((None, "Any".to_owned())).chain(each).collect()
}
