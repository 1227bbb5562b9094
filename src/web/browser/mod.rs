//! Small, safe wrappers around the browser's services.

pub mod background_timer;
pub mod callback;
pub mod crypto;
pub mod database;
mod database_lock;
pub mod deployment;
pub mod draft_parts;
pub mod fetch;
pub mod files;
pub mod focus;
pub mod locks;
pub mod pace;
pub mod storage;
pub mod time;
pub mod transport;

use std::cell::Cell;

use wasm_bindgen::JsValue;

thread_local! {
    static IS_SANDBOX: Cell<bool> = const { Cell::new(false) };
}

/// Gives the sandbox its own storage. It may share an origin with the real panel and its history.
pub fn keep_sandbox_data_apart(is_sandbox: bool) {
    IS_SANDBOX.set(is_sandbox);
}

/// The name of the database, and the prefix of every other name that tabs share.
pub fn namespace() -> &'static str {
    if IS_SANDBOX.get() { "bitbucket-invites-sandbox" } else { "bitbucket-invites" }
}

/// A plain JavaScript object, as many APIs take for options.
fn options(members: &[(&str, JsValue)]) -> js_sys::Object {
    let object = js_sys::Object::new();
    for (key, value) in members {
        let _ = js_sys::Reflect::set(&object, &(*key).into(), value);
    }
    object
}

/// Reads a property of `object`, which is `undefined` if there is none.
fn member(object: &JsValue, key: &str) -> JsValue {
    js_sys::Reflect::get(object, &key.into()).unwrap_or_default()
}

/// An id that another tab is unlikely to repeat. It is not fit for a secret.
pub fn random_id() -> String {
    format!("{:08x}", (js_sys::Math::random() * f64::from(u32::MAX)) as u32)
}
