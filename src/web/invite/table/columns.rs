//! The first rows, under a choice for each column. A row that is left out is struck through.

use leptos::prelude::*;

use super::state::TableState;
use crate::domain::list::entry::{Entry, RowError};
use crate::domain::list::pattern::Pattern;
use crate::import::preview::PreviewColumn;
use crate::import::{Role, Row};
use crate::web::ui::{Select, Tone, badge, live};

const ROLES: [(Role, &str); 8] = [
    (Role::NotUsed, "Not used"),
    (Role::Address, "Address"),
    (Role::Name, "Name"),
    (Role::Decides, "Decides who is invited"),
    (Role::Repository, "Repository"),
    (Role::Permission, "Permission"),
    (Role::Grid, "Heading is a repository"),
    (Role::MoreAddresses, "More addresses"),
];
/// The preview shows at most this many characters of a cell.
const LONGEST_CELL: usize = 60;

#[derive(Clone, PartialEq, Eq)]
struct Heading {
    index: usize,
    label: String,
    is_in_pattern: bool,
}

#[component]
pub fn Columns(table: TableState, name: String) -> AnyView {
    // The column menus are redrawn only when the columns change, so that they keep the focus.
    let headings = Memo::new(move |_| {
        let patterns = Pattern::parse_all(table.draft.read().repositories()).unwrap_or_default();
        let heading = |PreviewColumn { index, label, .. }: &PreviewColumn| Heading {
            index: *index,
            label: label.clone(),
            is_in_pattern: patterns.iter().any(|pattern| pattern.names_column(label)),
        };
        Vec::from_iter(table.preview.read().columns.iter().map(heading))
    });
    let heading_cells =
        move || headings.get().into_iter().map(|shown| heading(table, shown)).collect_view();
    let rows = move || {
        let list = table.draft.source(table.is_file).reading().and_then(Result::ok);
        let preview = table.preview.read();
        let entries = list.as_deref().map(|list| preview.entries(list));
        let of_row = |at: usize| entries.as_ref().map(|all| &*all[at]);
        Vec::from_iter(
            preview
                .rows
                .iter()
                .enumerate()
                .map(|(at, shown)| row(shown, &preview.columns, of_row(at))),
        )
    };
    view! {
        <div class="scrolls" role="group" aria-label=format!("Columns of {name}") tabindex="0">
            <table aria-label=format!("First rows of {name}")>
                <thead>
                    <tr>{live(heading_cells)} <td></td></tr>
                </thead>
                <tbody>{live(rows)}</tbody>
            </table>
        </div>
    }
    .into_any()
}

fn heading(table: TableState, Heading { index, label, is_in_pattern }: Heading) -> AnyView {
    let options = ROLES.map(|(role, name)| match role {
        Role::NotUsed if is_in_pattern => (role, "Names the repository".to_owned()),
        _ => (role, name.to_owned()),
    });
    let role = move || table.column(index, |column| column.role).unwrap_or(Role::NotUsed);
    let choose = move |role| {
        table.change(|settings| table.preview.read_untracked().assign(settings, index, role))
    };
    let is_hidden = move || table.column(index, |column| column.is_hidden) == Some(true);
    view! {
        <th
            scope="col"
            class=Signal::derive(move || {
                if is_in_pattern || role() != Role::NotUsed { "used" } else { "" }.to_owned()
            })
        >
            <Select
                id=table.id(&format!("column-{index}"))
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

/// `entries` are what the list has made of the row, unless the whole list is refused.
fn row(shown: &Row, columns: &[PreviewColumn], entries: Option<&[&Entry]>) -> AnyView {
    let is_left_out = entries.is_some_and(|all| all.iter().all(|entry| entry.reading.is_err()));
    let cell = |column: &PreviewColumn| match cut(shown.get(column.index)) {
        text if is_left_out && (column.role.is_address() || column.role == Role::Name) => view! {
            <td>
                <del>{text}</del>
            </td>
        }
        .into_any(),
        text => view! { <td>{text}</td> }.into_any(),
    };
    // A question under the table says why its own rows are left out.
    let error = entries.into_iter().flatten().find_map(|entry| entry.reading.as_ref().err());
    let is_asked = matches!(
        error,
        Some(RowError::Inactive(_) | RowError::Unticked(_) | RowError::Unanswered(_))
    );
    let reason = error.map(|error| format!("Left out: {error}")).unwrap_or_default();
    view! {
        <tr>
            {Vec::from_iter(columns.iter().map(cell))} <td>
                <span class=if is_asked {
                    "visually-hidden"
                } else {
                    "warning-text"
                }>{reason}</span>
            </td>
        </tr>
    }
    .into_any()
}

fn cut(text: &str) -> String {
    match text.char_indices().nth(LONGEST_CELL) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
