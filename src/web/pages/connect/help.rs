//! How to get each kind of credential.

use leptos::prelude::*;

use crate::bitbucket::auth::credentials::{GRANT_SCOPES, READ_SCOPES, REMOVAL_SCOPES};
use crate::bitbucket::auth::oauth;
use crate::web::browser::callback;
use crate::web::components::{Card, CopyButton, bullets, external_link, hint, when};
use crate::web::state::Session;

const API_TOKENS: &str = "https://id.atlassian.com/manage-profile/security/api-tokens";

#[component]
pub fn Help() -> AnyView {
    let proxy = Session::get().proxy;
    let lacks_oauth_client =
        move || proxy.healthy().is_some_and(|health| health.oauth_client.is_none());
    view! {
        <div class="stack">
            <ApiTokenHelp />
            {when(lacks_oauth_client, OAuthClientHelp)}
        </div>
    }
    .into_any()
}

#[component]
fn ApiTokenHelp() -> AnyView {
    let list = |scopes: &[&str]| bullets(scopes.iter().map(|scope| (*scope).to_owned()));
    view! {
        <Card title="Getting an API token">
            <p>
                "Create one with scopes for Bitbucket in "
                {external_link(API_TOKENS, "your Atlassian account")}
                ". You must be an admin of the repositories."
            </p>
            <div class="scopes">
                <p>"To look things up:"</p>
                {list(&READ_SCOPES)}
                <p>"To give members access, and to remove it:"</p>
                {list(&[GRANT_SCOPES[0], GRANT_SCOPES[1], REMOVAL_SCOPES[1]])}
            </div>
            {hint("Bitbucket may refuse invitations from an API token. Signing in covers those.")}
        </Card>
    }
    .into_any()
}

#[component]
fn OAuthClientHelp() -> AnyView {
    view! {
        <Card title="Setting up sign-in">
            <p>"“Sign in with Bitbucket” needs an OAuth client, which this proxy lacks."</p>
            <ol class="steps">
                <li>
                    <p>
                        "In your workspace's settings on Bitbucket, add an OAuth client with this callback URL:"
                    </p>
                    {copyable("Copy callback URL", callback::url())}
                </li>
                <li>
                    <p>"Give it these scopes:"</p>
                    {copyable("Copy scopes", oauth::SCOPES.join(" "))}
                    {hint(
                        "Groups probably need account:write too, which can also delete your account.",
                    )}
                </li>
                <li>
                    "Start the proxy with its Client ID in " <code>"--oauth-client-id"</code>
                    " and its secret in " <code>"INVITES_OAUTH_CLIENT_SECRET"</code> "."
                </li>
            </ol>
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
