//! One connected credential: whose it is, whether it was checked, and which scopes it lacks.

use leptos::prelude::*;

use super::token_form::TokenAttempt;
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::web::app::Session;
use crate::web::browser::focus;
use crate::web::ui::{Actions, Button, Look, Tone, badge, hint, live};

/// Draws nothing unless a credential of this kind is connected.
#[component]
pub fn Credential(kind: CredentialKind, attempt: TokenAttempt) -> AnyView {
    let session = Session::get();
    let forget = move || {
        session.forget(kind);
        focus::on(focus::TITLE);
    };
    live(move || {
        let logins = session.logins();
        let login = logins.iter().find(|login| login.kind() == kind)?.clone();
        let scopes = match login.missing_scopes().join(", ") {
            _ if login.scopes.is_none() => "Bitbucket has not said which scopes it has.".into(),
            missing if missing.is_empty() => "It has every scope that the panel uses.".into(),
            missing => format!("It lacks these scopes: {missing}."),
        };
        let (name, about) = (login.display_name(), kind.label().to_owned());
        let forget = (logins.len() > 1)
            .then(|| view! { <Button label="Forget" about look=Look::Quiet on_press=forget /> });
        let state = if login.identity.is_some() {
            badge(Tone::Success, "Checked")
        } else {
            let check = move || attempt.begin(login.clone());
            (
                badge(Tone::Warning, "Not checked"),
                view! { <Button label="Check it now" look=Look::Quiet on_press=check /> },
            )
                .into_any()
        };
        Some(view! {
            <div role="group" aria-label=format!("Your {}", kind.label())>
                <Actions>
                    <strong>{name}</strong>
                    {state}
                    {forget}
                </Actions>
                {hint(scopes)}
            </div>
        })
    })
}
