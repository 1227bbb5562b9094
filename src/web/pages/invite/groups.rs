//! Workspace groups to invite to, each shown with what it gives access to.

use leptos::prelude::*;

use crate::bitbucket::lookup::GroupAccess;
use crate::web::components::{Checkbox, Tone, hint, live, loaded, notice, when};
use crate::web::state::App;
use crate::web::widgets::WorkspaceChoice;

#[component]
pub fn Groups() -> AnyView {
    let chosen = App::get().draft.groups;
    let was_opened = RwSignal::new(false);
    let summary = move || match chosen
        .with(|all| all.iter().map(|it| &*it.name).collect::<Vec<_>>().join(", "))
    {
        names if names.is_empty() => "Groups: none".to_owned(),
        names => format!("Groups: {names}"),
    };
    view! {
        <details on:toggle=move |_| was_opened.set(true)>
            <summary>{summary}</summary>
            <div class="stack">{when(move || was_opened.get(), GroupList)}</div>
        </details>
    }
    .into_any()
}

#[component]
pub fn GroupList() -> AnyView {
    let app = App::get();
    let (chosen, workspace) = (app.draft.groups, RwSignal::new(None));
    let groups = loaded(move || {
        let (client, workspace) = (app.session.client(), workspace.get());
        async move { Some(client?.groups(&workspace?).await) }
    });
    let choice = move |access: GroupAccess| {
        let (label, summary, group) =
            (access.name.clone(), access_summary(&access), access.group.clone());
        let is_checked =
            Signal::derive(move || chosen.with(|all| all.iter().any(|it| it.group == group)));
        let toggle = move |is_on: bool| {
            chosen.write().retain(|it| it.group != access.group);
            chosen.write().extend(is_on.then(|| access.clone()));
        };
        view! {
            <div class="group">
                <Checkbox label is_checked on_change=toggle />
                {hint(summary)}
            </div>
        }
    };
    let list = move || match groups.get() {
        None => workspace.with(Option::is_some).then(|| hint("Loading groups…")).into_any(),
        Some(Err(error)) => notice(
            Tone::Warning,
            format!("Could not load the groups. {error} You can still invite to repositories."),
        ),
        Some(Ok(groups)) if groups.is_empty() => hint("This workspace has no groups."),
        Some(Ok(groups)) => groups.into_iter().map(choice).collect_view().into_any(),
    };
    view! {
        <WorkspaceChoice workspace />
        {live(list)}
    }
    .into_any()
}

pub fn access_summary(access: &GroupAccess) -> String {
    let default = access
        .default
        .as_ref()
        .map(|level| format!(" Default for new repositories: {level}."))
        .unwrap_or_default();
    match &access.repositories {
        None => format!(
            "What this group gives access to could not be read: check on Bitbucket first.{default}"
        ),
        Some(all) if all.is_empty() => format!("Gives access to no repository yet.{default}"),
        Some(all) => {
            let each: Vec<_> =
                all.iter().map(|(repository, level)| format!("{level} on {repository}")).collect();
            format!("Gives {}.{default}", each.join(", "))
        }
    }
}
