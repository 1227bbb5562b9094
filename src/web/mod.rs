//! The panel. It draws, and leaves every decision to `domain`, `import` and `bitbucket`.
//!
//! Each of these uses only those below it:
//!
//! | Module | Job |
//! |---|---|
//! | [`shell`] | the header, and the connect page or else [`lazy`] |
//! | [`lazy`] | fetches the second wasm file, whose entry point is [`router`] |
//! | [`pages`] | one module a page |
//! | [`widgets`] | parts of pages that know the application |
//! | [`components`] | plain controls, which do not |
//! | [`state`] | signals that outlive a page |
//! | [`transport`], [`browser`] | the browser's own services |

mod browser;
mod components;
mod lazy;
mod pages;
mod router;
mod shell;
mod state;
mod transport;
mod widgets;

use leptos::prelude::*;

use self::state::{Config, Navigation, Session, SignIn};

/// Loads the configuration, then replaces the loading page with the panel.
pub fn mount() {
    std::panic::set_hook(Box::new(note_panic));
    wasm_bindgen_futures::spawn_local(async {
        match Config::load().await {
            Ok(config) => start(config),
            Err(error) => {
                if let Some(status) = document().get_element_by_id("boot-status") {
                    status.set_text_content(Some(&error.to_string()));
                }
            }
        }
    });
}

fn start(config: Config) {
    if let Some(placeholder) = document().get_element_by_id("boot") {
        placeholder.remove();
    }
    browser::keep_sandbox_data_apart(config.sandbox);
    mount_to_body(|| {
        let session = Session::new(config);
        session.proxy.check_soon();
        provide_context(session);
        let navigation = Navigation::new();
        provide_context(navigation);
        provide_context(SignIn::new(session, navigation));
        shell::Shell()
    });
}

/// Leaves the panic's message for `static/boot.js`, which replaces the page when the wasm traps.
fn note_panic(panic: &std::panic::PanicHookInfo) {
    if let Some(root) = document().document_element() {
        let _ = root.set_attribute("data-panic", &panic.to_string());
    }
}
