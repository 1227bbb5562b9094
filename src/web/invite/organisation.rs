//! What an invitation through an Atlassian organisation needs beyond a Bitbucket token.

use indexmap::IndexMap;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::wire::request::DEFAULT_NOTIFICATION;
use crate::bitbucket::write::organisation_setup::{Setup, SetupError};
use crate::domain::history::outcome::{ErrorCause, Outcome};
use crate::domain::history::step::Organisation;
use crate::domain::values::phrase::count;
use crate::domain::values::repository::Workspace;
use crate::web::app::{App, Session};
use crate::web::browser::storage::Key;
use crate::web::connect::OutcomeNotice;
use crate::web::ui::{
    Actions, Button, Card, ErrorSummary, Form, FormErrors, Notice, Submit, TextArea, TextField,
    Tone, hint, live, when,
};

pub const UNVERIFIED: &str = "This way of inviting is unverified: it was built from published \
    descriptions and has never been run against the live service.";
const ID: &str = "organisation-id";
const KEY: &str = "organisation-key";
const TEXT: &str = "organisation-text";
const RESOURCES: &str = "resources";

#[derive(Clone, Copy)]
pub struct OrganisationForm {
    session: Session,
    id: RwSignal<String>,
    text: RwSignal<String>,
    /// The ARI fields, shown only for workspaces that were not found in the organisation.
    resources: RwSignal<IndexMap<Workspace, String>>,
    is_checking: RwSignal<bool>,
}

impl OrganisationForm {
    /// Starts with the ID and the message that last passed the check in this browser.
    pub fn new(app: App) -> Self {
        let [id, text] =
            Key::Organisation.read().unwrap_or(["", DEFAULT_NOTIFICATION].map(str::to_owned));
        Self {
            session: app.session,
            id: RwSignal::new(id),
            text: RwSignal::new(text),
            resources: RwSignal::default(),
            is_checking: RwSignal::new(false),
        }
    }

    /// Asks Atlassian where each workspace's invitations go. `None` if there is a problem to show,
    /// if a check is under way already, or if the page has been left.
    pub async fn check(
        self,
        workspaces: Vec<Workspace>,
        errors: FormErrors,
    ) -> Option<Vec<Organisation>> {
        if workspaces.is_empty() {
            return Some(Vec::new());
        }
        if self.is_checking.try_get_untracked()? {
            return None;
        }
        let (client, setup) = (self.session.client()?, self.setup());
        self.is_checking.set(true);
        let result = setup.resolve(&client, &workspaces).await;
        self.is_checking.try_update(|is_checking| *is_checking = false)?;
        let error = match result {
            Ok(organisations) => {
                // The fields are stored only after the check, in case one holds a pasted key.
                Key::Organisation.write(&[setup.id, setup.text]);
                return Some(organisations);
            }
            Err(error) => error,
        };
        if let SetupError::Unlisted(unlisted) | SetupError::ListingUnread(unlisted) = &error {
            self.resources.write().extend(unlisted.iter().cloned());
        }
        errors.report(vec![(field_of(&error), error.to_string())]);
        None
    }

    fn setup(self) -> Setup {
        Setup {
            id: self.id.get_untracked(),
            key: self.session.organisation_key.get_untracked(),
            text: self.text.get_untracked(),
            resources: self.resources.get_untracked(),
        }
    }
}

fn field_of(error: &SetupError) -> &'static str {
    match error {
        SetupError::Key | SetupError::OwnToken => KEY,
        SetupError::Text => TEXT,
        SetupError::Unlisted(_) | SetupError::ListingUnread(_) => RESOURCES,
        SetupError::Refused(Outcome {
            cause: Some(ErrorCause::OrganisationKey | ErrorCause::OrganisationKeyScoped),
            ..
        }) => KEY,
        SetupError::Id | SetupError::Refused(_) => ID,
    }
}

/// The review's organisation card. `newcomers` counts the people to invite, by workspace.
#[component]
pub fn OrganisationSettings(
    form: OrganisationForm,
    #[prop(into)] newcomers: Signal<IndexMap<Workspace, usize>>,
    errors: FormErrors,
) -> AnyView {
    let seats = move || {
        format!(
            "{} will be invited to the organisation, with the plain user role. ",
            count(newcomers.read().values().sum(), "person")
        )
    };
    let card = move || {
        view! {
            <Card title="Through the Atlassian organisation">
                <p>
                    "New people are invited to the organisation and then given the repository. If \
                     they must accept first, open this panel again afterwards to give it. "
                    <strong>{UNVERIFIED}</strong>
                </p>
                <Notice tone=Tone::Warning>
                    <p>{seats}</p>
                </Notice>
                <Fields form errors />
            </Card>
        }
    };
    when(move || !newcomers.read().is_empty(), card)
}

/// The form that corrects the organisation's ID or key after either has stopped a batch.
#[component]
pub fn CorrectOrganisation(
    organisation: Organisation,
    on_checked: Callback<Organisation>,
) -> AnyView {
    let (form, errors) = (OrganisationForm::new(App::get()), FormErrors::default());
    form.id.set(organisation.id);
    if let Some(text) = organisation.notification_text {
        form.text.set(text);
    }
    let submit = move || {
        let workspaces = vec![organisation.workspace.clone()];
        spawn_local(async move {
            if let Some(checked) =
                form.check(workspaces, errors).await.and_then(|mut all| all.pop())
            {
                on_checked.run(checked);
            }
        });
    };
    view! {
        <ErrorSummary errors />
        <Form on_submit=submit>
            <Fields form errors />
            <Actions>
                <Submit label="Check and go on" is_busy=form.is_checking />
            </Actions>
        </Form>
    }
    .into_any()
}

#[component]
fn Fields(form: OrganisationForm, errors: FormErrors) -> AnyView {
    let session = form.session;
    let is_route_off =
        move || session.proxy.healthy().is_some_and(|health| !health.carries_organisation_route);
    let key_hint = if untrack(|| session.is_sandbox()) {
        "The sandbox takes the organisation ID sandbox-org and the key sandbox-org-key."
    } else {
        "From admin.atlassian.com, under Settings, API keys; make it without scopes. It is far \
         stronger than your token, so it is never stored."
    };
    let id_hint = "It stands after /o/ in the address of admin.atlassian.com.";
    view! {
        {when(is_route_off, RouteOff)}

        <TextField id=ID label="Organisation ID" hint=id_hint value=form.id errors />
        <TextField
            id=KEY
            label="Organisation API key"
            kind="password"
            hint=key_hint
            value=session.organisation_key
            errors
        />
        <TextArea
            id=TEXT
            label="Message"
            hint="Atlassian puts it in the mail."
            value=form.text
            errors
        />
        {when(move || !form.resources.read().is_empty(), move || view! { <Resources form /> })}
        <p class="hint" role="status">
            {live(move || form.is_checking.get().then_some("Checking the organisation…"))}
        </p>
    }
    .into_any()
}

#[component]
fn RouteOff() -> AnyView {
    let proxy = Session::get().proxy;
    view! {
        <OutcomeNotice
            outcome=Outcome::failed(ErrorCause::OrganisationRouteOff)
            title="The proxy has this switched off"
        >
            <Button label="Check again" on_press=move || proxy.check_soon() />
        </OutcomeNotice>
    }
    .into_any()
}

#[component]
fn Resources(form: OrganisationForm) -> AnyView {
    let workspaces = Memo::new(move |_| form.resources.get().into_keys().collect::<Vec<_>>());
    let field = move |workspace: Workspace| {
        let label = format!("ARI of {workspace}");
        let value = form.resources.read_untracked().get(&workspace).cloned();
        let edit = move |event| {
            form.resources.write().insert(workspace.clone(), event_target_value(&event));
        };
        view! {
            <label class="field">
                <span>{label}</span>
                <input type="text" spellcheck="false" value=value on:input=edit />
            </label>
        }
    };
    view! {
        <div id=RESOURCES tabindex="-1" class="stack">
            {live(move || workspaces.get().into_iter().map(field).collect_view())}
            {hint("The workspace's Atlassian resource identifier. Ours is a guess from its UUID.")}
        </div>
    }
    .into_any()
}
