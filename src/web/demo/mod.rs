//! The demo's first page. It connects to the sandbox, and fills in the form for a job with one press.

use js_sys::Array;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use crate::bitbucket::auth::credentials::Credentials;
use crate::bitbucket::auth::login::Login;
use crate::domain::invite::draft::Edit;
use crate::domain::values::permission::Permission;
use crate::import::templates::{ROSTER_REPOSITORIES, roster, second_week_roster};
use crate::web::app::{App, Page, link_button};
use crate::web::ui::{Actions, Button, Card, Look, Title, effect, hint, when};

const LEAD: &str = "Nothing here reaches Bitbucket. Pick a job, and its form is filled in for you.";

#[component]
pub fn DemoPage() -> AnyView {
    let app = App::get();
    let App { session, navigation, .. } = app;
    effect(move || {
        if session.is_sandbox() {
            spawn_local(connect(app));
        } else if !session.config.read_value().sandbox || session.proxy.healthy().is_some() {
            navigation.go(&Page::Invite);
        }
    });
    when(move || session.is_sandbox(), Jobs)
}

#[component]
fn Jobs() -> AnyView {
    let app = App::get();
    let invite_dana = move || {
        fill_in(app, "acme/api");
        app.draft.type_text("Dana Kim <dana@example.com>".into());
    };
    let load = move |name: &str, text: String| {
        fill_in(app, ROSTER_REPOSITORIES);
        if let Ok(file) = File::new_with_str_sequence(&Array::of1(&text.into()), name) {
            app.draft.pick_file(file);
        }
    };
    let has_class = move || {
        app.history.with(|history| {
            history.all().any(|record| record.step.target().workspace().as_str() == "course")
        })
    };
    let second_week = move || {
        view! {
            <Button
                label="Load its second week"
                on_press=move || load("week-2.csv", second_week_roster())
            />
        }
    };
    let connect_by_hand = move || {
        app.navigation.go(&Page::Connect);
        app.navigation.before_connect.set_value(Page::Invite);
        app.session.disconnect();
    };
    view! {
        <Title text="Try it on a made-up company" lead=LEAD />
        <div class="jobs">
            <Card title="Invite a contractor">
                {hint("One address and one repository. She accepts a few seconds later.")} <Actions>
                    <Button label="Invite Dana" look=Look::Primary on_press=invite_dana />
                </Actions>
            </Card>
            <Card title="Set up a class">
                {hint(
                    "A roster of 24 students with a repository for each team, and then its second week.",
                )} <Actions>
                    <Button label="Load the roster" on_press=move || load("roster.csv", roster()) />
                    {when(has_class, second_week)}
                </Actions>
            </Card>
            <Card title="See who has access">
                {hint("Find everything that a leaver can reach, remove it, and undo that.")}
                <Actions>{link_button(&Page::ACCESS, "Open Access")}</Actions>
            </Card>
        </div>
        <Actions>
            <Button
                label="Try signing in and API tokens, as on a real workspace"
                look=Look::Quiet
                on_press=connect_by_hand
            />
        </Actions>
    }
    .into_any()
}

/// The sandbox's own token may do anything, and is no secret, so it is kept across a reload.
async fn connect(app: App) {
    let Ok(credentials) = Credentials::basic("roger@example.com", "sandbox-token") else { return };
    if app.session.client().is_none()
        && let Ok(login) = Login::from(credentials).identified(&app.session.proxy.get()).await
    {
        app.session.connect(login);
        app.session.set_kept(true);
    }
}

fn fill_in(app: App, repositories: &str) {
    app.draft.discard();
    app.draft.apply(Edit::SetRepositories(repositories.into()));
    app.draft.apply(Edit::SetPermission(Permission::Write));
    app.navigation.go(&Page::Invite);
}
