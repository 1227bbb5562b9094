//! A button that unfolds the actions which a page seldom needs.

use leptos::prelude::*;

/// It closes on Escape, and after a click anywhere, its own actions included.
#[component]
pub fn Menu(label: &'static str, children: Children) -> AnyView {
    let is_open = RwSignal::new(false);
    let outside = window_event_listener(leptos::ev::click, move |_| is_open.set(false));
    on_cleanup(move || outside.remove());
    let toggle = move |event: leptos::ev::MouseEvent| {
        event.stop_propagation();
        is_open.update(|is_open| *is_open = !*is_open);
    };
    view! {
        <div
            class="menu"
            on:keydown=move |event| {
                if event.key() == "Escape" {
                    is_open.set(false)
                }
            }
        >
            <button
                type="button"
                class="button"
                aria-expanded=move || is_open.get().to_string()
                on:click=toggle
            >
                {label}
            </button>
            <div class="menu-items" hidden=move || !is_open.get()>
                {children()}
            </div>
        </div>
    }
    .into_any()
}
