//! The "Sign in with Bitbucket" button, and how the sign-in is going.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::web::browser::{callback, focus};
use crate::web::components::{
    Actions, Button, Card, Checkbox, Look, Notice, Tone, external_link, hint, live, notice,
    paragraph,
};
use crate::web::state::{Session, SignIn, SignInStage};

const FAILURE: &str = "sign-in-failure";

/// Draws nothing unless the proxy has an OAuth client.
#[component]
pub fn SignInCard() -> AnyView {
    let (session, sign_in) = (Session::get(), SignIn::get());
    live(move || {
        let oauth_client = session.proxy.healthy()?.oauth_client?;
        let begin = move || spawn_local(sign_in.begin(oauth_client.clone()));
        Some(view! {
            <Card title="Sign in">
                <p>
                    "The surest way to send invitations, and it renews itself. To give members \
                     access directly, or to remove access, add an API token as well."
                </p>
                <Checkbox
                    label="Stay signed in when this tab reloads"
                    is_checked=Signal::derive(move || session.is_kept())
                    on_change=move |is_kept| session.set_kept(is_kept)
                />
                <Actions>
                    <Button label="Sign in with Bitbucket" look=Look::Primary on_press=begin />
                </Actions>
            </Card>
        })
    })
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
