//! Puts text on the clipboard, and says whether that worked.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::controls::{Button, Look};
use crate::web::browser::files;

#[component]
pub fn CopyButton(
    #[prop(into)] label: Signal<String>,
    text: Callback<(), String>,
    #[prop(optional)] look: Look,
    #[prop(optional, into)] about: Option<String>,
) -> AnyView {
    let status = RwSignal::new("");
    let copy = move || {
        let text = text.run(());
        spawn_local(async move {
            let is_copied = files::copy(&text).await;
            status.try_set(if is_copied { "Copied." } else { "The browser would not copy." });
        });
    };
    view! {
        <Button label look nostrip:about=about on_press=copy />
        <span class="hint" role="status">
            {status}
        </span>
    }
    .into_any()
}
