//! The two credentials, each with what it is for. The page is the same before and after connecting.

use leptos::prelude::*;

use super::credential::Credential;
use super::sign_in::{SignInControls, SignInStatus};
use super::token_form::{EMAIL, TokenAttempt, TokenErrors, TokenForm};
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::bitbucket::client::accounts_differ;
use crate::web::app::{Navigation, Session, link_button};
use crate::web::browser::deployment::VERSION;
use crate::web::browser::focus;
use crate::web::ui::{Actions, Button, Card, Title, Tone, badge, effect, hint, notice, when};

const LEAD: &str =
    "Bitbucket needs one credential to invite people, and another to change their access.";
const TWO_ACCOUNTS: &str = "The two credentials belong to different accounts. Each acts under its own \
    name. Forget one if you did not mean that.";

#[component]
pub fn ConnectPage() -> AnyView {
    let (session, navigation, attempt) = (Session::get(), Navigation::get(), TokenAttempt::new());
    let needs_setup =
        move || session.proxy.last_report.get().is_some() && session.proxy.oauth_client().is_none();
    let go_back = move || view! { <Actions>{link_button(&navigation.before_connect.get_value(), "Go back")}</Actions> };
    view! {
        <div class="narrow stack">
            <Title text="Connect to Bitbucket" lead=LEAD />
            <SignInStatus />
            <TokenErrors attempt />
            {when(
                move || accounts_differ(&session.logins()),
                || notice(Tone::Warning, TWO_ACCOUNTS),
            )}
            <Card>
                <div class="row">
                    <h2>"To invite people: sign in"</h2>
                    {when(needs_setup, || badge(Tone::Warning, "Set up once"))}
                </div>
                <Credential kind=CredentialKind::OAuth attempt />
                <SignInControls />
            </Card>
            <TokenCard attempt />
            {when(move || session.is_connected(), go_back)}
            {hint(VERSION)}
        </div>
    }
    .into_any()
}

#[component]
fn TokenCard(attempt: TokenAttempt) -> AnyView {
    let (session, is_open) = (Session::get(), RwSignal::new(false));
    let has_token = move || session.settled_kinds().contains(&CredentialKind::ApiToken);
    let label = Signal::derive(move || {
        if has_token() { "Use another API token" } else { "Use an API token" }.to_owned()
    });
    effect(move || {
        session.connection.track();
        is_open.set(false);
    });
    let open = move || {
        is_open.set(true);
        focus::on(EMAIL);
    };
    view! {
        <Card>
            <div class="row">
                <div>
                    <h2>"To give, change or remove access: an API token"</h2>
                    {when(
                        move || !has_token(),
                        || hint("You can add it later, when you first need it."),
                    )}
                </div>
                {when(move || !is_open.get(), move || view! { <Button label on_press=open /> })}
            </div>
            <Credential kind=CredentialKind::ApiToken attempt />
            {when(move || is_open.get(), move || view! { <TokenForm attempt /> })}
        </Card>
    }
    .into_any()
}
