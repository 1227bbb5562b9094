//! Asks for credentials, and says where they will go.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::client::Client;
use crate::bitbucket::credentials::{Credentials, CredentialsError};
use crate::bitbucket::lookup;
use crate::domain::outcome::Outcome;
use crate::web::browser::focus;
use crate::web::components::{
    Actions, Button, Card, Checkbox, Form, Look, Notice, ProblemSummary, Problems, RadioCards,
    Submit, TextField, Title, Tone, bullets, external_link, hint, live, notice, paragraph, when,
};
use crate::web::state::{Navigation, Page, Session};

const SANDBOX: (&str, &str) = ("roger@example.com", "sandbox-token");
const REFUSAL: &str = "refusal";

#[derive(Clone, Copy, PartialEq)]
enum Scheme {
    Basic,
    Bearer,
}

#[derive(Clone, Copy)]
struct Attempt {
    session: Session,
    navigation: Navigation,
    keep_for_tab: RwSignal<bool>,
    is_busy: RwSignal<bool>,
    refused: RwSignal<Option<(Credentials, Outcome)>>,
}

impl Attempt {
    fn begin(self, credentials: Credentials) {
        if self.is_busy.get_untracked() {
            return;
        }
        self.is_busy.set(true);
        self.refused.set(None);
        spawn_local(async move {
            let client = Client::new(self.session.proxy.get(), credentials, false);
            let identity = client.identify().await;
            self.is_busy.try_set(false);
            match identity {
                Ok(identity) => self.finish(client.credentials, identity),
                Err(refusal) => {
                    self.refused.try_set(Some((client.credentials, refusal)));
                    focus::on(REFUSAL);
                }
            }
        });
    }

    fn finish(self, credentials: Credentials, identity: Option<lookup::Identity>) {
        let Self { session, navigation, .. } = self;
        session.connect(
            credentials,
            identity,
            self.keep_for_tab.try_get_untracked().unwrap_or(false),
        );
        if navigation.page.get_untracked() == Page::Connect {
            navigation.go(&navigation.before_connect.get_value());
        }
    }
}

#[component]
pub fn Connect() -> AnyView {
    let session = Session::get();
    let attempt = Attempt {
        session,
        navigation: Navigation::get(),
        keep_for_tab: RwSignal::new(false),
        is_busy: RwSignal::new(false),
        refused: RwSignal::new(None),
    };
    let (kind, problems) = (RwSignal::new(Scheme::Basic), Problems::default());
    let [email, token, access_token] = [(); 3].map(|()| RwSignal::new(String::new()));
    let is_basic = move || kind.get() == Scheme::Basic;

    let submit = move || {
        let typed = if is_basic() {
            Credentials::basic(&email.get(), &token.get())
        } else {
            Credentials::bearer(&access_token.get())
        };
        let field = |error| {
            if matches!(error, CredentialsError::NoUser | CredentialsError::User) {
                "email"
            } else {
                "token"
            }
        };
        problems.report(
            typed
                .as_ref()
                .err()
                .map(|&error| (field(error), error.to_string()))
                .into_iter()
                .collect(),
        );
        typed.into_iter().for_each(|credentials| attempt.begin(credentials));
    };
    let sandbox = move || {
        let connect = move || {
            Credentials::basic(SANDBOX.0, SANDBOX.1).into_iter().for_each(|it| attempt.begin(it))
        };
        view! {
            <Notice tone=Tone::Info title="This is a demo">
                <p>
                    "Try acme/api, or orbit/app for a workspace administered at admin.atlassian.com. maria@example.com is a member of both."
                </p>
                <Actions>
                    <Button label="Connect to the sandbox" look=Look::Primary on_press=connect />
                </Actions>
            </Notice>
        }
    };
    let refusal = move |(credentials, outcome): (Credentials, Outcome)| {
        view! {
            <Notice tone=Tone::Danger title="The credentials were refused" id=REFUSAL>
                {paragraph(outcome.summary())}
                <p>
                    "Nothing was sent. Check them and connect again. Some tokens can invite but cannot read your account, so you may also go on."
                </p>
                <Actions>
                    <Button
                        label="Go on anyway"
                        on_press=move || attempt.finish(credentials.clone(), None)
                    />
                </Actions>
            </Notice>
        }
    };
    let basic_fields = move || {
        view! {
            <TextField
                id="email"
                label="Account email"
                hint="Of your Atlassian account."
                value=email
                problems
            />
            <TextField id="token" label="API token" kind="password" value=token problems />
        }
    };
    let bearer_field = move || {
        view! {
            <TextField
                id="token"
                label="OAuth access token"
                kind="password"
                value=access_token
                problems
            />
        }
    };
    let kinds = vec![
        (Scheme::Basic, "Atlassian account", "Your email with a scoped token."),
        (Scheme::Bearer, "OAuth", "An access token; it lasts an hour."),
    ];
    view! {
        <Title
            text="Connect to Bitbucket"
            lead="Invite people to your repositories by email, one at a time or a whole list."
        />
        {when(move || session.is_sandbox(), sandbox)}
        <ProblemSummary problems />
        {live(move || attempt.refused.get().map(refusal))}
        <div class="columns">
            <Card>
                <Form on_submit=submit>
                    <RadioCards
                        name="kind"
                        legend="Sign in with"
                        options=kinds
                        chosen=move || kind.get()
                        on_choose=move |it| kind.set(it)
                    />
                    {when(is_basic, basic_fields)}
                    {when(move || !is_basic(), bearer_field)}
                    <Checkbox
                        label="Keep me connected in this tab"
                        is_checked=attempt.keep_for_tab
                        on_change=move |it| attempt.keep_for_tab.set(it)
                    />
                    <Destination />
                    <Actions>
                        <Submit label="Connect" is_busy=attempt.is_busy />
                    </Actions>
                </Form>
            </Card>
            <TokenHelp />
        </div>
    }
    .into_any()
}

#[component]
fn Destination() -> AnyView {
    let session = Session::get();
    let config = session.config.get_value();
    let onward = move || {
        let health = session.proxy.health.get().and_then(Result::ok);
        health.map(|health| format!(", which passes them to {}", health.upstream))
    };
    let exposed = "That address is not https, so anyone on the network could read your token.";
    view! {
        <p class="hint">
            "Your credentials go to the proxy at " <strong>{config.proxy.clone()}</strong> {onward}
            ". They stay in memory, or in this tab if you keep them."
        </p>
        {(!config.is_encrypted_or_local).then(|| notice(Tone::Warning, exposed))}
    }
    .into_any()
}

#[component]
fn TokenHelp() -> AnyView {
    let scopes = |names: &str| bullets(names.split(' ').map(str::to_owned));
    view! {
        <Card title="Getting a token">
            <p>
                "Create an API token with scopes for Bitbucket in "
                {external_link(
                    "https://id.atlassian.com/manage-profile/security/api-tokens",
                    "your Atlassian account",
                )} ". You must be an admin of the repositories."
            </p>
            <div class="scopes">
                <p>"To look things up:"</p>
                {scopes("read:user:bitbucket read:workspace:bitbucket read:repository:bitbucket")}
                <p>"To give access:"</p>
                {scopes("admin:repository:bitbucket write:permission:bitbucket")}
            </div>
            {hint(
                "Atlassian does not say whether an API token may send invitations. If yours is refused, use an access token from an OAuth consumer in your workspace's settings, with repository:admin and account:write.",
            )}
        </Card>
    }
    .into_any()
}
