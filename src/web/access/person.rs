//! One person's page: every source of their access, and what this browser has sent about them.

use std::sync::Arc;

use leptos::prelude::*;

use super::add::add_button;
use super::dialog::change_access;
use super::parts::{breadcrumb, read_warning_notice};
use super::reading::read_access;
use super::result::further_steps;
use super::sources::{SourceLine, source_table};
use crate::domain::access::addition::Addition;
use crate::domain::access::person::Person;
use crate::domain::access::reading::AccessReading;
use crate::domain::access::report::AccessReport;
use crate::domain::access::request::AccessRequest;
use crate::domain::access::source::Source;
use crate::domain::access::workspace::UserAccess;
use crate::domain::history::record::Record;
use crate::domain::history::wording::event;
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::Target;
use crate::web::app::{App, Page, link};
use crate::web::browser::time;
use crate::web::ui::{Avatar, Button, Card, Look, Title, hint, live, paragraph};

/// The timeline shows this many of the latest records.
const EVENTS: usize = 20;

#[component]
pub fn PersonPage(workspace: Workspace, person: Person) -> AnyView {
    let (app, back) = (App::get(), breadcrumb(&workspace, &Page::access(&workspace), "People"));
    let target = StoredValue::new(Target::Workspace(workspace));
    let request = Arc::new(AccessRequest::of_people([person.clone()], &target.read_value()));
    let (reading, status) = read_access(Signal::stored(request.clone()), None);
    let user = Memo::new(move |_| {
        reading.get()?.workspace_of(&target.read_value()).find(&person).cloned()
    });
    let lead = Signal::derive(move || {
        user.read().as_ref().map(|user| user.person.detail()).unwrap_or_default()
    });
    let name = Signal::derive(move || {
        user.read().as_ref().map_or("Person".into(), |user| user.person.label())
    });
    let actions = move || {
        let (reading, user) = (reading.get()?, user.get()?);
        let additions = Addition::is_possible(&user, &reading.known)
            .then(|| Addition::for_user(&user, reading.workspace_of(&target.read_value())));
        let add = additions.map(|all| {
            add_button(
                "Add access",
                format!("Add access for {}", user.person.full_label()),
                all,
                reading.clone(),
            )
        });
        let can_remove = !user.sources.is_empty() && !user.person.is_own(&reading.known);
        let everything = AccessRequest::of_people([user.person], &target.read_value());
        let remove = move || change_access(app, everything.clone(), Some(reading.clone()));
        Some((
            add,
            can_remove.then(
                || view! { <Button label="Remove all access" look=Look::Danger on_press=remove /> },
            ),
        ))
    };
    let body = move || {
        let (reading, user) = (reading.get()?, user.get()?);
        Some((
            read_warning_notice(reading.read_warnings.clone()),
            sources(&user, &request, reading),
            timeline(&user.records),
        ))
    };
    view! {
        {back}
        <div class="page-heading">
            {live(move || view! { <Avatar name=name.get() /> })} <Title text=name lead />
            <div class="actions">{live(actions)}</div>
        </div>
        {status}
        {live(body)}
    }
    .into_any()
}

fn sources(user: &UserAccess, request: &AccessRequest, reading: Arc<AccessReading>) -> AnyView {
    if user.sources.is_empty() {
        let report = AccessReport::new(request, &reading);
        let sentence = report
            .sentences
            .first()
            .map_or("Nothing was found in what could be read.", |(_, sentence)| sentence)
            .to_owned();
        return view! { <Card>{paragraph(sentence)} {further_steps(report)}</Card> }.into_any();
    }
    let line = |source: &Source| SourceLine {
        links: source
            .reach
            .keys()
            .map(|repository| (Page::repository(repository), repository.slug.to_string()))
            .collect(),
        person: (!user.person.is_own(&reading.known)).then(|| user.person.clone()),
        source: source.clone(),
    };
    let lines = user.sources.iter().map(line).collect();
    view! {
        <section class="card flush">
            {source_table(
                &["Access comes from", "Reaches", "Permission", "Actions"],
                lines,
                reading,
            )}
        </section>
    }
    .into_any()
}

fn timeline(records: &[Arc<Record>]) -> Option<AnyView> {
    let item = |record: &Arc<Record>| {
        view! {
            <li>
                {link(&Page::Invitation(record.id.clone()), event(record))}
                {hint(time::date(record.updated_at))}
            </li>
        }
        .into_any()
    };
    let items: Vec<_> = records.iter().rev().take(EVENTS).map(item).collect();
    let more = (records.len() > EVENTS).then(|| hint("History has the earlier ones."));
    (!items.is_empty()).then(|| {
        view! {
            <section class="card divided">
                <h2>"Sent from this browser"</h2>
                <ol class="timeline">{items}</ol>
                {more}
            </section>
        }
        .into_any()
    })
}
