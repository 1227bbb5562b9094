//! The one place where the organisation API key is asked for.

use leptos::prelude::*;

use crate::bitbucket::credentials::Credentials;
use crate::web::components::{Problems, TextField};
use crate::web::state::App;

const ID: &str = "organisation-key";

#[component]
pub fn OrganisationKey(problems: Problems) -> AnyView {
    let app = App::get();
    let hint = if untrack(|| app.is_sandbox()) {
        "The sandbox takes the organisation ID sandbox-org and the key sandbox-org-key."
    } else {
        "From admin.atlassian.com, under Settings, API keys. It is far stronger than your token: it stays in memory and goes only to the invitation route."
    };
    view! {
        <TextField
            id=ID
            label="Organisation API key"
            kind="password"
            hint
            value=app.session.organisation_key
            problems
        />
    }
    .into_any()
}

pub fn organisation_key_problem(app: App) -> Option<(&'static str, String)> {
    let message = match Credentials::bearer(&app.session.organisation_key.get_untracked()) {
        Ok(key)
            if app.session.logins().iter().any(|login| login.credentials.has_token_of(&key)) =>
        {
            "That is your Bitbucket token. Enter an organisation API key."
        }
        Ok(_) => return None,
        Err(_) => "Enter the organisation API key, without spaces.",
    };
    Some((ID, message.to_owned()))
}
