//! One person or one repository, read afresh, with the source of each permission.

use std::sync::Arc;

use leptos::prelude::*;

use super::state::AccessState;
use crate::bitbucket::read::reader::read_afresh;
use crate::domain::access::account::Someone;
use crate::domain::access::holdings::{Holding, Holdings, Reach, repository_lookups, who_reaches};
use crate::domain::access::request::{AccessRequest, Depth};
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;
use crate::domain::view::access::{Link, gaps};
use crate::domain::view::directory::{DirectoryEntry, Grouping};
use crate::domain::view::holdings::{AccessReport, HoldingLine, access_word, sources};
use crate::domain::view::person::person_label;
use crate::web::app::Alteration;
use crate::web::browser::focus;
use crate::web::ui::{
    Actions, Button, Look, Table, hint, in_range, live, loaded, paragraph, slug, text_cell,
};
use crate::web::widgets::{
    Gaps, ReportNotes, alter_button, holding_table, link_to, person_cell, read_access,
};

pub const DETAILS: &str = "access-details";
pub const PUBLIC: &str = "Public: anyone can read it.";

#[component]
pub fn Details(state: AccessState, entry: DirectoryEntry) -> AnyView {
    let (title, body) = match entry {
        DirectoryEntry::Person(person) => {
            (person_label(&person), view! { <OfPerson state person /> }.into_any())
        }
        DirectoryEntry::Repository(repository) => {
            (repository.to_string(), view! { <OfRepository state repository /> }.into_any())
        }
    };
    let close = move || {
        if state.opened.write().take().is_none() {
            state.search.set(String::new());
        }
        focus::on("search");
    };
    view! {
        <div class="meter">
            <h2 id=DETAILS tabindex="-1">
                {title}
            </h2>
            <Button label="Back to the list" look=Look::Quiet on_press=close />
        </div>
        {body}
    }
    .into_any()
}

#[component]
fn OfPerson(state: AccessState, person: Someone) -> AnyView {
    let is_by_address = person.account.is_none();
    let request = Signal::stored(Arc::new(AccessRequest::everything_of(
        state.workspace.get_value(),
        [person],
    )));
    let (snapshot, status) = read_access(request, Depth::Workspace);
    let body = move || {
        let (known, request) = (snapshot.get()?, request.get());
        let (report, holdings) = state.app.history.peek(|ledger| {
            (
                AccessReport::new(&request, &known, ledger),
                request.holdings(&known, ledger).remove(0).0,
            )
        });
        // The heading has only the address that was typed, so say whose it is.
        let name = holdings.person.name();
        let whose = (is_by_address && !name.is_empty())
            .then(|| paragraph(format!("This is the address of {name}.")));
        Some((whose, person_view(holdings, report)))
    };
    (status, live(body)).into_any()
}

fn person_view(holdings: Holdings, report: AccessReport) -> AnyView {
    let Holdings { workspace, person, items, .. } = holdings;
    let AccessReport { shut_out, not_members, gaps, seats, other_workspaces, .. } = report;
    let nothing = (!shut_out.is_empty())
        .then(|| format!("{} has no access in {workspace}.", person_label(&person)));
    let has_something = !items.is_empty();
    let (mut permissions, mut others) = (Vec::new(), Vec::new());
    for item in items {
        match item {
            Holding::Permission(reach) => permissions.push((person.clone(), reach)),
            other => others.push(HoldingLine::new(&person, &other)),
        }
    }
    let request = move || AccessRequest::everything_of(workspace.clone(), [person.clone()]);
    view! {
        <Gaps gaps />
        {nothing.into_iter().chain(not_members).map(paragraph).collect_view()}
        {permission_table(Grouping::Repositories, permissions)}
        {holding_table("Groups and invitations", others)}
        <ReportNotes seats other_workspaces />
        <Actions>
            {has_something
                .then(|| alter_button("Remove all access", None, Alteration::Remove, request))}
        </Actions>
    }
    .into_any()
}

#[component]
fn OfRepository(state: AccessState, repository: Repository) -> AnyView {
    let (link, repository) = (Link::to_access_settings(&repository), StoredValue::new(repository));
    let snapshot = loaded(move || {
        let (client, lookups) =
            (state.app.session.client(), repository_lookups(&repository.read_value()));
        async move { Some(Arc::new(read_afresh(client?, &|_| lookups.clone()).await)) }
    });
    let body = move || {
        let Some(known) = snapshot.get() else { return hint("Reading who has access…") };
        let (repository, reading) = (repository.get_value(), state.reading.get_untracked());
        view! {
            <Gaps gaps=gaps(&repository_lookups(&repository), &known) />
            {reading.known.is_public(&repository).then(|| paragraph(PUBLIC))}
            {permission_table(
                Grouping::People,
                who_reaches(&repository, &known, &reading.directory),
            )}
        }
        .into_any()
    };
    view! {
        {live(body)}
        <p>{link_to(link)}</p>
    }
    .into_any()
}

/// `listed` says what the first column has: people, or repositories.
fn permission_table(listed: Grouping, permissions: Vec<(Someone, Reach)>) -> Option<AnyView> {
    let total = permissions.len();
    let rows = Callback::new(move |range| {
        in_range(&permissions, range)
            .map(|(_, (person, reach))| cells(listed, person, reach))
            .collect()
    });
    let headings = match listed {
        Grouping::People => &["Person", "Permission", "Actions"],
        Grouping::Repositories => &["Repository", "Permission", "Actions"],
    };
    (total > 0).then(|| view! { <Table label="Permissions" headings total rows /> }.into_any())
}

fn cells(listed: Grouping, person: &Someone, reach: &Reach) -> Vec<AnyView> {
    let about = format!("{} on {}", person_label(person), reach.repository);
    let request =
        AccessRequest::only([(person.clone(), Target::Repository(reach.repository.clone()))]);
    let button = |(label, alteration)| {
        let request = request.clone();
        alter_button(label, Some(about.clone()), alteration, move || request.clone())
    };
    let buttons = reach.direct.level().map(|_| {
        Vec::from([("Change", Alteration::Change), ("Remove", Alteration::Remove)].map(button))
    });
    vec![
        if listed == Grouping::People {
            person_cell(person)
        } else {
            slug(&reach.repository.to_string())
        },
        (text_cell(access_word(reach.highest)), hint(sources(reach))).into_any(),
        buttons.into_any(),
    ]
}
