//! A person's initials in a circle, with their picture over them if it loads.

use leptos::prelude::*;

use super::reactive::when;

#[component]
pub fn Avatar(#[prop(into)] name: String, #[prop(optional)] url: Option<String>) -> AnyView {
    let initials: String = name
        .split_whitespace()
        .filter_map(|word| word.chars().find(|c| c.is_alphanumeric()))
        .take(2)
        .collect();
    let (is_usable, url) = (RwSignal::new(url.is_some()), url.unwrap_or_default());
    // `referrerpolicy` must precede `src`, since the browser fetches as soon as `src` is set.
    let picture = move || {
        view! {
            <img
                alt=""
                referrerpolicy="no-referrer"
                src=url.clone()
                on:error=move |_| is_usable.set(false)
            />
        }
    };
    view! {
        <div class="avatar" aria-hidden="true">
            {initials}
            {when(move || is_usable.get(), picture)}
        </div>
    }
    .into_any()
}
