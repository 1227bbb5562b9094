//! The proposed changes, each of which the admin can leave out or include.

use leptos::prelude::*;

use super::report::person_cell;
use crate::domain::access::proposal::ProposedChange;
use crate::domain::access::ticks::Ticks;
use crate::domain::values::phrase::number;
use crate::domain::view::proposal::{caution_sentence, change_sentence};
use crate::web::ui::{Checkbox, Table, hint, in_range, slug, when};

#[component]
pub fn Changes(
    label: &'static str,
    changes: Signal<Vec<ProposedChange>>,
    ticks: Signal<Ticks>,
    on_change: Callback<Ticks>,
) -> AnyView {
    let total = Signal::derive(move || changes.read().len());
    let left_out = Memo::new(move |_| {
        let ticks = ticks.read();
        changes.read().iter().filter(|change| !ticks.includes(change)).count()
    });
    let tick = move |changes: &[ProposedChange], is_included: bool| {
        let mut next = ticks.get_untracked();
        next.set(changes, is_included);
        on_change.run(next);
    };
    let cells = move |change: ProposedChange| {
        let (person, target) = (person_cell(&change.person), slug(&change.step.target().label()));
        let (label, caution) =
            (change_sentence(&change.step), change.caution.map(caution_sentence));
        let change = StoredValue::new([change]);
        let is_checked = Signal::derive(move || ticks.read().includes(&change.read_value()[0]));
        let on_change = move |is_on: bool| tick(&*change.read_value(), is_on);
        let choice = view! { <Checkbox label is_checked on_change /> };
        vec![person, target, (choice, caution.map(hint)).into_any()]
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
    view! {
        <Table
            label
            headings=&["Person", "Where", "Change"]
            total
            rows
            empty="Nothing would change."
        />
        {when(move || total.get() > 1, tick_all)}
    }
    .into_any()
}
