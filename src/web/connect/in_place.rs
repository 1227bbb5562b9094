//! Asks for a missing credential without leaving the page.

use leptos::prelude::*;

use super::sign_in::{SignInControls, SignInStatus, scope_advice};
use super::token_form::{TokenAttempt, TokenErrors, TokenForm};
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::web::ui::Folded;

#[component]
pub fn AddCredential(kind: CredentialKind) -> AnyView {
    let offers_sign_in = kind == CredentialKind::OAuth;
    let attempt = TokenAttempt::new();
    view! {
        <SignInStatus />
        <TokenErrors attempt />
        {offers_sign_in.then(|| (scope_advice(), SignInControls()))}
        <Folded summary="Use an API token" is_open=!offers_sign_in>
            <TokenForm attempt only_api_token=!offers_sign_in />
        </Folded>
    }
    .into_any()
}
