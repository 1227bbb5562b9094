//! Moves the keyboard's focus.

use leptos::prelude::document;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlElement;

use super::time;

pub const TITLE: &str = "page-title";

/// Waits for the page to be updated first, so the element need not exist yet.
pub fn on(id: &str) {
    let id = id.to_owned();
    spawn_local(async move {
        time::sleep(0).await;
        now_on(&id);
    });
}

/// For a control that may move or go when the page is updated. If it goes, nothing has the focus.
pub fn follow(id: &str) {
    let id = id.to_owned();
    spawn_local(async move {
        time::sleep(0).await;
        if document().get_element_by_id(&id).is_some() {
            now_on(&id);
        } else if let Some(other) = document().active_element() {
            let _ = other.unchecked_ref::<HtmlElement>().blur();
        }
    });
}

/// Falls back on the page's title, so that focus is never lost with a button that has gone.
pub fn now_on(id: &str) {
    let element = document().get_element_by_id(id).or_else(|| document().get_element_by_id(TITLE));
    element.inspect(|element| drop(element.unchecked_ref::<HtmlElement>().focus()));
}

/// Scrolls no further than it takes to show `element`.
pub fn reveal(element: &web_sys::Element) {
    element.scroll_into_view_with_scroll_into_view_options(
        super::options(&[("block", "nearest".into())]).unchecked_ref(),
    );
}
