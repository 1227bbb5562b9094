//! The table of people or of repositories, and the changes that can be made to many at once.

use leptos::prelude::*;

use super::details::{DETAILS, PUBLIC};
use super::selection::Selection;
use super::state::{AccessState, WorkspaceReading};

use crate::domain::access::request::AccessRequest;
use crate::domain::values::phrase::number;
use crate::domain::view::directory::{DirectoryEntry, DirectoryLine, Grouping, directory_lines};
use crate::domain::view::person::person_label;
use crate::web::app::Alteration;
use crate::web::browser::focus;
use crate::web::ui::{Actions, Button, Look, Table, hint, in_range, live, text_cell, when};
use crate::web::widgets::alter_button;

#[component]
pub fn DirectoryTable(state: AccessState, grouping: Signal<Grouping>) -> AnyView {
    let lines = Memo::new(move |_| {
        directory_lines(&state.reading.read().directory, grouping.get(), &state.search.read())
    });
    let selection =
        Selection::new(move || lines.read().iter().map(|line| line.entry.clone()).collect());
    let rows = Callback::new(move |range| {
        let (lines, reading) = (lines.read(), state.reading.get());
        in_range(&lines, range).map(|(_, line)| cells(state, &reading, selection, line)).collect()
    });
    let table = move || {
        let (label, headings): (_, &[_]) = match grouping.get() {
            Grouping::People => ("People", &["Person", "Can reach", "Actions"]),
            Grouping::Repositories => ("Repositories", &["Repository", "Reached by", "Actions"]),
        };
        view! {
            <Table
                label
                headings
                total=Signal::derive(move || lines.read().len())
                rows
                filter=state.search
                empty="Nothing that has been read matches."
            />
        }
    };

    let selected = move || {
        let (lines, reading) = (lines.read(), state.reading.get());
        let ticked = lines.iter().filter(|line| selection.has(&line.entry));
        AccessRequest::only(ticked.flat_map(|line| line.changes(&reading.directory)))
    };
    let selected_people = move || {
        let lines = lines.read();
        let people = lines.iter().filter(|line| selection.has(&line.entry)).filter_map(|line| {
            match &line.entry {
                DirectoryEntry::Person(person) => Some(person.clone()),
                DirectoryEntry::Repository(_) => None,
            }
        });
        AccessRequest::everything_of(state.workspace.get_value(), people)
    };
    // A repository that is only partly read would leave some of its people unchanged.
    let is_whole = move || state.reading.read().is_whole;
    let awaits_reading = || hint("Many can be changed at once when the whole list has been read.");
    let buttons = move || {
        view! {
            {alter_button("Change direct access", None, Alteration::Change, selected)}
            {alter_button("Remove direct access", None, Alteration::Remove, selected)}
            {when(
                move || grouping.get() == Grouping::People,
                move || alter_button("Remove all access", None, Alteration::Remove, selected_people),
            )}
            <span class="hint">{move || format!("{} selected", number(selection.count()))}</span>
        }
    };
    view! {
        <Actions>
            {selection.checkbox_for_all("Select all")}
            {when(move || selection.count() > 0 && is_whole(), buttons)}
            {when(move || selection.count() > 0 && !is_whole(), awaits_reading)}
        </Actions>
        {live(table)}
    }
    .into_any()
}

fn cells(
    state: AccessState,
    reading: &WorkspaceReading,
    selection: Selection,
    line: &DirectoryLine,
) -> Vec<AnyView> {
    let (label, remark) = match &line.entry {
        DirectoryEntry::Person(person) => {
            (person_label(person), person.address.as_ref().map(|address| hint(address.as_str())))
        }
        DirectoryEntry::Repository(repository) => {
            (repository.to_string(), reading.known.is_public(repository).then(|| hint(PUBLIC)))
        }
    };
    let summary = if line.permissions.is_empty() {
        hint(if reading.is_whole { "None found" } else { "None read" })
    } else {
        text_cell(line.summary(&reading.directory))
    };
    let subject = StoredValue::new((line.entry.clone(), label));
    let open = move || {
        state.opened.set(Some(subject.get_value().0));
        focus::on(DETAILS);
    };
    let checkbox = move || {
        let (entry, label) = subject.get_value();
        selection.checkbox(entry, label)
    };
    let button = move || view! { <Button label="Open" look=Look::Quiet about=subject.get_value().1 on_press=open /> };
    // Lines move while the list fills. `live` makes new controls each time, so that one which is
    // focused or being pressed never comes to stand for someone else.
    vec![(live(checkbox), remark).into_any(), summary, live(button)]
}
