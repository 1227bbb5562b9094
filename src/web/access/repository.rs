//! One repository's page: every person, group and project that gives access to it.

use std::sync::Arc;

use leptos::prelude::*;

use super::add::add_button;
use super::dialog::change_access;
use super::parts::{breadcrumb, link_to, read_warning_notice};
use super::reading::read_access;
use super::sources::{SourceLine, source_table};
use super::state::download;
use crate::domain::access::addition::Addition;
use crate::domain::access::person::Person;
use crate::domain::access::read_warning::Link;
use crate::domain::access::request::AccessRequest;
use crate::domain::access::source::{Source, SourceKind};
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;
use crate::web::app::{AccessView, App, Page};
use crate::web::ui::{Button, Menu, Title, live, paragraph};

pub const PUBLIC: &str = "Public: anyone can read it.";

#[component]
pub fn RepositoryPage(repository: Repository) -> AnyView {
    let (app, workspace) = (App::get(), repository.workspace.clone());
    let back = breadcrumb(
        &workspace,
        &Page::Access(Some(workspace.clone()), AccessView::Repositories),
        "Repositories",
    );
    let (title, settings) =
        (repository.to_string(), link_to(Link::to_access_settings(&repository)));
    let request = Signal::stored(Arc::new(AccessRequest::of_repositories([repository.clone()])));
    let (target, repository) =
        (StoredValue::new(Target::Repository(repository.clone())), StoredValue::new(repository));
    let (reading, status) = read_access(request, None);
    let lead = Signal::derive(move || match reading.get() {
        Some(reading) if reading.known.is_public(&repository.read_value()) => PUBLIC.into(),
        Some(reading) if reading.known.is_missing(&repository.read_value()) => {
            "Bitbucket has no such repository, or does not show it to you.".into()
        }
        _ => String::new(),
    });
    let export = move || {
        let Some(reading) = reading.get_untracked() else { return };
        download(
            reading.workspace_of(&target.read_value()),
            Some(&repository.read_value()),
            &reading.known,
            &reading.read_warnings,
        );
    };
    let ask = move |level| {
        change_access(app, request.read_untracked().with_level(level), reading.get_untracked())
    };
    let actions = move || {
        let (reading, repository) = (reading.get()?, repository.get_value());
        let additions = Addition::for_repository(
            &repository,
            reading.workspace_of(&target.read_value()),
            &reading.known,
        );
        (!reading.known.is_missing(&repository)).then(|| view! {
            <Button label="Export CSV" on_press=export />
            {add_button("Add people", format!("Add people to {repository}"), additions, reading)}
            <Menu label="More">
                <Button label="Change direct access" on_press=move || ask(Some(Permission::Read)) />
                <Button label="Remove direct access" on_press=move || ask(None) />
            </Menu>
        })
    };
    let body = move || {
        let reading =
            reading.get().filter(|reading| !reading.known.is_missing(&repository.read_value()))?;
        let line = |(people, source): (Vec<Person>, Source)| SourceLine {
            links: people
                .iter()
                .map(|person| (Page::person(&workspace, person), person.full_label()))
                .collect(),
            person: people
                .first()
                .filter(|person| {
                    matches!(source.kind, SourceKind::Direct(_)) && !person.is_own(&reading.known)
                })
                .cloned(),
            source,
        };
        let lines: Vec<_> = reading
            .workspace_of(&target.read_value())
            .sources_of(&repository.read_value())
            .into_iter()
            .map(line)
            .collect();
        let nothing =
            lines.is_empty().then(|| paragraph("Nobody was found in what could be read."));
        Some(view! {
            {read_warning_notice(reading.read_warnings.clone())}
            <section class="card flush">
                {nothing}
                {source_table(
                    &["Access comes from", "People", "Permission", "Actions"],
                    lines,
                    reading,
                )}
            </section>
        })
    };
    view! {
        {back}
        <div class="page-heading">
            <Title text=title lead />
            <div class="actions">{live(actions)}</div>
        </div>
        {status}
        {live(body)}
        <p>{settings}</p>
    }
    .into_any()
}
