//! The frame of the Access page: the workspace, how far it has been read, the tabs and the search.

use leptos::prelude::*;

use super::invitations::{Invitations, invitation_count};
use super::list::{PeopleTable, RepositoryTable};
use super::parts::read_warning_notice;
use super::person::PersonPage;
use super::repository::RepositoryPage;
use super::state::AccessState;
use crate::domain::access::account::Access;
use crate::domain::access::person::Person;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::{ago, number};
use crate::domain::values::repository::{Repository, Workspace};
use crate::web::app::WorkspaceChoice;
use crate::web::app::{AccessView, App, Page, link, main_link};
use crate::web::ui::{
    Button, Look, Menu, SearchField, Select, Title, Tone, announcement, badge, clock, effect, live,
    when,
};

#[component]
pub fn AccessPage(workspace: Option<Workspace>) -> AnyView {
    let navigation = App::get().navigation;
    // While another page is being opened, this one keeps its last view.
    let shown = Memo::new(move |before: Option<&AccessView>| match navigation.page.get() {
        Page::Access(_, view) => view,
        _ => before.cloned().unwrap_or(AccessView::People),
    });
    let Some(workspace) = workspace else {
        let chosen = RwSignal::new(None);
        effect(move || {
            if let Some(workspace) = chosen.get() {
                navigation.replace(&Page::Access(Some(workspace), shown.get_untracked()));
            }
        });
        return view! {
            <Title text="Access" />
            <div class="workspace-choice">
                <WorkspaceChoice workspace=chosen />
            </div>
        }
        .into_any();
    };
    let state = AccessState::new(workspace.clone());
    let is_list = move || {
        matches!(
            shown.get(),
            AccessView::People | AccessView::Repositories | AccessView::Invitations
        )
    };
    Effect::new(move |has_read: Option<bool>| {
        if is_list() && has_read != Some(true) {
            untrack(|| state.read());
        }
        is_list() || has_read == Some(true)
    });
    let details = move || match shown.get() {
        AccessView::Person(id) => {
            view! { <PersonPage workspace=workspace.clone() person=Person::from_id(&id) /> }
                .into_any()
        }
        AccessView::Repository(slug) => view! {
            <RepositoryPage repository=Repository {
                workspace: workspace.clone(),
                slug,
            } />
        }
        .into_any(),
        _ => ().into_any(),
    };
    (when(is_list, move || view! { <Lists state shown /> }), live(details)).into_any()
}

#[component]
fn Lists(state: AccessState, shown: Memo<AccessView>) -> AnyView {
    let read_warnings =
        Memo::new(move |_| if state.is_reading() { Vec::new() } else { state.read_warnings() });
    let levels =
        Permission::ALL.into_iter().rev().map(|level| (Some(Access::Level(level)), level.label()));
    let filters = [(None, "Any permission")]
        .into_iter()
        .chain(levels)
        .chain([(Some(Access::None), "No access")]);
    let filters: Vec<_> = filters.map(|(filter, label)| (filter, label.to_owned())).collect();
    let filter = move || {
        view! {
            <Select
                id="permission"
                label="Permission"
                hide_label=true
                options=filters.clone()
                chosen=move || state.filter.get()
                on_choose=move |chosen| state.filter.set(chosen)
            />
        }
    };
    let tab = move |view: AccessView, label: &'static str, size: fn(AccessState) -> usize| {
        let href = Page::Access(Some(state.workspace.get_value()), view.clone()).href();
        let size = live(move || {
            Some(size(state)).filter(|size| *size > 0).map(|size| badge(Tone::Info, number(size)))
        });
        view! {
            <a href=href aria-current=move || (shown.get() == view).then_some("page")>
                {label}
                " "
                {size}
            </a>
        }
        .into_any()
    };
    let contents = move || match shown.get() {
        AccessView::Repositories => view! { <RepositoryTable state /> }.into_any(),
        AccessView::Invitations => view! { <Invitations state /> }.into_any(),
        _ => view! { <PeopleTable state /> }.into_any(),
    };
    view! {
        <Heading state />
        {live(move || read_warning_notice(read_warnings.get()))}
        <section class="card flush">
            <nav class="tabs" aria-label="Lists">
                {tab(
                    AccessView::People,
                    "People",
                    |state| {
                        state
                            .listing
                            .read()
                            .all
                            .users
                            .iter()
                            .filter(|user| user.is_listed())
                            .count()
                    },
                )}
                {tab(
                    AccessView::Repositories,
                    "Repositories",
                    |state| state.listing.read().all.repositories.len(),
                )}
                {tab(AccessView::Invitations, "Invitations", invitation_count)}
            </nav>
            <div class="filters">
                <SearchField label="Search by name, repository or address" value=state.search />
                {when(move || shown.get() != AccessView::Invitations, filter)}
            </div>
            {live(contents)}
        </section>
    }
    .into_any()
}

#[component]
fn Heading(state: AccessState) -> AnyView {
    let (session, now) = (state.app.session, clock());
    if session.workspaces.read_untracked().is_none() {
        session.load_workspaces();
    }
    let others = move || {
        let all = session
            .own_workspaces()
            .into_iter()
            .map(|own| link(&Page::access(&own.workspace), own.workspace.to_string()));
        let all: Vec<_> = all.collect();
        if all.is_empty() { vec![link(&Page::ACCESS, "Another workspace")] } else { all }
    };
    let status = move || match state.is_reading() {
        true => state.progress.get(),
        false => {
            format!("Read {}.", ago(now.get().saturating_sub(state.listing.read().known.began_at)))
        }
    };
    let label =
        Signal::derive(move || if state.is_reading() { "Stop" } else { "Read again" }.to_owned());
    let stop_or_read = move || if state.is_reading() { state.stop() } else { state.read() };
    view! {
        <div class="page-heading">
            <Title text=format!("Access to {}", state.workspace.get_value()) />
            <Menu label="" prefix="Choose a workspace">
                {live(others)}
            </Menu>
            <div class="actions">
                <span class="hint">
                    {status} <Button label look=Look::Quiet on_press=stop_or_read />
                </span>
                {when(
                    move || !state.is_reading(),
                    move || view! { <Button label="Export CSV" on_press=move || state.export() /> },
                )}
                {main_link(&Page::Invite, "Invite people")}
            </div>
        </div>
        {announcement(
            Signal::derive(move || {
                if state.is_reading() { "" } else { "The reading has ended." }.into()
            }),
        )}
    }
    .into_any()
}
