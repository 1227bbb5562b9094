//! Asks for a missing credential without leaving the page.

use leptos::prelude::*;

use super::sign_in::{SignInCard, SignInStatus};
use super::token_form::{TokenAttempt, TokenForm, TokenProblems};
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::bitbucket::auth::remedy::kind_for;
use crate::domain::history::step::StepKind;
use crate::web::components::Folded;

/// Asks for the kind of credential that can make `step`.
#[component]
pub fn AddCredential(step: StepKind) -> AnyView {
    let offers_sign_in = kind_for(step) == CredentialKind::OAuth;
    let attempt = TokenAttempt::new();
    view! {
        <SignInStatus />
        <TokenProblems attempt />
        {offers_sign_in.then(SignInCard)}
        <Folded summary="Use an API token" is_open=!offers_sign_in>
            <TokenForm attempt only_api_token=!offers_sign_in />
        </Folded>
    }
    .into_any()
}
