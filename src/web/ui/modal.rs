//! A wide `<dialog>` that is open for as long as it is drawn.

use leptos::prelude::*;

use super::reactive::effect;

/// `on_close` hears of Escape. The focus returns to where it was.
#[component]
pub fn Modal(title: String, #[prop(into)] on_close: Callback<()>, children: Children) -> AnyView {
    let element = NodeRef::<leptos::html::Dialog>::new();
    effect(move || {
        let Some(dialog) = element.get() else { return };
        let _ = dialog.show_modal();
        let dialog = StoredValue::new_local(dialog);
        on_cleanup(move || dialog.try_with_value(|dialog| dialog.close()).unwrap_or_default());
    });
    view! {
        <dialog
            class="wide"
            node_ref=element
            aria-labelledby="modal-title"
            on:close=move |_: web_sys::Event| on_close.try_run(()).unwrap_or_default()
        >
            <div class="stack">
                <h2 id="modal-title">{title}</h2>
                {children()}
            </div>
        </dialog>
    }
    .into_any()
}
