//! Asks for a missing credential without leaving the page.

use leptos::prelude::*;

use super::sign_in::{SignInCard, SignInStatus};
use super::token_form::{TokenAttempt, TokenCard, TokenProblems};

/// Signing in is offered only where it can help: it never gives or removes direct access.
#[component]
pub fn AddCredential(offers_sign_in: bool) -> AnyView {
    let attempt = TokenAttempt::new();
    view! {
        <SignInStatus />
        <TokenProblems attempt />
        {offers_sign_in.then(SignInCard)}
        <TokenCard attempt />
    }
    .into_any()
}
