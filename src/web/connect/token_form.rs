//! Asks for a pasted token, and says where it will go.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::auth::credentials::{CredentialKind, Credentials, CredentialsError};
use crate::bitbucket::auth::login::Login;
use crate::domain::history::outcome::Outcome;
use crate::web::app::{Session, SignIn};
use crate::web::browser::focus;
use crate::web::ui::{
    Actions, Button, Checkbox, ErrorSummary, Form, FormErrors, Notice, RadioCards, Submit,
    TextField, Tone, bullets, effect_again, external_link, hint, live, notice, paragraph, when,
};

const API_TOKENS: &str = "https://id.atlassian.com/manage-profile/security/api-tokens";
pub const EMAIL: &str = "email";
const DEMO_TOKEN: &str = "In this demo, roger@example.com has the API token sandbox-api-token.";
const TOKEN: &str = "token";
const REFUSAL: &str = "refusal";

#[derive(Clone, Copy)]
pub struct TokenAttempt {
    session: Session,
    sign_in: SignIn,
    errors: FormErrors,
    is_busy: RwSignal<bool>,
    refused: RwSignal<Option<(Login, Outcome)>>,
}

impl TokenAttempt {
    pub fn new() -> Self {
        Self {
            session: Session::get(),
            sign_in: SignIn::get(),
            errors: FormErrors::default(),
            is_busy: RwSignal::new(false),
            refused: RwSignal::new(None),
        }
    }

    /// Asks Bitbucket whose the credential is, and connects with it unless Bitbucket refuses it.
    pub fn begin(self, login: Login) {
        if self.is_busy.get_untracked() {
            return;
        }
        self.is_busy.set(true);
        self.refused.set(None);
        spawn_local(async move {
            let checked = login.clone().identified(&self.session.proxy.get()).await;
            self.is_busy.try_set(false);
            match checked {
                Ok(login) => self.sign_in.connect(login),
                Err(refusal) => {
                    self.refused.try_set(Some((login, refusal)));
                    focus::on(REFUSAL);
                }
            }
        });
    }

    fn submit(self, typed: Result<Credentials, CredentialsError>) {
        let error = match typed {
            Ok(credentials) => {
                self.errors.report(Vec::new());
                return self.begin(credentials.into());
            }
            Err(error) => error,
        };
        let is_about_user = matches!(error, CredentialsError::NoUser | CredentialsError::User);
        self.errors.report(vec![(if is_about_user { EMAIL } else { TOKEN }, error.to_string())]);
    }
}

#[component]
pub fn TokenErrors(attempt: TokenAttempt) -> AnyView {
    let refusal = move |(login, outcome): (Login, Outcome)| {
        let go_on = move || {
            attempt.refused.set(None);
            attempt.sign_in.connect(login.clone());
        };
        view! {
            <Notice tone=Tone::Danger title="The credentials were refused" id=REFUSAL>
                {paragraph(outcome.summary())}

                <p>
                    "Nothing was sent. Check them, and that an API token was made with scopes. \
                     Some tokens can invite but cannot read your account, so you may also go on."
                </p>
                <Actions>
                    <Button label="Go on anyway" on_press=go_on />
                </Actions>
            </Notice>
        }
    };
    view! {
        <ErrorSummary errors=attempt.errors />
        {live(move || attempt.refused.get().map(refusal))}
    }
    .into_any()
}

/// With `only_api_token`, a pasted OAuth token is not offered.
#[component]
pub fn TokenForm(attempt: TokenAttempt, #[prop(optional)] only_api_token: bool) -> AnyView {
    let TokenAttempt { session, errors, .. } = attempt;
    let kind = RwSignal::new(CredentialKind::ApiToken);
    let [email, token, access_token] = [(); 3].map(|()| RwSignal::new(String::new()));
    effect_again(move |had_run| {
        session.connection.track();
        if had_run {
            token.set(String::new());
            access_token.set(String::new());
        }
    });
    let submit = move || {
        attempt.submit(match kind.get_untracked() {
            CredentialKind::ApiToken => {
                Credentials::basic(&email.get_untracked(), &token.get_untracked())
            }
            CredentialKind::OAuth => Credentials::bearer(&access_token.get_untracked()),
        });
    };
    let api_token_fields = move || {
        view! {
            <Scopes />
            <TextField id=EMAIL label="Account email" value=email errors />
            <TextField id=TOKEN label="API token" kind="password" value=token errors />
        }
    };
    let oauth_field = move || {
        view! {
            <TextField
                id=TOKEN
                label="OAuth access token"
                kind="password"
                value=access_token
                errors
            />
        }
    };
    let kinds = vec![
        (
            CredentialKind::ApiToken,
            "Atlassian account",
            "Gives and removes access; may not invite.",
        ),
        (CredentialKind::OAuth, "OAuth", "A pasted access token."),
    ];
    let kind_choice = move || {
        view! {
            <RadioCards
                name="kind"
                legend="Kind of token"
                options=kinds
                chosen=move || kind.get()
                on_choose=move |chosen| kind.set(chosen)
            />
        }
    };
    view! {
        <Form on_submit=submit>
            {(!only_api_token).then(kind_choice)}
            {when(move || kind.get() == CredentialKind::ApiToken, api_token_fields)}
            {when(move || kind.get() == CredentialKind::OAuth, oauth_field)}
            <Checkbox
                label="Keep me connected in this tab"
                is_checked=Signal::derive(move || session.is_kept())
                on_change=move |is_kept| session.set_kept(is_kept)
            /> <Destination /> <Actions>
                <Submit label="Connect" is_busy=attempt.is_busy />
            </Actions>
        </Form>
    }
    .into_any()
}

#[component]
fn Scopes() -> AnyView {
    let (session, scopes) = (Session::get(), CredentialKind::ApiToken.wanted_scopes());
    view! {
        <div class="scopes">
            <p>{external_link(API_TOKENS, "Create an API token")} " with these scopes:"</p>
            {bullets(scopes.iter().map(|scope| scope.to_string()))}
            {hint(
                "The two project scopes are optional. Without them, access through a project is unknown.",
            )}
            {when(move || session.is_sandbox(), || hint(DEMO_TOKEN))}
        </div>
    }
    .into_any()
}

#[component]
fn Destination() -> AnyView {
    let session = Session::get();
    let config = session.config.get_value();
    let onward =
        move || Some(format!(", which passes them to {}", session.proxy.healthy()?.upstream));
    let exposed = "That address is not https, so anyone on the network could read your token.";
    view! {
        <p class="hint">
            "Your credentials go to the proxy at " <strong>{config.proxy.clone()}</strong> {onward}
            ". They stay in memory, or in this tab if you keep them."
        </p>
        {(!config.is_encrypted && !config.is_loopback).then(|| notice(Tone::Warning, exposed))}
    }
    .into_any()
}
