//! The invite form, for one person or ten thousand.

pub mod groups;
pub mod people;
mod repositories;
pub mod single;
pub mod submit;
mod suggestions;

use leptos::prelude::*;

use self::submit::Intent;
use crate::domain::permission::Permission;
use crate::domain::review::Route;
use crate::web::components::{
    Actions, Button, Card, Folded, Form, Look, ProblemSummary, Problems, RadioCards, Submit, Title,
    when,
};
use crate::web::state::App;

const PEOPLE: &str = "addresses";
const REPOSITORIES: &str = "repositories";

#[component]
pub fn Invite() -> AnyView {
    let app = App::get();
    let (draft, problems) = (app.draft, Problems::default());
    let is_single = Memo::new(move |_| draft.is_single());
    let is_busy = Signal::derive(move || draft.sending.with(Option::is_some));

    let proceed = move |intent| submit::submit(app, problems, intent);
    let label = Signal::derive(move || {
        if is_single.get() { "Send invitation" } else { "Review" }.to_owned()
    });
    view! {
        <Title
            text="Invite people"
            lead="Each person gets an email from Bitbucket. A sent invitation cannot be recalled."
        />
        <ProblemSummary problems />
        <single::LastFailure />
        <Card>
            <Form on_submit=move || proceed(Intent::Send)>
                <people::People problems />
                <repositories::Repositories problems />
                <RadioCards
                    name="permission"
                    legend="Permission"
                    options=Permission::ALL
                        .map(|level| (level, level.label(), level.allows()))
                        .into()
                    chosen=move || draft.permission.get()
                    on_choose=move |level| draft.permission.set(level)
                />
                <div>
                    <groups::Groups />
                    <RouteChoice />
                </div>
                <Actions>
                    <Submit label is_busy />
                    {when(
                        move || is_single.get(),
                        move || {
                            view! {
                                <Button
                                    label="Check first"
                                    look=Look::Quiet
                                    on_press=move || proceed(Intent::Review)
                                />
                            }
                        },
                    )}
                </Actions>
                <single::UnderWay />
            </Form>
        </Card>
    }
    .into_any()
}

#[component]
fn RouteChoice() -> AnyView {
    let choices = App::get().draft.choices;
    let is_organisation = move || choices.get().route == Route::Organisation;
    let summary = move || {
        format!(
            "Route: {}",
            if is_organisation() { "Atlassian organisation" } else { "Bitbucket invitation" }
        )
    };
    let options = vec![
        (Route::Bitbucket, "Bitbucket invitation", "For workspaces administered on bitbucket.org."),
        (
            Route::Organisation,
            "Atlassian organisation",
            "For workspaces administered at admin.atlassian.com, as every new one is. Unverified against the live service.",
        ),
    ];
    view! {
        <Folded summary=Signal::derive(summary)>
            <RadioCards
                name="route"
                legend="How new people get in"
                options
                chosen=move || choices.get().route
                on_choose=move |route| choices.write().route = route
            />
        </Folded>
    }
    .into_any()
}
