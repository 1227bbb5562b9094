//! How the browser leaves for Bitbucket's sign-in page, and comes back. `static/boot.js` does the
//! first half of coming back, so that the code leaves the address bar before any wasm is fetched.

use leptos::prelude::{document, window};
use wasm_bindgen::prelude::*;
use web_sys::{BroadcastChannel, MessageEvent};

/// The prefix of the OAuth `state` of a sign-in that runs in a window of its own.
pub const WINDOW_PREFIX: &str = "window-";
const CHANNEL: &str = "bitbucket-invites.sign-in.v1";
const ATTRIBUTE: &str = "data-callback";

/// This page's address, which the OAuth client must have as its callback URL.
pub fn url() -> String {
    let location = window().location();
    location.origin().unwrap_or_default() + &location.pathname().unwrap_or_default()
}

/// The query that this tab was opened with, if that was a callback. Only the first call gets it.
pub fn take_query() -> Option<String> {
    let root = document().document_element()?;
    let query = root.get_attribute(ATTRIBUTE)?;
    root.remove_attribute(ATTRIBUTE).ok()?;
    Some(query)
}

pub fn leave_for(url: &str) {
    let _ = window().location().assign(url);
}

/// Opens the sign-in window. `noopener` denies it this tab's storage and a handle on this tab.
pub fn open_window(url: &str) {
    let _ = window().open_with_url_and_target_and_features(
        url,
        "_blank",
        "noopener,width=720,height=800",
    );
}

/// Calls `on_query` with the query of every callback that arrives in a sign-in window.
pub fn listen(on_query: impl Fn(String) + 'static) {
    let Ok(channel) = BroadcastChannel::new(CHANNEL) else { return };
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        on_query(event.data().as_string().unwrap_or_default());
    });
    channel.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
}
