//! Shows the two credentials and the step that is missing, and folds the rest.

use leptos::prelude::*;

use super::diagnosis::Diagnosis;
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::bitbucket::client::accounts_differ;
use crate::web::browser::focus;
use crate::web::components::{
    Actions, Button, Card, Folded, Look, Notice, Title, Tone, hint, live, when,
};
use crate::web::state::{Navigation, Session};
use crate::web::widgets::{
    SignInCard, SignInStatus, TokenAttempt, TokenForm, TokenProblems, link_button,
};

const DEMO_TOKEN: &str = "In this demo, roger@example.com has the API token sandbox-api-token.";

#[component]
pub fn ConnectionPage() -> AnyView {
    let (session, attempt) = (Session::get(), TokenAttempt::new());
    let origin = Navigation::get().before_connect.get_value();
    let has = move |kind| session.settled_kinds().contains(&kind);
    let token_form = move || {
        let (summary, is_open) = match has(CredentialKind::ApiToken) {
            true => ("Use another API token", false),
            false => ("Add an API token", true),
        };
        view! {
            <Folded summary is_open>
                <Card>
                    {when(move || session.is_sandbox(), || hint(DEMO_TOKEN))} <TokenForm attempt />
                </Card>
            </Folded>
        }
    };
    let sign_in = move || match has(CredentialKind::OAuth) {
        true => view! {
            <Folded summary="Sign in again">
                <SignInCard />
            </Folded>
        }
        .into_any(),
        false => SignInCard(),
    };
    view! {
        <Title text="Connection" />
        <SignInStatus />
        <TokenProblems attempt />
        {when(move || accounts_differ(&session.logins()), TwoAccounts)}
        <Card>
            <Credential kind=CredentialKind::OAuth label="Sign-in, to invite: " />
            <Credential
                kind=CredentialKind::ApiToken
                label="API token, to give and remove access: "
            />
        </Card>
        {live(sign_in)}
        {live(token_form)}
        <Diagnosis />
        <Actions>{link_button(&origin, "Go back")}</Actions>
    }
    .into_any()
}

#[component]
fn Credential(kind: CredentialKind, label: &'static str) -> AnyView {
    let session = Session::get();
    let login = move || session.logins().into_iter().find(|login| login.kind() == kind);
    let holder = move || login().map_or("none".to_owned(), |login| login.display_name().to_owned());
    let forget = move || {
        session.forget(kind);
        focus::on(focus::TITLE);
    };
    let forget_button = move || {
        view! { <Button label="Forget" about=kind.label().to_owned() look=Look::Quiet on_press=forget /> }
    };
    view! {
        <p>
            {label} <strong>{live(holder)}</strong>
            {when(move || session.logins().len() > 1, forget_button)}
        </p>
    }
    .into_any()
}

#[component]
fn TwoAccounts() -> AnyView {
    view! {
        <Notice tone=Tone::Warning title="The two credentials belong to different accounts">
            <p>"Each acts under its own name. Forget one if you did not mean that."</p>
        </Notice>
    }
    .into_any()
}
