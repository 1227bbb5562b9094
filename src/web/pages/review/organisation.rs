//! What the organisation route needs beyond a Bitbucket token.

use std::collections::BTreeMap;

use leptos::prelude::*;

use super::Reviewing;
use crate::domain::outcome::{Cause, Outcome};
use crate::domain::repository::{Slug, Workspace};
use crate::domain::review::{Route, Totals};
use crate::domain::step::Organisation;
use crate::domain::wording::count;
use crate::web::components::{Button, Card, Notice, TextField, Tone, hint, live, when};
use crate::web::state::App;
use crate::web::widgets::{OrganisationKey, OutcomeNotice, UNVERIFIED, organisation_key_problem};

const ID: &str = "organisation-id";
const RESOURCES: &str = "resources";
const ROUTE_OFF: &str = "route-off";

/// The ARIs that the admin has typed over our guesses.
#[derive(Clone, Copy, Default)]
pub struct Organisations(RwSignal<BTreeMap<Workspace, String>>);

impl Organisations {
    fn resource(self, app: App, workspace: &Workspace) -> String {
        let guess = || {
            crate::bitbucket::organisation::guess_resource(workspace, &app.session.memberships())
        };
        self.0.read().get(workspace).cloned().or_else(guess).unwrap_or_default()
    }

    /// Where each workspace's invitations go, and what is still missing for that.
    pub fn check(
        self,
        app: App,
        totals: &Totals,
    ) -> (Vec<Organisation>, Vec<(&'static str, String)>) {
        if totals.enrolments.is_empty() {
            return Default::default();
        }
        let id = app.draft.organisation_id.get_untracked().trim().to_owned();
        let to = |workspace: &Workspace| {
            let resource = untrack(|| self.resource(app, workspace)).trim().to_owned();
            Organisation {
                id: id.clone(),
                workspace: workspace.clone(),
                resource,
                notification_text: None,
            }
        };
        let organisations: Vec<_> = totals.enrolments.keys().map(to).collect();
        let unnamed = organisations.iter().find(|it| !it.resource.starts_with("ari:"));
        let found = [
            untrack(|| is_route_off(app)).then(|| {
                (ROUTE_OFF, "The proxy must be started with --enable-org-invites.".into())
            }),
            id.parse::<Slug>()
                .is_err()
                .then(|| (ID, "Enter the organisation ID: letters, digits and dashes.".into())),
            organisation_key_problem(app),
            unnamed.map(|it| {
                (RESOURCES, format!("Enter the ARI of {}; it starts with ari:.", it.workspace))
            }),
        ];
        (organisations, found.into_iter().flatten().collect())
    }
}

fn is_route_off(app: App) -> bool {
    app.session
        .proxy
        .health
        .get()
        .and_then(Result::ok)
        .is_some_and(|it| !it.carries_organisation_route)
}

#[component]
pub fn OrganisationSettings(page: Reviewing, organisations: Organisations) -> AnyView {
    let Reviewing { app, review, problems, .. } = page;
    let enrolments = Memo::new(move |_| review.read().totals.enrolments.clone());
    let workspaces = Memo::new(move |_| enrolments.get().into_keys().collect::<Vec<_>>());

    let resource = move |workspace: Workspace| {
        let (label, own) = (format!("ARI of {workspace}"), workspace.clone());
        view! {
            <label class="field">
                {label}
                <input
                    type="text"
                    spellcheck="false"
                    prop:value=move || organisations.resource(app, &own)
                    on:input=move |event| drop(
                        organisations
                            .0
                            .write()
                            .insert(workspace.clone(), event_target_value(&event)),
                    )
                />
            </label>
        }
    };
    let route_off = move || {
        view! {
            <OutcomeNotice
                outcome=Outcome::failed(Cause::OrganisationRouteOff)
                title="The route is switched off"
                id=ROUTE_OFF
            >
                <Button label="Check again" on_press=move || app.session.proxy.check_soon() />
            </OutcomeNotice>
        }
    };
    let settings = move || {
        app.session.load_workspaces();
        let seats = move || {
            format!(
                "{} will be invited to the organisation, with the plain user role. These invitations may take paid seats.",
                count(enrolments.read().values().sum(), "person")
            )
        };
        view! {
            <Notice tone=Tone::Warning>
                <p>{seats}</p>
            </Notice>
            {when(move || is_route_off(app), route_off)}
            <TextField
                id=ID
                label="Organisation ID"
                hint="It stands after /o/ in the address of admin.atlassian.com."
                value=app.draft.organisation_id
                problems
            />
            <OrganisationKey problems />
            <div id=RESOURCES tabindex="-1" class="stack">
                {live(move || workspaces.get().into_iter().map(resource).collect_view())}
                {hint(
                    "A workspace's Atlassian resource identifier. It is a guess from the workspace's UUID: change it if Atlassian refuses it.",
                )}
            </div>
        }
    };
    let card = move || {
        view! {
            <Card title="Through the Atlassian organisation">
                <p>
                    "Members get direct grants. Everyone else is invited to the organisation and then granted the repository; if they must join first, the grant waits in History. "
                    <strong>{UNVERIFIED}</strong>
                </p>
                {when(move || !workspaces.with(Vec::is_empty), settings)}
            </Card>
        }
    };
    when(move || app.draft.choices.get().route == Route::Organisation, card)
}
