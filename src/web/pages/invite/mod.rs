//! The invite form, for one person or ten thousand.

pub mod groups;
pub mod people;
mod repositories;
pub mod single;
pub mod submit;
mod suggestions;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use self::submit::Intent;
use super::later::Loader;
use crate::domain::permission::Permission;
use crate::domain::review::Route;
use crate::web::components::*;
use crate::web::state::App;

const PEOPLE: &str = "addresses";
const REPOSITORIES: &str = "repositories";

#[component]
pub fn Invite() -> AnyView {
    let (app, loader) = (App::get(), Loader::get());
    let (draft, problems) = (app.draft, Problems::default());
    let is_single = Memo::new(move |_| draft.is_single());
    let is_busy = Signal::derive(move || draft.sending.with(Option::is_some));

    Effect::new(move || {
        if !draft.text.with(String::is_empty) || !draft.repositories.with(String::is_empty) {
            loader.prefetch();
        }
    });
    let is_waiting = StoredValue::new(false);
    let proceed = move |intent| {
        spawn_local(async move {
            // On a slow network the rest of the panel may still be on its way. One press waits.
            if is_waiting.try_update_value(|it| std::mem::replace(it, true)) == Some(false) {
                let later = loader.load().await;
                if let Some(later) = later.filter(|_| is_waiting.try_set_value(false).is_none()) {
                    (later.submit)(app, problems, intent);
                }
                is_waiting.try_set_value(false);
            }
        });
    };
    let label = Signal::derive(move || {
        if is_single.get() { "Send invitation" } else { "Review" }.to_owned()
    });
    view! {
        <Title text="Invite people" lead="Each person gets an email from Bitbucket. A sent invitation cannot be recalled." />
        <ProblemSummary problems />
        {loader.view(|later| later.last_failure)}
        <Card>
            <Form on_submit=move || proceed(Intent::Send)>
                <people::People problems />
                <repositories::Repositories problems />
                <RadioCards
                    name="permission"
                    legend="Permission"
                    options=Permission::ALL.map(|it| (it.label(), it.allows())).into()
                    chosen=Signal::derive(move || draft.permission.get() as usize)
                    on_choose=move |index: usize| draft.permission.set(Permission::ALL[index])
                />
                <div>
                    <groups::Groups />
                    <RouteChoice />
                </div>
                <Actions>
                    <Submit label is_busy />
                    {when(move || is_single.get(), move || view! { <Button label="Check first" look="quiet" on_press=move || proceed(Intent::Review) /> })}
                </Actions>
                {loader.view(|later| later.under_way)}
            </Form>
        </Card>
    }
    .into_any()
}

#[component]
fn RouteChoice() -> AnyView {
    const ROUTES: [Route; 2] = [Route::Bitbucket, Route::Organisation];
    let choices = App::get().draft.choices;
    let is_organisation = move || choices.get().route == Route::Organisation;
    let summary = move || {
        format!(
            "Route: {}",
            if is_organisation() { "Atlassian organisation" } else { "Bitbucket invitation" }
        )
    };
    let options = vec![
        ("Bitbucket invitation", "For workspaces administered on bitbucket.org."),
        (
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
                chosen=Signal::derive(move || usize::from(is_organisation()))
                on_choose=move |index: usize| choices.write().route = ROUTES[index]
            />
        </Folded>
    }
    .into_any()
}
