//! Tells whether the host serves a different build from the one that this tab runs.

use leptos::prelude::{document, window};

use super::fetch;

/// The page names its wasm file, and that name has the build's hash in it.
const WASM_ATTRIBUTE: &str = "data-wasm";

pub const VERSION: &str = concat!("Version ", env!("CARGO_PKG_VERSION"));

/// Returns false when in doubt, as when the host is down or shows a sign-in page.
pub async fn has_been_replaced() -> bool {
    compare().await.unwrap_or(false)
}

async fn compare() -> Option<bool> {
    let script = document().query_selector(&format!("script[{WASM_ATTRIBUTE}]")).ok()??;
    let running = script.get_attribute(WASM_ATTRIBUTE)?;
    let served = fetch::get(&window().location().pathname().ok()?).await?.body;
    Some(served.contains(WASM_ATTRIBUTE) && !served.contains(&running))
}
