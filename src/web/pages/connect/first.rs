//! Asks for the first credential.

use leptos::prelude::*;

use crate::bitbucket::auth::credentials::Credentials;
use crate::web::components::{Actions, Button, Card, Folded, Look, Notice, Title, Tone, when};
use crate::web::state::Session;
use crate::web::widgets::{SignInCard, SignInStatus, TokenAttempt, TokenForm, TokenProblems};

const SANDBOX_EMAIL: &str = "roger@example.com";
const SANDBOX_TOKEN: &str = "sandbox-token";

#[component]
pub fn ConnectPage() -> AnyView {
    let (session, attempt) = (Session::get(), TokenAttempt::new());
    view! {
        <Title
            text="Connect to Bitbucket"
            lead="Invite people to your repositories by email, one at a time or a whole list."
        />
        {when(move || session.is_sandbox(), move || view! { <Demo attempt /> })}
        <SignInStatus />
        <TokenProblems attempt />
        <SignInCard />
        <Folded summary="Use an API token">
            <Card>
                <TokenForm attempt />
            </Card>
        </Folded>
    }
    .into_any()
}

#[component]
fn Demo(attempt: TokenAttempt) -> AnyView {
    let connect = move || {
        if let Ok(credentials) = Credentials::basic(SANDBOX_EMAIL, SANDBOX_TOKEN) {
            attempt.begin(credentials);
        }
    };
    view! {
        <Notice tone=Tone::Info title="This is a demo">
            <p>
                "Try acme/api, the sample roster with course/{team}, or orbit/app for a workspace \
                 administered at admin.atlassian.com. To see what each credential can do, sign in \
                below, and add the API token sandbox-api-token of roger@example.com."
            </p>
            <Actions>
                <Button label="Connect to the sandbox" look=Look::Primary on_press=connect />
            </Actions>
        </Notice>
    }
    .into_any()
}
