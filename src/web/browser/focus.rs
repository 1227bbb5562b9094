//! Moves the keyboard's focus.

use leptos::prelude::document;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlElement;

use super::time;

pub const TITLE: &str = "page-title";

/// Focuses an element after the page's next update, so the element need not exist yet.
pub fn on(id: &str) {
    let id = id.to_owned();
    spawn_local(async move {
        time::sleep(0).await;
        now_on(&id);
    });
}

/// Keeps the focus on a control that an update may move. If the control is gone, clears the focus.
pub fn follow(id: &str) {
    let id = id.to_owned();
    spawn_local(async move {
        time::sleep(0).await;
        match (document().get_element_by_id(&id), document().active_element()) {
            (Some(control), active) if Some(&control) != active.as_ref() => now_on(&id),
            (None, Some(other)) => drop(other.unchecked_ref::<HtmlElement>().blur()),
            _ => {}
        }
    });
}

/// Focuses an element at once. If the element is gone, the page's title takes the focus.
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
