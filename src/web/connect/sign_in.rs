//! The "Sign in with Bitbucket" button, and how the sign-in is going.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::setup::SignInSetup;
use crate::bitbucket::wire::health::OAuthClient;
use crate::web::app::{Session, SignIn, SignInStage};
use crate::web::browser::{callback, focus};
use crate::web::ui::{
    Actions, Button, Checkbox, Look, Notice, Tone, external_link, hint, live, notice, paragraph,
};

const FAILURE: &str = "sign-in-failure";

/// The button, or the steps that make it work if the proxy has no OAuth client.
#[component]
pub fn SignInControls() -> AnyView {
    let session = Session::get();
    let button = move |oauth_client| {
        view! {
            <Actions>
                <SignInButton oauth_client />
                <Checkbox
                    label="Stay signed in when this tab reloads"
                    is_checked=Signal::derive(move || session.is_kept())
                    on_change=move |is_kept| session.set_kept(is_kept)
                />
            </Actions>
        }
        .into_any()
    };
    live(move || {
        let oauth_client = session.proxy.last_report.get()?.oauth_client;
        Some(oauth_client.map_or_else(SignInSetup, button))
    })
}

/// Stands before a button that asks someone who is signed in to do so again.
pub fn scope_advice() -> AnyView {
    let session = Session::get();
    live(move || session.logins().iter().find_map(|login| login.scope_advice()).map(paragraph))
}

#[component]
pub fn SignInButton(oauth_client: OAuthClient) -> AnyView {
    let sign_in = SignIn::get();
    let begin = move || spawn_local(sign_in.begin(oauth_client.clone()));
    view! { <Button label="Sign in with Bitbucket" look=Look::Primary on_press=begin /> }.into_any()
}

#[component]
pub fn SignInStatus() -> AnyView {
    let stage = SignIn::get().stage;
    live(move || match stage.get() {
        SignInStage::Idle => ().into_any(),
        SignInStage::Finishing => notice(Tone::Info, "Finishing the sign-in…"),
        SignInStage::InWindow(url) => in_window(url),
        SignInStage::Failed(error) => {
            focus::on(FAILURE);
            view! {
                <Notice tone=Tone::Danger title="Not signed in" id=FAILURE>
                    {paragraph(error.to_string())}
                </Notice>
            }
            .into_any()
        }
    })
}

fn in_window(url: String) -> AnyView {
    let callback = format!(
        "If Bitbucket shows an error there, set the OAuth client's callback URL to exactly {}",
        callback::url()
    );
    view! {
        <Notice tone=Tone::Info title="Go on in the window that has opened">
            <p>"No window? " {external_link(url, "Open Bitbucket's sign-in page")}</p>
            {hint(callback)}
        </Notice>
    }
    .into_any()
}
