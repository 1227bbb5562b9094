//! How it looks when people have something, or when something could not be read.

use indexmap::IndexSet;
use leptos::prelude::*;

use crate::domain::access::account::Someone;
use crate::domain::values::phrase::number;
use crate::domain::values::repository::Workspace;
use crate::domain::view::access::{Gap, Link};
use crate::domain::view::holdings::HoldingLine;
use crate::domain::view::person::person_label;
use crate::web::app::Page;
use crate::web::app::link;
use crate::web::ui::{
    Notice, Table, Tone, external_link, hint, in_range, paragraph, slug, text_cell,
};

const GAPS_SHOWN: usize = 50;

pub fn link_to(link: Link) -> AnyView {
    external_link(link.url, link.label)
}

/// Their name with their address under it, as far as each is known.
pub fn person_cell(person: &Someone) -> AnyView {
    let address = person.address.as_ref().filter(|_| !person.name().is_empty());
    (text_cell(person_label(person)), address.map(|address| hint(address.as_str()))).into_any()
}

pub fn holding_table(label: &'static str, lines: Vec<HoldingLine>) -> Option<AnyView> {
    let total = lines.len();
    let cells = |(_, line): (usize, &HoldingLine)| {
        vec![
            person_cell(&line.person),
            slug(&line.target),
            (paragraph(&line.remark), line.link.clone().map(link_to)).into_any(),
        ]
    };
    let rows = Callback::new(move |range| in_range(&lines, range).map(cells).collect());
    (total > 0).then(|| {
        view! { <Table label headings=&["Person", "Where", "What"] total rows /> }.into_any()
    })
}

/// Draws nothing if there are no gaps.
#[component]
pub fn Gaps(gaps: Vec<Gap>) -> AnyView {
    if gaps.is_empty() {
        return ().into_any();
    }
    let more = gaps
        .len()
        .checked_sub(GAPS_SHOWN + 1)
        .map(|more| hint(format!("And {} more.", number(more + 1))));
    let item = |gap: Gap| view! { <li>{gap.sentence} " " {gap.link.map(link_to)}</li> };
    view! {
        <Notice tone=Tone::Warning title="Not everything could be read">
            <ul>{gaps.into_iter().take(GAPS_SHOWN).map(item).collect_view()}</ul>
            {more}
        </Notice>
    }
    .into_any()
}

/// What lies beyond the workspace's repositories: a seat, and other workspaces.
#[component]
pub fn ReportNotes(seats: IndexSet<Workspace>, other_workspaces: IndexSet<Workspace>) -> AnyView {
    let seat = |workspace: Workspace| {
        let text = format!(
            "A member holds a seat in {workspace} until they are taken out of the workspace on Bitbucket. "
        );
        view! { <p class="hint">{text} {link_to(Link::to_workspace_settings(&workspace))}</p> }
            .into_any()
    };
    let other = |workspace: Workspace| {
        let label = format!("See access in {workspace}");
        let text = format!("History also knows them in {workspace}, which this does not cover. ");
        view! { <p>{text} {link(&Page::Access(Some(workspace)), label)}</p> }.into_any()
    };
    other_workspaces
        .into_iter()
        .map(other)
        .chain(seats.into_iter().map(seat))
        .collect::<Vec<_>>()
        .into_any()
}
