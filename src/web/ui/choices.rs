//! Controls that choose among values.

use std::sync::Arc;

use leptos::prelude::*;

/// One value to choose, with its type erased so that the markup is compiled only once.
#[derive(Clone)]
struct Choice {
    is_chosen: Arc<dyn Fn() -> bool + Send + Sync>,
    choose: Arc<dyn Fn() + Send + Sync>,
}

/// Returns a function that turns a value into a [`Choice`].
fn choices<T: Clone + PartialEq + Send + Sync + 'static>(
    chosen: Arc<dyn Fn() -> T + Send + Sync>,
    on_choose: Arc<dyn Fn(T) + Send + Sync>,
) -> impl Fn(T) -> Choice {
    move |value| {
        let (chosen, on_choose, own) = (chosen.clone(), on_choose.clone(), value.clone());
        Choice {
            is_chosen: Arc::new(move || chosen() == own),
            choose: Arc::new(move || on_choose(value.clone())),
        }
    }
}

#[component]
pub fn Checkbox(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] is_checked: Signal<bool>,
    #[prop(into)] on_change: Callback<(bool,)>,
    #[prop(optional)] hide_label: bool,
    #[prop(optional, into)] id: Option<String>,
    /// Shows that only some of what the box stands for is ticked.
    #[prop(optional)]
    is_mixed: bool,
) -> AnyView {
    let change = move |event| on_change.run((event_target_checked(&event),));
    view! {
        <label class="check">
            <input
                type="checkbox"
                id=id
                prop:checked=is_checked
                prop:indeterminate=is_mixed
                on:change=change
            />
            <span class=hide_label.then_some("visually-hidden")>{label}</span>
        </label>
    }
    .into_any()
}

/// One card for each value, with its label and description. `name` must be unique on the page.
#[component]
pub fn RadioCards<T: Clone + PartialEq + Send + Sync + 'static>(
    #[prop(into)] name: String,
    #[prop(into)] legend: String,
    options: Vec<(T, &'static str, &'static str)>,
    chosen: impl Fn() -> T + Send + Sync + 'static,
    on_choose: impl Fn(T) + Send + Sync + 'static,
) -> AnyView {
    let choice = choices(Arc::new(chosen), Arc::new(on_choose));
    let cards = options.into_iter().enumerate().map(|(number, (value, label, description))| {
        radio_card(&name, number, label, description, choice(value))
    });
    radio_group(legend, cards.collect())
}

fn radio_group(legend: String, cards: Vec<AnyView>) -> AnyView {
    view! {
        <fieldset>
            <legend>{legend}</legend>
            <div class="radio-cards">{cards}</div>
        </fieldset>
    }
    .into_any()
}

fn radio_card(
    name: &str,
    number: usize,
    label: &'static str,
    description: &'static str,
    Choice { is_chosen, choose }: Choice,
) -> AnyView {
    let (label_id, hint_id) = (format!("{name}-{number}"), format!("{name}-{number}-hint"));
    view! {
        <label class="radio-card">
            <input
                type="radio"
                name=name.to_owned()
                aria-labelledby=label_id.clone()
                aria-describedby=hint_id.clone()
                prop:checked=Signal::derive(move || is_chosen())
                on:change=move |_| choose()
            />
            <strong id=label_id>{label}</strong>
            <span id=hint_id class="hint">
                {description}
            </span>
        </label>
    }
    .into_any()
}

/// A drop-down list. `options` holds each value with its label.
#[component]
pub fn Select<T: Clone + PartialEq + Send + Sync + 'static>(
    #[prop(into)] id: String,
    #[prop(into)] label: String,
    options: Vec<(T, String)>,
    chosen: impl Fn() -> T + Send + Sync + 'static,
    on_choose: impl Fn(T) + Send + Sync + 'static,
    #[prop(optional)] hide_label: bool,
) -> AnyView {
    let choice = choices(Arc::new(chosen), Arc::new(on_choose));
    let options = options.into_iter().map(|(value, label)| (choice(value), label));
    select(id, label, hide_label, options.collect())
}

fn select(id: String, label: String, hide_label: bool, options: Vec<(Choice, String)>) -> AnyView {
    let option = |(Choice { is_chosen, .. }, label): (Choice, String)| {
        view! { <option prop:selected=Signal::derive(move || is_chosen())>{label}</option> }
            .into_any()
    };
    let markup: Vec<_> = options.iter().cloned().map(option).collect();
    let change = move |event| {
        let position = event_target::<web_sys::HtmlSelectElement>(&event).selected_index();
        if let Some((choice, _)) = options.get(position as usize) {
            (choice.choose)();
        }
    };
    view! {
        <div class="field">
            <label for=id.clone() class=hide_label.then_some("visually-hidden")>
                {label}
            </label>
            <select id=id on:change=change>
                {markup}
            </select>
        </div>
    }
    .into_any()
}
