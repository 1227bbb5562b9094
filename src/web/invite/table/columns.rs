//! The first rows, under a choice for each column, and what becomes of each row.

use leptos::prelude::*;

use super::state::TableState;
use crate::domain::list::entry::RowProblem;
use crate::domain::list::pattern::Pattern;
use crate::import::Role;
use crate::import::preview::{Invited, PreviewColumn, PreviewRow};
use crate::web::ui::{Select, Tone, badge, hint, live, slug};

const ROLES: [(Role, &str); 7] = [
    (Role::NotUsed, "Not used"),
    (Role::Address, "Address"),
    (Role::Name, "Name"),
    (Role::Repository, "Repository"),
    (Role::Permission, "Permission"),
    (Role::Grid, "Heading is a repository"),
    (Role::MoreAddresses, "More addresses"),
];
/// The preview shows at most this many characters of a cell, and this many results for a row.
const LONGEST_CELL: usize = 60;
const MOST_RESULTS: usize = 4;

#[derive(Clone, PartialEq, Eq)]
struct Heading {
    index: usize,
    label: String,
    is_in_pattern: bool,
}

impl Heading {
    fn new(column: &PreviewColumn, patterns: &[Pattern]) -> Self {
        let is_in_pattern = patterns.iter().any(|pattern| pattern.names_column(&column.label));
        Self { index: column.index, label: column.label.clone(), is_in_pattern }
    }
}

#[component]
pub fn Columns(table: TableState, name: String, repositories: Signal<String>) -> AnyView {
    let patterns = Memo::new(move |_| Pattern::parse_all(&repositories.read()).unwrap_or_default());
    // The column menus are redrawn only when the columns change, so that they keep the focus.
    let headings = Memo::new(move |_| {
        let (preview, patterns) = (table.preview.read(), patterns.read());
        preview.columns.iter().map(|column| Heading::new(column, &patterns)).collect::<Vec<_>>()
    });
    let heading_cells =
        move || headings.get().into_iter().map(|shown| heading(table, shown)).collect_view();
    let rows = move || {
        let (preview, patterns) = (table.preview.read(), patterns.read());
        preview.rows.iter().map(|shown| row(shown, &preview.columns, &patterns)).collect_view()
    };
    view! {
        <div
            class="scrolls"
            class:pins-result=move || headings.read().iter().all(|shown| !shown.is_in_pattern)
            role="group"
            aria-label=format!("Columns of {name}")
            tabindex="0"
        >
            <table aria-label=format!("First rows of {name}")>
                <thead>
                    <tr>
                        <th scope="col">"Line"</th>
                        {live(heading_cells)}
                        <th scope="col">"Result"</th>
                    </tr>
                </thead>
                <tbody>{live(rows)}</tbody>
            </table>
        </div>
    }
    .into_any()
}

fn heading(table: TableState, Heading { index, label, is_in_pattern }: Heading) -> AnyView {
    let options = ROLES.map(|(role, name)| match role {
        Role::NotUsed if is_in_pattern => (role, "In braces".to_owned()),
        _ => (role, name.to_owned()),
    });
    let role = move || table.column(index, |column| column.role).unwrap_or(Role::NotUsed);
    let choose = move |role| {
        table.change(|settings| table.preview.read_untracked().assign(settings, index, role))
    };
    let is_hidden = move || table.column(index, |column| column.is_hidden) == Some(true);
    view! {
        <th scope="col" class=move || role_class(role())>
            <Select
                id=format!("{}-column-{index}", table.id)
                label=format!("Use {label} as")
                hide_label=true
                options=options.into()
                chosen=role
                on_choose=choose
            />
            <span>{cut(&label)}</span>
            {live(move || is_hidden().then(|| badge(Tone::Info, "hidden")))}
        </th>
    }
    .into_any()
}

fn row(shown: &PreviewRow, columns: &[PreviewColumn], patterns: &[Pattern]) -> AnyView {
    let cell = |column: &PreviewColumn| {
        view! { <td class=role_class(column.role)>{cut(shown.row.get(column.index))}</td> }
            .into_any()
    };
    let results = shown.results(patterns);
    let more = match results.len() {
        0 => Some(badge(Tone::Info, if shown.is_filtered { "Left out" } else { "A title" })),
        1..=MOST_RESULTS => None,
        all => Some(hint(format!("and {} more", all - MOST_RESULTS))),
    };
    let results: Vec<_> = results.into_iter().take(MOST_RESULTS).map(result).chain(more).collect();
    view! {
        <tr>
            <td class="not-used">{shown.row.line.to_string()}</td>
            {columns.iter().map(cell).collect_view()}
            <td>{results}</td>
        </tr>
    }
    .into_any()
}

fn result(result: Result<Invited, RowProblem>) -> AnyView {
    let mut parts = Vec::new();
    match result {
        Err(problem) => parts.push(
            view! { <span class="warning-text">{format!("Left out: {problem}")}</span> }.into_any(),
        ),
        Ok(Invited { targets, permission }) => {
            parts.extend(targets.iter().map(|target| slug(&target.to_string())));
            parts.extend(targets.is_empty().then(|| "Ready".into_any()));
            parts.extend(permission.map(|permission| badge(Tone::Info, permission.label())));
        }
    }
    view! { <p class="result">{parts}</p> }.into_any()
}

fn role_class(role: Role) -> &'static str {
    if role == Role::NotUsed { "not-used" } else { "used" }
}

fn cut(text: &str) -> String {
    match text.char_indices().nth(LONGEST_CELL) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
