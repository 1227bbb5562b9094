//! A button that unfolds the actions which a page seldom needs.

use leptos::ev::{FocusEvent, KeyboardEvent};
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::reactive::aria;

/// It closes on Escape, when the focus leaves it, and after a click anywhere, its own actions included.
#[component]
pub fn Menu(
    #[prop(into)] label: Signal<String>,
    /// Words before the label that only a screen reader says.
    #[prop(optional)]
    prefix: &'static str,
    children: Children,
) -> AnyView {
    let (is_open, button) = (RwSignal::new(false), NodeRef::<leptos::html::Button>::new());
    let outside = window_event_listener(leptos::ev::click, move |event| {
        // The click may have been on an action that took the menu off the page.
        let Some(button) = button.try_get_untracked() else { return };
        let is_on_button = event.target() == button.map(Into::into);
        is_open.update(|is_open| *is_open = is_on_button && !*is_open);
    });
    on_cleanup(move || outside.remove());
    let escape = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            is_open.set(false);
            button.get_untracked().inspect(|button| drop(button.focus()));
        }
    };
    let leave = move |event: FocusEvent| {
        let menu = button.try_get_untracked().flatten().and_then(|button| button.parent_node());
        if let (Some(menu), Some(next)) = (menu, event.related_target())
            && !menu.contains(Some(next.unchecked_ref()))
        {
            is_open.set(false);
        }
    };
    view! {
        <div class="menu" on:keydown=escape on:focusout=leave>
            <button
                type="button"
                class="button"
                node_ref=button
                aria-expanded=aria(move || is_open.get())
            >
                <span class="visually-hidden">{prefix}</span>
                {label}
            </button>
            <div class="menu-items" hidden=Signal::derive(move || !is_open.get())>
                {children()}
            </div>
        </div>
    }
    .into_any()
}
