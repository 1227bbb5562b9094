//! Who loses what, who is left out, and whom a removal cannot reach.

use std::sync::Arc;

use leptos::prelude::*;

use super::table::fixed_table;
use crate::domain::access::removal::{Choice, Loss, RemovalPreview, Untouched};
use crate::domain::values::phrase::count;
use crate::domain::view::removal::{
    holder_label, loss_note, removal_summary, removal_warnings, why_untouched,
};
use crate::web::components::{Checkbox, Select, Tone, hint, notice, paragraph, slug, text_cell};
use crate::web::widgets::joining::access_settings_link;

#[component]
pub fn Confirmation(preview: Arc<RemovalPreview>, choice: RwSignal<Choice>) -> AnyView {
    let RemovalPreview { losses, reserved, candidates, untouched, .. } = &*preview;
    let warnings =
        removal_warnings(&preview).into_iter().map(|warning| notice(Tone::Warning, warning));
    view! {
        {paragraph(removal_summary(&preview))}
        {warnings.collect_view()}
        {(!losses.is_empty()).then(|| loss_table("Losing access", losses.clone()))}
        {(!reserved.is_empty()).then(|| view! { <Reserved losses=reserved.clone() choice /> })}
        {(!untouched.is_empty()).then(|| view! { <Unchanged rows=untouched.clone() /> })}
        {(!candidates.is_empty())
            .then(|| view! { <Picker candidates=candidates.clone() choice /> })}
    }
    .into_any()
}

fn loss_table(label: &'static str, losses: Vec<Loss>) -> AnyView {
    let total = losses.len();
    let cells = move |position: usize| {
        let loss: &Loss = &losses[position];
        vec![
            (text_cell(loss.address.as_str()), hint(&loss.account.name)).into_any(),
            slug(&loss.repository.to_string()),
            (text_cell(loss.permission.label()), hint(loss_note(loss))).into_any(),
        ]
    };
    fixed_table(label, &["Person", "Repository", "Grant"], total, Box::new(cells))
}

#[component]
fn Reserved(losses: Vec<Loss>, choice: RwSignal<Choice>) -> AnyView {
    view! {
        <h3>"Left out: may have had access without this batch"</h3>
        <Checkbox
            label=format!("Also remove {}", count(losses.len(), "left-out grant"))
            is_checked=Signal::derive(move || choice.read().includes_reserved)
            on_change=move |is_on: bool| choice.write().includes_reserved = is_on
        />
        {loss_table("Left out", losses)}
    }
    .into_any()
}

#[component]
fn Unchanged(rows: Vec<Untouched>) -> AnyView {
    let total = rows.len();
    let cells = move |position: usize| {
        let row: &Untouched = &rows[position];
        vec![
            text_cell(row.record.address.as_str()),
            slug(&row.repository.to_string()),
            (paragraph(why_untouched(row)), access_settings_link(&row.repository)).into_any(),
        ]
    };
    view! {
        <h3>"Not removed"</h3>
        {fixed_table("Not removed", &["Person", "Repository", "Why"], total, Box::new(cells))}
    }
    .into_any()
}

#[component]
fn Picker(candidates: Vec<Loss>, choice: RwSignal<Choice>) -> AnyView {
    let mut options = vec![(None, "Nobody".to_owned())];
    options.extend(candidates.iter().map(|loss| (Some(loss.clone()), holder_label(loss))));
    view! {
        <h3>"Did someone else accept it?"</h3>
        <p>
            "These grants belong to nobody in this browser's history. "
            "Choose one only if you know that it came from this invitation."
        </p>
        <Select
            id="holder"
            label="Remove the grant of"
            options
            chosen=move || choice.read().picked.clone()
            on_choose=move |picked| choice.write().picked = picked
        />
    }
    .into_any()
}
