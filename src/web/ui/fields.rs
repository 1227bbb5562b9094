//! Text fields, and the summary of what is wrong with them.

use leptos::prelude::*;

use super::feedback::{Notice, Tone};
use super::reactive::{aria, live, when};
use crate::web::browser::focus;

const SUMMARY: &str = "problems";

/// A form's validation errors: each message with the id of the element that it is about.
#[derive(Clone, Copy, Default)]
pub struct FormErrors(RwSignal<Vec<(&'static str, String)>>);

impl FormErrors {
    /// Shows `found` and moves the focus to the summary. Returns true if `found` is empty.
    pub fn report(self, found: Vec<(&'static str, String)>) -> bool {
        let is_clear = found.is_empty();
        if self.0.try_set(found).is_none() && !is_clear {
            focus::on(SUMMARY);
        }
        is_clear
    }

    pub fn about(self, id: &str) -> Option<String> {
        self.0.with(|all| {
            all.iter().find(|(about, _)| *about == id).map(|(_, message)| message.clone())
        })
    }
}

#[component]
pub fn ErrorSummary(errors: FormErrors) -> AnyView {
    let item = |(id, message): (&'static str, String)| {
        // Following the link would leave the page, since the URL's hash also names the page.
        let go = move |event: leptos::ev::MouseEvent| {
            event.prevent_default();
            focus::now_on(id);
        };
        view! {
            <li>
                <a href=format!("#{id}") on:click=go>
                    {message}
                </a>
            </li>
        }
    };
    when(
        move || !errors.0.with(Vec::is_empty),
        move || {
            view! {
                <Notice tone=Tone::Danger title="There is a problem" id=SUMMARY>
                    <ul>{live(move || errors.0.get().into_iter().map(item).collect_view())}</ul>
                </Notice>
            }
        },
    )
}

/// The label, error and hint around a control whose `aria-describedby` is [`described_by`].
#[component]
pub fn Field(
    id: &'static str,
    label: &'static str,
    #[prop(optional)] hint: &'static str,
    errors: FormErrors,
    /// A control that stands at the end of the label's line.
    #[prop(optional)]
    action: Option<AnyView>,
    children: Children,
) -> AnyView {
    view! {
        <div class="field">
            <div class="row">
                <label for=id>{label}</label>
                {action}
            </div>
            <p class="error" id=format!("{id}-error")>
                {live(move || errors.about(id))}
            </p>
            {children()}
            <p class="hint" id=format!("{id}-hint")>
                {hint}
            </p>
        </div>
    }
    .into_any()
}

pub fn described_by(id: &str) -> String {
    format!("{id}-error {id}-hint")
}

#[component]
pub fn TextField(
    id: &'static str,
    label: &'static str,
    value: RwSignal<String>,
    #[prop(optional)] hint: &'static str,
    #[prop(default = "text")] kind: &'static str,
    #[prop(optional)] errors: FormErrors,
) -> AnyView {
    view! {
        <Field id label hint errors>
            <input
                id=id
                type=kind
                autocomplete="off"
                autocapitalize="none"
                spellcheck="false"
                aria-describedby=described_by(id)
                aria-invalid=aria(move || errors.about(id).is_some())
                prop:value=value
                on:input=move |event| value.set(event_target_value(&event))
            />
        </Field>
    }
    .into_any()
}

#[component]
pub fn TextArea(
    id: &'static str,
    label: &'static str,
    hint: &'static str,
    value: RwSignal<String>,
    errors: FormErrors,
) -> AnyView {
    view! {
        <Field id label hint errors>
            <textarea
                id=id
                rows="5"
                autocapitalize="none"
                spellcheck="false"
                aria-describedby=described_by(id)
                aria-invalid=aria(move || errors.about(id).is_some())
                prop:value=value
                on:input=move |event| value.set(event_target_value(&event))
            ></textarea>
        </Field>
    }
    .into_any()
}

/// A search box whose label stands inside it.
#[component]
pub fn SearchField(label: &'static str, value: RwSignal<String>) -> AnyView {
    view! {
        <div class="field">
            <input
                type="search"
                aria-label="Search"
                placeholder=label
                autocomplete="off"
                autocapitalize="none"
                spellcheck="false"
                prop:value=value
                on:input=move |event| value.set(event_target_value(&event))
            />
        </div>
    }
    .into_any()
}
