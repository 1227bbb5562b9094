//! Chooses a workspace from a list or, if that cannot be had, by name.

use leptos::prelude::*;

use super::session::Session;
use crate::domain::values::repository::Workspace;
use crate::web::ui::{Button, Select, TextField, Tone, effect, hint, live, notice};

#[component]
pub fn WorkspaceChoice(workspace: RwSignal<Option<Workspace>>) -> AnyView {
    let session = Session::get();
    effect(move || {
        session.connection.track();
        session.load_workspaces();
    });
    let known = Memo::new(move |_| {
        session
            .own_workspaces()
            .into_iter()
            .map(|own_workspace| own_workspace.workspace)
            .collect::<Vec<_>>()
    });
    effect(move || {
        if let Some(first) =
            known.get().into_iter().next().filter(|_| workspace.with_untracked(Option::is_none))
        {
            workspace.set(Some(first));
        }
    });
    let from_list = move || {
        let options = known.get().into_iter().map(|known| (Some(known.clone()), known.to_string()));
        view! {
            <Select
                id="workspace"
                label="Workspace"
                options=options.collect()
                chosen=move || workspace.get()
                on_choose=move |chosen| workspace.set(chosen)
            />
        }
        .into_any()
    };
    let (typed, fault) = (RwSignal::new(String::new()), RwSignal::new(None));
    let by_name = move |why: String| {
        let load = move || {
            let parsed = typed.get().trim().parse::<Workspace>();
            fault.set(parsed.as_ref().err().map(|why| format!("That is not a workspace: {why}.")));
            workspace.set(parsed.ok());
        };
        // Enter loads the workspace. Inside the invite form it would otherwise submit the form.
        let key = move |event: leptos::ev::KeyboardEvent| {
            if event.key() == "Enter" {
                event.prevent_default();
                load();
            }
        };
        view! {
            {notice(
                Tone::Warning,
                format!("Could not list your workspaces, so type the name. {why}"),
            )}
            <div class="filters" on:keydown=key>
                <TextField id="workspace" label="Workspace" value=typed />
                <Button label="Load" on_press=load />
            </div>
            <p class="error" role="alert">
                {fault}
            </p>
        }
        .into_any()
    };
    live(move || match session.workspaces.get() {
        None => hint("Loading workspaces…"),
        Some(Ok(all)) if all.is_empty() => by_name("Bitbucket lists none.".into()),
        Some(Ok(_)) => from_list(),
        Some(Err(error)) => by_name(error.to_string()),
    })
}
