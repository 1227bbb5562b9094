//! The button that leads to a missing credential, by a way that this deployment has.

use leptos::prelude::*;

use super::sign_in::{SignInButton, SignInStatus, scope_advice};
use crate::bitbucket::auth::credentials::CredentialKind;
use crate::bitbucket::auth::remedy::CredentialRemedy;
use crate::web::app::main_link;
use crate::web::app::{Page, Session};
use crate::web::ui::live;

pub fn remedy_button(remedy: CredentialRemedy) -> AnyView {
    let proxy = Session::get().proxy;
    live(move || match remedy {
        CredentialRemedy::Add(CredentialKind::OAuth) => match proxy.oauth_client() {
            Some(oauth_client) => view! {
                {scope_advice()}
                <SignInButton oauth_client />
                <SignInStatus />
            }
            .into_any(),
            None => main_link(&Page::Connect, "Set up signing in"),
        },
        CredentialRemedy::Add(CredentialKind::ApiToken) => {
            main_link(&Page::Connect, "Add an API token")
        }
        CredentialRemedy::Reconnect => main_link(&Page::Connect, "Reconnect"),
    })
}
