//! The "Sign in with Bitbucket" button, and how the sign-in is going.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::setup::SignInSetup;
use crate::web::browser::{callback, focus};
use crate::web::components::{
    Actions, Button, Card, Checkbox, Look, Notice, Tone, external_link, hint, live, notice,
    paragraph,
};
use crate::web::state::{Session, SignIn, SignInStage};

const FAILURE: &str = "sign-in-failure";

/// The button, or the steps that make it work if the proxy has no OAuth client.
#[component]
pub fn SignInCard() -> AnyView {
    let session = Session::get();
    let button = move || {
        view! {
            <Card>
                <Actions>
                    <SignInButton />
                </Actions>
                <Checkbox
                    label="Stay signed in when this tab reloads"
                    is_checked=Signal::derive(move || session.is_kept())
                    on_change=move |is_kept| session.set_kept(is_kept)
                />
            </Card>
        }
        .into_any()
    };
    live(move || Some(if session.proxy.offers_sign_in.get()? { button() } else { SignInSetup() }))
}

#[component]
pub fn SignInButton() -> AnyView {
    let (proxy, sign_in) = (Session::get().proxy, SignIn::get());
    let begin = move || {
        if let Some(oauth_client) = proxy.healthy().and_then(|health| health.oauth_client) {
            spawn_local(sign_in.begin(oauth_client));
        }
    };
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
