//! Workspace groups to invite to, each shown with what it gives access to.

use leptos::prelude::*;

use crate::bitbucket::client::Client;
use crate::bitbucket::read::reader::read_afresh;
use crate::domain::access::lookup::Lookup;
use crate::domain::invite::draft::{ChosenGroup, Edit};
use crate::domain::invite::group_wording::offered_group;
use crate::domain::invite::review::Route;
use crate::domain::values::phrase::isolated;
use crate::domain::values::repository::Workspace;
use crate::web::app::App;
use crate::web::app::WorkspaceChoice;
use crate::web::ui::{Checkbox, Tone, effect, hint, live, loaded, notice};

pub const GROUPS: &str = "groups";

/// `workspaces` are the workspaces that the form names.
#[component]
pub fn Groups(workspaces: Memo<Vec<Workspace>>) -> AnyView {
    let app = App::get();
    let in_form = Memo::new(move |_| workspaces.read().first().cloned());
    let workspace = RwSignal::new(in_form.get_untracked());
    effect(move || {
        if let Some(named) =
            in_form.get().filter(|named| workspace.get_untracked().as_ref() != Some(named))
        {
            workspace.set(Some(named));
        }
    });
    let groups = loaded(move || {
        let (client, workspace) = (app.session.client(), workspace.get());
        async move { Some(offered_groups(client?, workspace?).await) }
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
            Some(Err(error)) => {
                notice(Tone::Warning, format!("{error} You can still invite to repositories."))
            }
            Some(Ok(groups)) if groups.is_empty() => hint(format!(
                "Bitbucket lists no group for {name}. If you manage its users at admin.atlassian.com, \
                 its groups are managed there too."
            )),
            Some(Ok(groups)) => {
                let choices = groups.into_iter().map(|choice| view! { <GroupChoice choice /> });
                choices.collect_view().into_any()
            }
        })
    };
    // A chosen group stays on screen, whichever workspace is shown, so that it can be unticked.
    let unlisted = Memo::new(move |_| {
        let listed =
            groups.get().and_then(Result::ok).filter(|_| !is_managed.get()).unwrap_or_default();
        let mut chosen = app.draft.read().groups().to_vec();
        chosen.retain(|chosen| listed.iter().all(|access| access.group != chosen.group));
        chosen
    });
    let unlisted_choice = |chosen: ChosenGroup| {
        let name = format!("{} in {}", isolated(&chosen.name), chosen.group.workspace);
        view! { <GroupChoice choice=ChosenGroup { name, ..chosen } /> }
    };
    view! {
        <fieldset class="groups stack" id=GROUPS tabindex="-1">
            <legend>"Groups"</legend>
            {hint("A group gives its own access, whatever permission you choose below.")}
            <WorkspaceChoice workspace />
            {live(list)}
            {live(move || unlisted.get().into_iter().map(unlisted_choice).collect_view())}
        </fieldset>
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
        false => draft.apply(Edit::DropGroup(choice.group.clone())),
    };
    view! {
        <div class="group">
            <Checkbox label=name is_checked on_change=toggle />
            {hint(access)}
        </div>
    }
    .into_any()
}

async fn offered_groups(client: Client, workspace: Workspace) -> Result<Vec<ChosenGroup>, String> {
    let lookups = [Lookup::Groups(workspace.clone()), Lookup::GroupAccess(workspace.clone())];
    let known = read_afresh(client, &|_| lookups.to_vec()).await;
    let groups =
        known.groups.get(&workspace).ok_or_else(|| known.errors(&lookups[..1]).join(" "))?;
    Ok(groups.iter().map(|details| offered_group(details, &known)).collect())
}
