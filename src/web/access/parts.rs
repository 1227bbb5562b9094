//! Small pieces that the pages about access share.

use leptos::prelude::*;

use crate::domain::access::person::Person;
use crate::domain::access::read_warning::{Link, ReadWarning};
use crate::domain::access::source::Source;
use crate::domain::values::permission::Permission;
use crate::domain::values::phrase::number;
use crate::domain::values::repository::Workspace;
use crate::web::app::{Page, link};
use crate::web::ui::{Notice, RadioCards, Tone, external_link, fixed_table, hint, text_cell};

const READ_WARNINGS_SHOWN: usize = 50;

pub fn link_to(link: Link) -> AnyView {
    external_link(link.url, link.label)
}

/// Their name, and under it what tells them from a namesake.
pub fn person_cell(person: &Person) -> AnyView {
    (text_cell(person.label()), hint(person.detail())).into_any()
}

/// Such as "Access to acme / People", with a link to `list`.
pub fn breadcrumb(workspace: &Workspace, list: &Page, name: &'static str) -> AnyView {
    view! { <p class="breadcrumb">{link(list, format!("Access to {workspace}"))} " / " {name}</p> }
        .into_any()
}

/// Draws nothing if there are no warnings.
pub fn read_warning_notice(read_warnings: Vec<ReadWarning>) -> AnyView {
    if read_warnings.is_empty() {
        return ().into_any();
    }
    let more = read_warnings
        .len()
        .checked_sub(READ_WARNINGS_SHOWN + 1)
        .map(|more| hint(format!("And {} more.", number(more + 1))));
    let item = |read_warning: ReadWarning| view! { <li>{read_warning.sentence} " " {read_warning.link.map(link_to)}</li> };
    view! {
        <Notice tone=Tone::Warning title="Not everything could be read">
            <ul>{read_warnings.into_iter().take(READ_WARNINGS_SHOWN).map(item).collect_view()}</ul>
            {more}
        </Notice>
    }
    .into_any()
}

pub fn permission_choice(legend: &'static str, level: RwSignal<Permission>) -> AnyView {
    let options = Permission::ALL.map(|level| (level, level.label(), level.allows()));
    view! {
        <RadioCards
            name="new-permission"
            legend
            options=options.into()
            chosen=move || level.get()
            on_choose=move |chosen| level.set(chosen)
        />
    }
    .into_any()
}

/// What people keep, with a link to Bitbucket where the panel cannot take it away.
pub fn remaining_table(label: &'static str, lines: Vec<(Person, Source)>) -> AnyView {
    fixed_table(label, &["Person", "Comes from", "Access"], lines, |(person, source)| {
        let way_out = source.link().map(|link| view! { <p class="hint">{link_to(link)}</p> });
        vec![person_cell(person), (source.label(), way_out).into_any(), text_cell(source.summary())]
    })
}
