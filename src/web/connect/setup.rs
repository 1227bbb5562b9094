//! How to give the proxy an OAuth client, without which nobody can sign in.

use std::time::Duration;

use leptos::prelude::*;

use crate::web::app::Session;
use crate::web::browser::callback;
use crate::web::ui::{CopyButton, Look, hint, paragraph};

const COMMAND: &str = "INVITES_OAUTH_CLIENT_ID=… INVITES_OAUTH_CLIENT_SECRET=… scripts/run";
const CHECK_EVERY: Duration = Duration::from_secs(2);

/// While this is shown, the panel watches for the proxy to come back with its OAuth client.
#[component]
pub fn SignInSetup() -> AnyView {
    let Session { proxy, config, .. } = Session::get();
    if let Ok(timer) = set_interval_with_handle(move || proxy.check_soon(), CHECK_EVERY) {
        on_cleanup(move || timer.clear());
    }
    let restart = match config.read_value().is_loopback {
        true => view! { <div class="notice info">{copyable("command", COMMAND.into())}</div> }
            .into_any(),
        false => hint(
            "They go in the variables INVITES_OAUTH_CLIENT_ID and INVITES_OAUTH_CLIENT_SECRET.",
        ),
    };
    let steps = [
        paragraph(
            "In Bitbucket, open Workspace settings → Apps and features → OAuth clients, and create one.",
        ),
        ("Tick Authorization code. Its callback URL is ", copyable("URL", callback::url()))
            .into_any(),
        paragraph(
            "Tick the scopes Account: Read, and Repositories: Read and Admin. To manage groups, also Account: Write.",
        ),
        paragraph(
            "Restart the proxy with the client's ID and secret. This page notices when you have.",
        ),
    ];
    view! {
        <ol class="steps">{steps.map(|step| view! { <li>{step}</li> })}</ol>
        {restart}
    }
    .into_any()
}

fn copyable(about: &'static str, text: String) -> AnyView {
    let shown = text.clone();
    view! {
        <span class="copyable">
            <code>{shown}</code>
            <CopyButton
                label="Copy"
                about
                look=Look::Quiet
                text=Callback::new(move |()| text.clone())
            />
        </span>
    }
    .into_any()
}
