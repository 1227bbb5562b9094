//! Buttons, forms and links.

use leptos::ev::MouseEvent;
use leptos::prelude::*;
use web_sys::{File, HtmlInputElement};

use super::reactive::aria;
use crate::domain::values::phrase::number;

#[derive(Clone, Copy, Default)]
pub enum Look {
    #[default]
    Plain,
    Primary,
    Danger,
    Quiet,
    /// A link-like button that takes something away.
    QuietDanger,
    /// The button that confirms a loss.
    PrimaryDanger,
}

impl Look {
    fn class(self) -> &'static str {
        match self {
            Self::Plain => "button",
            Self::Primary => "button primary",
            Self::Danger => "button danger",
            Self::Quiet => "button quiet",
            Self::QuietDanger => "button quiet danger",
            Self::PrimaryDanger => "button primary danger",
        }
    }
}

/// Buttons ignore the second click of a double click, because it lands on whatever the first click
/// put under the pointer.
fn is_double_click(event: &MouseEvent) -> bool {
    event.detail() > 1
}

#[component]
pub fn Button(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] on_press: Callback<()>,
    #[prop(optional)] look: Look,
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
    view! {
        <button type="button" id=id class=look.class() aria-label=full_label on:click=press>
            {label}
        </button>
    }
    .into_any()
}

/// The button that raises `limit`, for a list of `total` things. `None` if they are all shown.
pub fn show_more(limit: RwSignal<usize>, total: usize, things: &str) -> Option<AnyView> {
    const MORE: usize = 100;
    let hidden = total.saturating_sub(limit.get());
    let (label, about) =
        (format!("Show more: {} left", number(hidden)), format!("of the {things}"));
    let button = || view! { <Button label about look=Look::Quiet on_press=move || *limit.write() += MORE /> };
    (hidden > 0).then(|| button().into_any())
}

/// A submit button that stays focusable while busy, unlike a disabled one.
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
        <button
            type="submit"
            class="button primary"
            aria-disabled=aria(move || is_busy.get())
            on:click=press
        >
            {label}
        </button>
    }
    .into_any()
}

/// A form that leaves validation to `on_submit`, and ignores an Enter key that is held down.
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
                let is_in_textarea = event_target::<web_sys::Element>(&event).tag_name()
                    == "TEXTAREA";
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

/// A link that opens a new tab, since leaving this tab would forget the credentials.
pub fn external_link(url: impl Into<String>, label: impl Into<String>) -> AnyView {
    view! {
        <a href=url.into() target="_blank" rel="noopener noreferrer">
            {label.into()}
        </a>
    }
    .into_any()
}

#[component]
pub fn FileButton(
    label: &'static str,
    accept: &'static str,
    on_file: impl Fn(File) + 'static,
    #[prop(optional)] look: Look,
) -> AnyView {
    let choose = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            on_file(file);
        }
        // Clearing the input lets the same file, once corrected, fire `change` again.
        input.set_value("");
    };
    view! {
        <label class=format!(
            "{} file",
            look.class(),
        )>{label} <input type="file" accept=accept on:change=choose /></label>
    }
    .into_any()
}
