//! The proposed changes, each of which the admin can leave out or include.

use std::collections::HashMap;
use std::sync::Arc;

use leptos::prelude::*;

use super::report::person_cell;
use crate::domain::access::account::Someone;
use crate::domain::access::proposal::{Proposal, ProposedChange};
use crate::domain::history::record::Task;
use crate::domain::history::step::StepKind;
use crate::domain::values::phrase::number;
use crate::domain::values::target::Target;
use crate::domain::view::proposal::{caution_sentence, change_sentence};
use crate::web::components::{Checkbox, Table, hint, in_range, slug};

#[derive(Clone, Copy)]
pub struct ChangeChoice {
    proposal: Memo<Option<Arc<Proposal>>>,
    /// The admin's own ticks. They outlive a new reading, since they go by the change itself.
    ticks: RwSignal<HashMap<(Someone, Target, StepKind), bool>>,
}

impl ChangeChoice {
    pub fn new(proposal: Memo<Option<Arc<Proposal>>>) -> Self {
        Self { proposal, ticks: RwSignal::default() }
    }

    pub fn chosen(self) -> Vec<Task> {
        let Some(proposal) = self.proposal.get() else { return Vec::new() };
        let chosen = proposal.changes.iter().filter(|change| self.includes(change));
        chosen.map(|change| change.person.task(change.step.clone())).collect()
    }

    fn includes(self, change: &ProposedChange) -> bool {
        self.ticks.read().get(&key(change)).copied().unwrap_or(change.caution.is_none())
    }

    fn tick(self, changes: &[ProposedChange], is_included: bool) {
        self.ticks.write().extend(changes.iter().map(|change| (key(change), is_included)));
    }
}

fn key(change: &ProposedChange) -> (Someone, Target, StepKind) {
    (change.person.clone(), change.step.target(), change.step.kind())
}

#[component]
pub fn Changes(choice: ChangeChoice) -> AnyView {
    let proposal = choice.proposal.get_untracked().unwrap_or_default();
    let total = proposal.changes.len();
    let left_out = Memo::new(move |_| total.saturating_sub(choice.chosen().len()));
    let all = proposal.clone();
    let rows = Callback::new(move |range| {
        in_range(&proposal.changes, range)
            .map(|(_, change)| cells(choice, change.clone()))
            .collect()
    });
    let tick_all = (total > 1).then(|| {
        let label = Signal::derive(move || match left_out.get() {
            0 => "Include all".to_owned(),
            left_out => format!("Include all ({} left out)", number(left_out)),
        });
        view! {
            <Checkbox
                label
                is_checked=Signal::derive(move || left_out.get() == 0)
                on_change=move |is_on: bool| choice.tick(&all.changes, is_on)
            />
        }
    });
    view! {
        <Table
            label="Changes"
            headings=&["Person", "Where", "Change"]
            total
            rows
            empty="Nothing would change."
        />
        {tick_all}
    }
    .into_any()
}

fn cells(choice: ChangeChoice, change: ProposedChange) -> Vec<AnyView> {
    let (person, target) = (person_cell(&change.person), slug(&change.step.target().label()));
    let (label, caution) = (change_sentence(&change.step), change.caution.map(caution_sentence));
    let change = StoredValue::new([change]);
    let is_checked = Signal::derive(move || choice.includes(&change.read_value()[0]));
    let tick = move |is_on: bool| choice.tick(&*change.read_value(), is_on);
    vec![
        person,
        target,
        (view! { <Checkbox label is_checked on_change=tick /> }, caution.map(hint)).into_any(),
    ]
}
