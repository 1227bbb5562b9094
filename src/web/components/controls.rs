//! Buttons, links and choices.

use leptos::ev::MouseEvent;
use leptos::prelude::*;
use web_sys::{File, HtmlInputElement};

use super::live;
use crate::web::state::Page;

/// The second click of a double click lands on whatever the first one put there, so no button that
/// acts takes it.
pub fn is_double_click(event: &MouseEvent) -> bool {
    event.detail() > 1
}

#[component]
pub fn Button(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] on_press: Callback<()>,
    /// `primary`, `danger` or `quiet`.
    #[prop(optional)]
    look: &'static str,
    /// Completes the label for a screen reader, where a table has many buttons of one name.
    #[prop(optional)]
    about: Option<String>,
    #[prop(optional, into)] id: Option<String>,
) -> AnyView {
    let press = move |event: MouseEvent| {
        if !is_double_click(&event) {
            on_press.run(());
        }
    };
    let full_label = move || about.as_ref().map(|about| format!("{} {about}", label.get()));
    view! { <button type="button" id=id class=format!("button {look}") aria-label=full_label on:click=press>{label}</button> }.into_any()
}

/// Stays focusable while busy, unlike a disabled button.
#[component]
pub fn Submit(
    #[prop(into)] label: Signal<String>,
    #[prop(optional, into)] is_busy: Signal<bool>,
) -> AnyView {
    let press = move |event: MouseEvent| {
        if is_double_click(&event) || is_busy.get_untracked() {
            event.prevent_default();
        }
    };
    view! {
        <button type="submit" class="button primary" aria-disabled=move || is_busy.get().to_string() on:click=press>
            {label}
        </button>
    }
    .into_any()
}

/// Checks on submit, and ignores an Enter that is being held down.
#[component]
pub fn Form(#[prop(into)] on_submit: Callback<()>, children: Children) -> AnyView {
    view! {
        <form
            class="stack"
            novalidate
            on:submit=move |event| {
                event.prevent_default();
                on_submit.run(());
            }
            on:keydown=|event| {
                let is_in_textarea = event_target::<web_sys::Element>(&event).tag_name() == "TEXTAREA";
                if event.repeat() && event.key() == "Enter" && !is_in_textarea {
                    event.prevent_default();
                }
            }
        >
            {children()}
        </form>
    }
    .into_any()
}

pub fn link(page: &Page, label: impl Into<String>) -> AnyView {
    view! { <a href=page.href()>{label.into()}</a> }.into_any()
}

pub fn link_button(page: &Page, label: &'static str) -> AnyView {
    view! { <a class="button" href=page.href()>{label}</a> }.into_any()
}

/// Opens a new tab, since leaving this one would forget the credentials.
pub fn external_link(url: impl Into<String>, label: impl Into<String>) -> AnyView {
    view! { <a href=url.into() target="_blank" rel="noopener noreferrer">{label.into()}</a> }
        .into_any()
}

#[component]
pub fn Checkbox(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] is_checked: Signal<bool>,
    #[prop(into)] on_change: Callback<(bool,)>,
) -> AnyView {
    view! {
        <label class="check">
            <input type="checkbox" prop:checked=is_checked on:change=move |event| on_change.run((event_target_checked(&event),)) />
            <span>{label}</span>
        </label>
    }
    .into_any()
}

/// One card for each `(label, description)`.
#[component]
pub fn RadioCards(
    name: &'static str,
    legend: &'static str,
    options: Vec<(&'static str, &'static str)>,
    #[prop(into)] chosen: Signal<usize>,
    #[prop(into)] on_choose: Callback<(usize,)>,
) -> AnyView {
    let card = move |(index, (label, description))| {
        let (label_id, hint_id) = (format!("{name}-{index}"), format!("{name}-{index}-hint"));
        view! {
            <label class="radio-card">
                <input
                    type="radio"
                    name=name
                    aria-labelledby=label_id.clone()
                    aria-describedby=hint_id.clone()
                    prop:checked=move || chosen.get() == index
                    on:change=move |_| on_choose.run((index,))
                />
                <strong id=label_id>{label}</strong>
                <span id=hint_id class="hint">{description}</span>
            </label>
        }
    };
    view! {
        <fieldset>
            <legend>{legend}</legend>
            <div class="radio-cards">{options.into_iter().enumerate().map(card).collect_view()}</div>
        </fieldset>
    }
    .into_any()
}

#[component]
pub fn Select(
    #[prop(into)] id: String,
    #[prop(into)] label: String,
    #[prop(into)] options: Signal<Vec<String>>,
    #[prop(into)] chosen: Signal<usize>,
    #[prop(into)] on_choose: Callback<(usize,)>,
    #[prop(optional)] hide_label: bool,
) -> AnyView {
    let option = move |(index, label): (usize, String)| {
        view! { <option value=index prop:selected=move || chosen.get() == index>{label}</option> }
    };
    let choose = move |event| on_choose.run((event_target_value(&event).parse().unwrap_or(0),));
    view! {
        <div class="field">
            <label for=id.clone() class=hide_label.then_some("visually-hidden")>{label}</label>
            <select id=id on:change=choose>
                {live(move || options.get().into_iter().enumerate().map(option).collect_view())}
            </select>
        </div>
    }
    .into_any()
}

pub fn labels<'a>(labels: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    labels.into_iter().map(str::to_owned).collect()
}

#[component]
pub fn FileButton(
    label: &'static str,
    accept: &'static str,
    on_file: impl Fn(File) + 'static,
) -> AnyView {
    let choose = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        input.files().and_then(|files| files.get(0)).into_iter().for_each(&on_file);
        // So that choosing the same file again, after correcting it, counts as a change.
        input.set_value("");
    };
    view! {
        <label class="button file">
            {label}
            <input type="file" accept=accept on:change=choose />
        </label>
    }
    .into_any()
}
