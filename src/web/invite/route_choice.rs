//! Asks where each workspace is administered, which decides how new people get in.

use leptos::prelude::*;

use crate::domain::invite::review::Route;
use crate::domain::values::repository::Workspace;
use crate::web::app::App;
use crate::web::ui::{Folded, RadioCards, hint, live, when};

const SHOWN: usize = 20;

#[component]
pub fn RouteChoice(workspaces: Memo<Vec<Workspace>>) -> AnyView {
    let draft = App::get().draft;
    let route = move |workspace: &Workspace| draft.read().choices().routes.of(workspace);
    let summary = Signal::derive(move || {
        let workspaces = workspaces.read();
        let managed = workspaces.iter().filter(|workspace| route(workspace) == Route::Organisation);
        match managed.map(Workspace::as_str).collect::<Vec<_>>().join(", ") {
            names if names.is_empty() => "How new people join: invited by Bitbucket".to_owned(),
            names => format!("How new people join {names}: through the Atlassian organisation"),
        }
    });
    let question = move |workspace: Workspace| {
        let asked = workspace.clone();
        view! {
            <RadioCards
                name=format!("route-of-{workspace}")
                legend=format!(
                    "Do the workspace settings of {workspace} have “User groups” under Access Management?",
                )
                options=options()
                chosen=move || route(&asked)
                on_choose=move |route| draft.set_route(workspace.clone(), route)
            />
        }
    };
    let folded = move || {
        view! {
            <Folded summary>
                {live(move || {
                    workspaces.get().into_iter().take(SHOWN).map(question).collect_view()
                })} {hint(ADVICE)}
            </Folded>
        }
    };
    when(move || !workspaces.read().is_empty(), folded)
}

const ADVICE: &str = "Every paid workspace shows at admin.atlassian.com, so that alone tells nothing. If you are \
    not sure, leave it: the panel says so when Bitbucket cannot invite.";

fn options() -> Vec<(Route, &'static str, &'static str)> {
    vec![
        (
            Route::Bitbucket,
            "Yes",
            "It is administered on bitbucket.org. Bitbucket mails an invitation for each repository.",
        ),
        (
            Route::Organisation,
            "No",
            "It is administered at admin.atlassian.com. New people are invited to your Atlassian \
             organisation, and are then given access.",
        ),
    ]
}
