//! Workspace groups to invite to, each shown with what it gives access to.

use leptos::prelude::*;

use crate::bitbucket::wire::lookup::GroupAccess;
use crate::domain::invite::draft::{ChosenGroup, Edit};
use crate::domain::invite::review::Route;
use crate::domain::values::repository::Workspace;
use crate::web::components::{Checkbox, Tone, hint, live, loaded, notice, when};
use crate::web::state::App;
use crate::web::widgets::WorkspaceChoice;

/// `workspaces` are those that the form names.
#[component]
pub fn Groups(workspaces: Memo<Vec<Workspace>>) -> AnyView {
    let draft = App::get().draft;
    let was_opened = RwSignal::new(false);
    let summary = move || {
        let label = |chosen: &ChosenGroup| format!("{} in {}", chosen.name, chosen.group.workspace);
        match draft.read().groups().iter().map(label).collect::<Vec<_>>().join(", ") {
            names if names.is_empty() => "Groups: none".to_owned(),
            names => format!("Groups: {names}"),
        }
    };
    view! {
        <details on:toggle=move |_| was_opened.set(true)>
            <summary>{summary}</summary>
            <div class="stack">
                {when(move || was_opened.get(), move || view! { <GroupList workspaces /> })}
            </div>
        </details>
    }
    .into_any()
}

#[component]
fn GroupList(workspaces: Memo<Vec<Workspace>>) -> AnyView {
    let app = App::get();
    let in_form = Memo::new(move |_| workspaces.read().first().cloned());
    let workspace = RwSignal::new(in_form.get_untracked());
    Effect::new(move || {
        if let Some(named) =
            in_form.get().filter(|named| workspace.get_untracked().as_ref() != Some(named))
        {
            workspace.set(Some(named));
        }
    });
    let groups = loaded(move || {
        let (client, workspace) = (app.session.client(), workspace.get());
        async move { Some(client?.groups(&workspace?).await) }
    });
    let is_managed = Memo::new(move |_| {
        let routes = app.draft.read().choices().routes;
        workspace.get().is_some_and(|workspace| routes.of(&workspace) == Route::Organisation)
    });
    let list = move || {
        let name = workspace.get()?;
        Some(match groups.get() {
            _ if is_managed.get() => hint(format!(
                "The groups of {name} are managed at admin.atlassian.com: add people to them there."
            )),
            None => hint("Loading groups…"),
            Some(Err(error)) => notice(
                Tone::Warning,
                format!(
                    "Could not load the groups of {name}. {error} You can still invite to repositories."
                ),
            ),
            Some(Ok(groups)) if groups.is_empty() => hint(format!(
                "Bitbucket lists no group for {name}. If you manage its users at admin.atlassian.com, \
                 its groups are managed there too."
            )),
            Some(Ok(groups)) => {
                let choices = groups
                    .into_iter()
                    .map(|access| view! { <GroupChoice choice=chosen_group(access) /> });
                choices.collect_view().into_any()
            }
        })
    };
    // A group that was chosen must stay within reach, whichever workspace is on show.
    let unlisted = Memo::new(move |_| {
        let listed =
            groups.get().and_then(Result::ok).filter(|_| !is_managed.get()).unwrap_or_default();
        let mut chosen = app.draft.read().groups().to_vec();
        chosen.retain(|chosen| listed.iter().all(|access| access.group != chosen.group));
        chosen
    });
    let unlisted_choice = |chosen: ChosenGroup| {
        let name = format!("{} in {}", chosen.name, chosen.group.workspace);
        view! { <GroupChoice choice=ChosenGroup { name, ..chosen } /> }
    };
    view! {
        <WorkspaceChoice workspace />
        {live(list)}
        {live(move || unlisted.get().into_iter().map(unlisted_choice).collect_view())}
    }
    .into_any()
}

#[component]
fn GroupChoice(choice: ChosenGroup) -> AnyView {
    let draft = App::get().draft;
    let ChosenGroup { group, name, access } = choice.clone();
    let is_checked =
        Signal::derive(move || draft.read().groups().iter().any(|chosen| chosen.group == group));
    let toggle = move |is_on: bool| match is_on {
        true => draft.apply(Edit::AddGroup(choice.clone())),
        false => draft.apply(Edit::RemoveGroup(choice.group.clone())),
    };
    view! {
        <div class="group">
            <Checkbox label=name is_checked on_change=toggle />
            {hint(access)}
        </div>
    }
    .into_any()
}

fn chosen_group(GroupAccess { group, name, default, repositories }: GroupAccess) -> ChosenGroup {
    let mut access = match repositories {
        None => {
            "What this group gives access to could not be read: check on Bitbucket first.".into()
        }
        Some(all) if all.is_empty() => "Gives access to no repository yet.".into(),
        Some(all) => {
            let each: Vec<_> =
                all.iter().map(|(repository, level)| format!("{level} on {repository}")).collect();
            format!("Gives {}.", each.join(", "))
        }
    };
    if let Some(level) = default {
        access += &format!(" Default for new repositories: {level}.");
    }
    ChosenGroup { group, name, access }
}
