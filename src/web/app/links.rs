//! Links to the panel's own pages.

use leptos::prelude::*;

use super::navigation::Page;

pub fn link(page: &Page, label: impl Into<String>) -> AnyView {
    view! { <a href=page.href()>{label.into()}</a> }.into_any()
}

pub fn link_button(page: &Page, label: &'static str) -> AnyView {
    styled("button", page, label)
}

/// A link that is the page's primary action.
pub fn main_link(page: &Page, label: &'static str) -> AnyView {
    styled("button primary", page, label)
}

fn styled(class: &'static str, page: &Page, label: &'static str) -> AnyView {
    view! {
        <a class=class href=page.href()>
            {label}
        </a>
    }
    .into_any()
}
