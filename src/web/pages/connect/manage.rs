//! Shows the connected credentials, and lets the admin add or replace one.

use leptos::prelude::*;

use super::diagnosis::Diagnosis;
use super::help::Help;
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::bitbucket::client::accounts_differ;
use crate::web::browser::focus;
use crate::web::components::{Actions, Button, Card, Look, Notice, Title, Tone, hint, live, when};
use crate::web::state::{Navigation, Session};
use crate::web::widgets::{
    SignInCard, SignInStatus, TokenAttempt, TokenCard, TokenProblems, link_button,
};

const DEMO_TOKEN: &str = "In this demo, roger@example.com has the API token sandbox-api-token.";

#[component]
pub fn ConnectionPage() -> AnyView {
    let (session, attempt) = (Session::get(), TokenAttempt::new());
    let origin = Navigation::get().before_connect.get_value();
    view! {
        <Title
            text="Connection"
            lead="Add the other kind of credential, or replace one. Your list and your batches stay as they are."
        />
        <SignInStatus />
        <TokenProblems attempt />
        {when(move || accounts_differ(&session.logins()), TwoAccounts)}
        <Card title="Credentials">
            <dl class="fields">
                <Credential kind=CredentialKind::OAuth purpose="Sends invitations." />
                <Credential
                    kind=CredentialKind::ApiToken
                    purpose="Gives members access, and removes access."
                />
            </dl>
            {when(move || session.is_sandbox(), || hint(DEMO_TOKEN))}
            <Actions>{link_button(&origin, "Go back")}</Actions>
        </Card>
        <div class="columns">
            <div class="stack">
                <SignInCard />
                <TokenCard attempt />
            </div>
            <Help />
        </div>
        <Diagnosis />
    }
    .into_any()
}

#[component]
fn Credential(kind: CredentialKind, purpose: &'static str) -> AnyView {
    let session = Session::get();
    let login = move || session.logins().into_iter().find(|login| login.kind() == kind);
    let holder = move || login().map_or("None".to_owned(), |login| login.display_name().to_owned());
    let forget = move || {
        session.forget(kind);
        focus::on(focus::TITLE);
    };
    let forget_button = move || {
        view! { <Button label="Forget" about=kind.label().to_owned() look=Look::Quiet on_press=forget /> }
    };
    view! {
        <div>
            <dt>{kind.label()}</dt>
            <dd>
                <strong>{live(holder)}</strong>
                {when(move || session.logins().len() > 1, forget_button)}
                {hint(purpose)}
            </dd>
        </div>
    }
    .into_any()
}

#[component]
fn TwoAccounts() -> AnyView {
    view! {
        <Notice tone=Tone::Warning title="The two credentials belong to different accounts">
            <p>
                "Invitations will come from the OAuth token's account. Access will be given and \
                 removed by the API token's. Forget one below if you did not mean that."
            </p>
        </Notice>
    }
    .into_any()
}
