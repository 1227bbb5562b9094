//! The proposed changes, each of which the admin can leave out or include.

use leptos::prelude::*;

use super::parts::person_cell;
use crate::domain::access::change::ProposedChange;
use crate::domain::access::selection::Selection;
use crate::domain::values::phrase::number;
use crate::web::ui::{Checkbox, Table, hint, in_range, when};

/// So many changes for one person are quicker to tick one by one than all at once.
const FEW_CHANGES: usize = 6;

#[component]
pub fn Changes(
    changes: Signal<Vec<ProposedChange>>,
    selection: RwSignal<Selection>,
    /// Leaves out the column of people, where a title names the only one.
    is_for_one: bool,
) -> AnyView {
    let total = Signal::derive(move || changes.read().len());
    let left_out = Memo::new(move |_| total.get() - selection.read().chosen(&changes.read()).len());
    let tick = move |changes: &[ProposedChange], is_on: bool| selection.write().set(changes, is_on);
    let cells = move |change: ProposedChange| {
        let ((label, detail), person) = (change.label_and_detail(), person_cell(&change.person));
        let warning = change
            .warning
            .map(|warning| view! { <p class="warning-text">{warning.sentence()}</p> });
        let change = StoredValue::new([change]);
        let is_checked = Signal::derive(move || selection.read().includes(&change.read_value()[0]));
        let on_change = move |is_on: bool| tick(&*change.read_value(), is_on);
        let cells = [
            person,
            view! { <Checkbox label is_checked on_change /> }.into_any(),
            (hint(detail), warning).into_any(),
        ];
        cells.into_iter().skip(usize::from(is_for_one)).collect()
    };
    let rows = Callback::new(move |range| {
        in_range(&changes.read(), range).map(|(_, change)| cells(change.clone())).collect()
    });
    let tick_all = move || {
        let label = Signal::derive(move || match left_out.get() {
            0 => "Make all of these changes".to_owned(),
            left_out => format!("Make all of these changes ({} left out)", number(left_out)),
        });
        view! {
            <Checkbox
                label
                is_checked=Signal::derive(move || left_out.get() == 0)
                on_change=move |is_on: bool| tick(&changes.read_untracked(), is_on)
            />
        }
    };
    const HEADINGS: &[&str] = &["Person", "Access", "Details"];
    view! {
        <Table
            label="Changes"
            headings=&HEADINGS[usize::from(is_for_one)..]
            total
            rows
            empty="Nothing would change."
        />
        {when(move || total.get() > if is_for_one { FEW_CHANGES } else { 1 }, tick_all)}
    }
    .into_any()
}
