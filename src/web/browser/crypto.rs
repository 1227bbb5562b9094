//! The browser's random numbers and its SHA-256.

use js_sys::{Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = crypto, js_name = getRandomValues)]
    fn fill_randomly(bytes: &mut [u8]) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch, js_namespace = ["crypto", "subtle"])]
    fn digest(algorithm: &str, bytes: &[u8]) -> Result<Promise, JsValue>;
}

/// Returns 192 random bits as 48 hexadecimal digits.
pub fn random_token() -> String {
    let mut bytes = [0; 24];
    assert!(fill_randomly(&mut bytes).is_ok(), "the browser gives no random numbers");
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Returns `None` on a page that is not secure, where browsers withhold `crypto.subtle`.
pub async fn sha256(text: &str) -> Option<Vec<u8>> {
    let buffer = JsFuture::from(digest("SHA-256", text.as_bytes()).ok()?).await.ok()?;
    Some(Uint8Array::new(&buffer).to_vec())
}
