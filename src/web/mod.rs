//! The panel. It draws and asks, and the rules about who gets what are in `domain`, `import` and `bitbucket`.
//!
//! | Module | Job |
//! |---|---|
//! | [`connect`], [`invite`], [`review`], [`invitation`], [`access`], [`history`], [`demo`] | one feature each, with its pages, its parts and its signals |
//! | [`records`] | the table, the retry and the exports that several of those pages offer for records |
//! | [`app`] | the shell, the router, and the state that outlives a page |
//! | [`ui`] | plain controls, which know nothing of Bitbucket |
//! | [`browser`] | fetch, storage, files, locks and time |
//!
//! A feature may use `app`, `ui` and `browser`, and another feature only through its `mod.rs`.

mod access;
mod app;
mod browser;
mod connect;
mod demo;
mod history;
mod invitation;
mod invite;
mod records;
mod review;
mod ui;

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
        app::shell::Shell()
    });
}

/// Leaves the panic's message for `static/boot.js`, which replaces the page when the wasm traps.
fn note_panic(panic: &std::panic::PanicHookInfo) {
    if let Some(root) = document().document_element() {
        let _ = root.set_attribute("data-panic", &panic.to_string());
    }
}
