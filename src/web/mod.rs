//! The panel. It draws, and leaves every decision to `domain`, `import` and `bitbucket`.
//!
//! Each of these uses only those below it:
//!
//! | Module | Job |
//! |---|---|
//! | [`shell`] | the header, and the connect page or else [`lazy`] |
//! | [`lazy`] | fetches the second wasm file, whose entry point is [`router`] |
//! | [`demo`], [`invite`], [`review`], [`invitation`], [`access`] | one feature each, with its page and its parts |
//! | [`pages`] | a batch and History |
//! | [`widgets`] | parts that several of those pages share |
//! | [`connect`] | the connect page, and the forms that take a credential |
//! | [`app`] | signals that outlive a page, and links between pages |
//! | [`ui`] | plain controls, which know nothing of Bitbucket |
//! | [`transport`], [`browser`] | the browser's own services |

mod access;
mod app;
mod browser;
mod connect;
mod demo;
mod history;
mod invitation;
mod invite;
mod lazy;
mod records;
mod review;
mod router;
mod shell;
mod transport;
mod ui;
mod widgets;

use leptos::prelude::*;

use self::app::{Config, Navigation, Page, Session, SignIn};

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
        let navigation = Navigation::new(if config.sandbox { Page::Demo } else { Page::Invite });
        let session = Session::new(config);
        session.proxy.check_soon();
        provide_context(session);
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
