//! The panel.
//!
//! [`pages`] are built from [`components`] and read [`state`]. State reaches Bitbucket through
//! [`client`], and the browser's own services through [`browser`].

mod browser;
mod client;
mod components;
mod pages;
mod state;
mod steps;

use leptos::prelude::*;

/// Loads the configuration, then replaces the loading page with the panel.
pub fn mount() {
    wasm_bindgen_futures::spawn_local(async {
        match state::Config::load().await {
            Ok(config) => {
                document().get_element_by_id("boot").inspect(|placeholder| placeholder.remove());
                mount_to_body(|| {
                    let app = state::App::new(config);
                    provide_context(app);
                    app.session.proxy.check_soon();
                    pages::Shell()
                });
            }
            Err(fault) => {
                let status = document().get_element_by_id("boot-status");
                status.inspect(|status| status.set_text_content(Some(&fault.to_string())));
            }
        }
    });
}
