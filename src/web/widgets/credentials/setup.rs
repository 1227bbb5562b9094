//! How to give the proxy an OAuth client, without which nobody can sign in.

use std::time::Duration;

use leptos::prelude::*;

use crate::web::browser::callback;
use crate::web::components::{Card, CopyButton, hint, paragraph};
use crate::web::state::Session;

const COMMAND: &str =
    "INVITES_OAUTH_CLIENT_ID=your-id INVITES_OAUTH_CLIENT_SECRET=your-secret scripts/run";
const CHECK_EVERY: Duration = Duration::from_secs(2);

/// While this is shown, the panel watches for the proxy to come back with its OAuth client.
#[component]
pub fn SignInSetup() -> AnyView {
    let proxy = Session::get().proxy;
    if let Ok(timer) = set_interval_with_handle(move || proxy.check_soon(), CHECK_EVERY) {
        on_cleanup(move || timer.clear());
    }
    let steps = [
        paragraph("On Bitbucket, open Workspace settings → Apps and features → OAuth clients → Create OAuth client."),
        (
            paragraph("On the Authorization tab, tick “Authorization code” and enter this Callback URL:"),
            copyable("Copy URL", callback::url()),
        ).into_any(),
        (
            paragraph("On the Scopes tab, tick Account: Read, and Repositories: Read and Admin."),
            hint("Admin (repository:admin) can also delete repositories. Add Account: Write, which can delete your account, only for groups."),
        ).into_any(),
        (
            paragraph("Restart the proxy with the Client ID and secret:"),
            copyable("Copy command", COMMAND.into()),
            hint("Running invites-proxy yourself? Replace scripts/run with your command. This page notices the restart."),
        ).into_any(),
    ];
    view! {
        <Card title="Set up signing in, once">
            <ol class="steps">{steps.map(|step| view! { <li>{step}</li> })}</ol>
        </Card>
    }
    .into_any()
}

fn copyable(label: &'static str, text: String) -> AnyView {
    let shown = text.clone();
    view! {
        <div class="actions">
            <code>{shown}</code>
            <CopyButton label text=Callback::new(move |()| text.clone()) />
        </div>
    }
    .into_any()
}
