//! Checkboxes that choose which rows are read, by the values of a column that has only a few.

use leptos::prelude::*;

use super::state::TableState;
use crate::domain::values::phrase::number;
use crate::import::preview::{PreviewColumn, Value};
use crate::web::ui::{Button, Checkbox, Look, Select, hint, live};

/// A column with more values than this also gets All and None buttons.
const HANDFUL: usize = 4;

/// A column shows its filter while it is chosen, or filtering.
#[component]
pub fn Filters(table: TableState) -> AnyView {
    let chosen = RwSignal::new(None::<usize>);
    let offered = Memo::new(move |_| {
        let preview = table.preview.read();
        let columns = preview.columns.iter().filter(|column| !column.values.is_empty());
        columns.map(|column| (Some(column.index), column.label.clone())).collect::<Vec<_>>()
    });
    let shown = Memo::new(move |_| {
        let (preview, settings) = (table.preview.read(), table.settings.read());
        let is_shown = |column: &&PreviewColumn| {
            let is_wanted =
                chosen.get() == Some(column.index) || settings.filter(column.index).is_some();
            !column.values.is_empty() && is_wanted
        };
        preview.columns.iter().filter(is_shown).map(without_ticks).collect::<Vec<_>>()
    });
    let filters =
        move || shown.get().into_iter().map(|column| filter(table, column)).collect_view();
    let choice = move || {
        let options = [vec![(None, "Choose a column".to_owned())], offered.get()].concat();
        (options.len() > 1).then(|| {
            view! {
                <Select
                    id=format!("{}-filter", table.id)
                    label="Filter the rows by"
                    options
                    chosen=move || chosen.get()
                    on_choose=move |column| chosen.set(column)
                />
            }
        })
    };
    vec![live(choice), live(filters)].into_any()
}

/// Clears the ticks, so that ticking a value does not redraw the filter and lose the focus.
fn without_ticks(column: &PreviewColumn) -> PreviewColumn {
    let mut column = column.clone();
    column.values.iter_mut().for_each(|value| value.is_kept = false);
    column
}

fn filter(table: TableState, column: PreviewColumn) -> AnyView {
    let PreviewColumn { index, label, values, .. } = column;
    let set_all = move |text: &'static str, kept: Vec<String>| {
        let press = move || table.change(|settings| settings.with_filter(index, kept.clone()));
        view! { <Button label=text look=Look::Quiet on_press=press /> }
    };
    let all = values.iter().map(|value| value.text.clone()).collect();
    let shortcuts =
        (values.len() > HANDFUL).then(|| vec![set_all("All", all), set_all("None", Vec::new())]);

    view! {
        <fieldset class="row-filter">
            <legend>{label}</legend>
            {hint("Only the ticked rows are invited.")}
            <div class="actions">
                {values.into_iter().map(|value| tick(table, index, value)).collect_view()}
                {shortcuts}
            </div>
        </fieldset>
    }
    .into_any()
}

fn tick(table: TableState, index: usize, Value { text, rows, .. }: Value) -> AnyView {
    let label = format!("{} ({})", if text.is_empty() { "Empty" } else { &text }, number(rows));
    let text = StoredValue::new(text);
    let is_checked = Signal::derive(move || {
        table.column(index, |column| column.keeps(&text.read_value())) == Some(true)
    });
    let change = move |is_kept: bool| {
        if let Some(kept) =
            table.column(index, |column| column.kept_with(&text.read_value(), is_kept))
        {
            table.change(|settings| settings.with_filter(index, kept));
        }
    };
    view! { <Checkbox label is_checked on_change=change /> }.into_any()
}
