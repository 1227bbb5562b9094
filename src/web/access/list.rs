//! The tables of people and of repositories, and the changes that can be made to many at once.

use leptos::prelude::*;

use super::dialog::{change_access, remove_button};
use super::repository::PUBLIC;
use super::selected_rows::SelectedRows;
use super::state::AccessState;
use crate::bitbucket::read::reader::read_afresh;
use crate::domain::Millis;
use crate::domain::access::lookup::Lookup;
use crate::domain::access::person::Person;
use crate::domain::access::request::AccessRequest;
use crate::domain::access::search::Search;
use crate::domain::access::snapshot::Membership;
use crate::domain::access::workspace::UserAccess;
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;
use crate::web::app::{Page, link};
use crate::web::browser::time;
use crate::web::ui::{
    Actions, Avatar, Button, Table, hint, in_range, live, loaded, text_cell, when,
};

/// A whole address is looked up once typing has paused for this long.
const PAUSE: Millis = 300;
const EMPTY: &str = "Nothing is known to match.";

#[component]
pub fn PeopleTable(state: AccessState) -> AnyView {
    let owner = owner_of_address(state);
    let is_complete = Memo::new(move |_| state.read_warnings().is_empty());
    let found = Memo::new(move |_| {
        let all = &state.listing.read().all;
        let account = owner.get().and_then(|(_, membership)| membership.account().cloned());
        Search::new(&state.search.read(), state.filter.get(), all).people(
            all,
            account.as_ref(),
            is_complete.get(),
        )
    });
    let people = move || {
        let (found, listing) = (found.get(), state.listing.get());
        Vec::from_iter(found.iter().map(|&place| listing.all.users[place].person.clone()))
    };
    let selection =
        SelectedRows::new(move || people().iter().map(|person| person.id().to_owned()).collect());
    let rows = Callback::new(move |range| {
        let (found, listing) = (found.read(), state.listing.get());
        in_range(&found, range)
            .map(|(_, &place)| {
                person_cells(state, &listing.all.users[place], selection, is_complete.get())
            })
            .collect()
    });
    let selected = Callback::new(move |()| {
        let ticked = people().into_iter().filter(|person| selection.has(person.id()));
        AccessRequest::of_people(ticked, &Target::Workspace(state.workspace.get_value()))
    });
    let stranger = move || {
        let (address, membership) = owner.get().filter(|_| found.read().is_empty())?;
        let sentence = match membership {
            Membership::NotMember => format!("Nobody is a member as {address}. "),
            _ => String::new(),
        };
        let page =
            Page::person(&state.workspace.read_value(), &Person::of_address(address.clone()));
        Some(view! { <p>{sentence} {link(&page, format!("See what is known of {address}"))}</p> })
    };
    view! {
        {bulk_actions(state, selection, "Remove all access", selected)}
        <Table
            label="People"
            headings=&["Person", "Groups", "Can reach"]
            total=Signal::derive(move || found.read().len())
            rows
            filter=state.search
            corner=selection.corner()
            empty=EMPTY
        />
        {live(stranger)}
    }
    .into_any()
}

#[component]
pub fn RepositoryTable(state: AccessState) -> AnyView {
    let owner = owner_of_address(state);
    let found = Memo::new(move |_| {
        let all = &state.listing.read().all;
        let account = owner.get().and_then(|(_, membership)| membership.account().cloned());
        Search::new(&state.search.read(), state.filter.get(), all).repositories(
            all,
            account.as_ref(),
            state.read_warnings().is_empty(),
        )
    });
    let selection =
        SelectedRows::new(move || found.read().iter().map(Repository::to_string).collect());
    let rows = Callback::new(move |range| {
        in_range(&found.read(), range)
            .map(|(_, repository)| repository_cells(state, repository, selection))
            .collect()
    });
    let selected = Callback::new(move |()| {
        AccessRequest::of_repositories(
            found.get().into_iter().filter(|repository| selection.has(&repository.to_string())),
        )
    });
    view! {
        {bulk_actions(state, selection, "Remove direct access", selected)}
        <Table
            label="Repositories"
            headings=&["Repository", "Project", "Reached by"]
            total=Signal::derive(move || found.read().len())
            rows
            filter=state.search
            corner=selection.corner()
            empty=EMPTY
        />
    }
    .into_any()
}

/// Bitbucket cannot search addresses, but it says whose a whole one is.
fn owner_of_address(state: AccessState) -> RwSignal<Option<(Address, Membership)>> {
    loaded(move || {
        let (address, workspace) =
            (state.search.read().trim().parse::<Address>().ok(), state.workspace.get_value());
        async move {
            let address = address?;
            time::sleep(PAUSE).await;
            let lookup = Lookup::Member(workspace.clone(), address.clone());
            let known = read_afresh(state.app.session.client()?, &|_| vec![lookup.clone()]).await;
            Some((address.clone(), known.membership(&workspace, &address).clone()))
        }
    })
}

fn bulk_actions(
    state: AccessState,
    selection: SelectedRows,
    remove: &'static str,
    selected: Callback<(), AccessRequest>,
) -> AnyView {
    let change =
        move || change_access(state.app, selected.run(()).with_level(Some(Permission::Read)), None);
    let bar = move || {
        view! {
            <Actions>
                <strong>{live(move || format!("{} selected", number(selection.count())))}</strong>
                <Button label="Change direct access" on_press=change />
                {remove_button(remove, move || selected.run(()))}
            </Actions>
        }
    };
    when(move || selection.count() > 0, bar)
}

fn person_cells(
    state: AccessState,
    user: &UserAccess,
    selection: SelectedRows,
    is_complete: bool,
) -> Vec<AnyView> {
    let (listing, person) = (state.listing.get(), user.person.clone());
    let detail = if person.is_own(&listing.known) { "You".into() } else { person.detail() };
    // Lines move while the list fills. `live` makes new controls each time, so that one which is
    // focused or being pressed never comes to stand for someone else.
    let who = live(move || {
        view! {
            <div class="person">
                {selection
                    .checkbox(person.id().into(), format!("Select {}", person.full_label()), true)}
                <Avatar name=person.label() />
                <div>
                    {link(&Page::person(&state.workspace.read_value(), &person), person.label())}
                    {hint(&detail)}
                </div>
            </div>
        }
    });
    let reach = match user.summary(listing.all.repositories.len()) {
        parts if !parts.is_empty() => {
            (levels(parts), (!is_complete).then(|| hint("And perhaps more"))).into_any()
        }
        _ if is_complete => hint("Nothing, and holds a seat"),
        _ => hint("Unknown"),
    };
    let has_groups = listing.known.groups.contains_key(&listing.all.workspace);
    vec![
        who,
        if has_groups { text_cell(user.group_names().join(", ")) } else { hint("Unknown") },
        reach,
    ]
}

fn repository_cells(
    state: AccessState,
    repository: &Repository,
    selection: SelectedRows,
) -> Vec<AnyView> {
    let listing = state.listing.get();
    let project = listing
        .known
        .project_of
        .get(repository)
        .and_then(|project| listing.known.projects.get(project));
    let (own, is_public) = (repository.clone(), listing.known.is_public(repository));
    let name = live(move || {
        view! {
            <div class="person">
                {selection.checkbox(own.to_string(), format!("Select {own}"), true)}
                <div>
                    {link(&Page::repository(&own), own.slug.to_string())}
                    {is_public.then(|| hint(PUBLIC))}
                </div>
            </div>
        }
    });
    vec![
        name,
        text_cell(project.cloned().unwrap_or_default()),
        levels(listing.all.summary_of(repository)),
    ]
}

/// Draws sentences such as "Write on api", each with its level in bold.
fn levels(parts: Vec<(&'static str, String)>) -> AnyView {
    let part = |(place, (level, rest)): (usize, (&'static str, String))| {
        view! {
            {if place == 0 { "" } else { ". " }}
            <strong>{level}</strong>
            {rest}
        }
        .into_any()
    };
    Vec::from_iter(parts.into_iter().enumerate().map(part)).into_any()
}
