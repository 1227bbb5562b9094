//! Tables that show a page of rows at a time, so that 10,000 cost no more to draw than 25.

use leptos::prelude::*;

use super::feedback::hint;
use super::reactive::{aria, effect_again, live, when};
use crate::domain::values::phrase::number;

/// A table of no more rows than this needs no search or filter.
pub const FEW_ROWS: usize = 3;
const PAGE: usize = 25;

/// `rows` gives the cells of the rows in a range.
#[component]
pub fn Table(
    label: &'static str,
    headings: &'static [&'static str],
    #[prop(into)] total: Signal<usize>,
    rows: Callback<std::ops::Range<usize>, Vec<Vec<AnyView>>>,
    #[prop(default = "Nothing matches.")] empty: &'static str,
    /// The table goes back to its first page when this signal changes.
    #[prop(optional, into)]
    filter: Signal<String>,
    /// The page that is shown, if that is to outlive the table.
    #[prop(optional)]
    wanted: RwSignal<usize>,
    /// Draws a control before the first heading, such as a tick for all rows.
    #[prop(optional)]
    corner: Option<Callback<(), AnyView>>,
) -> AnyView {
    let top = NodeRef::<leptos::html::Table>::new();
    effect_again(move |has_run| {
        filter.track();
        if has_run {
            wanted.set(0);
        }
    });
    let go_to = move |page: usize| {
        wanted.set(page);
        top.get_untracked().inspect(|table| table.scroll_into_view());
    };
    let last = move || total.get().saturating_sub(1) / PAGE;
    let page = move || last().min(wanted.get());
    let range = move || page() * PAGE..total.get().min((page() + 1) * PAGE);
    let cell =
        |(cell, heading): (AnyView, &&'static str)| view! { <td data-label=*heading>{cell}</td> };
    let row = move |cells: Vec<AnyView>| view! { <tr>{cells.into_iter().zip(headings).map(cell).collect_view()}</tr> };
    let turn = move |label: &'static str, to: Signal<usize>| {
        let is_there = aria(move || to.get() == page());
        view! {
            <button
                type="button"
                class="button"
                aria-disabled=is_there
                on:click=move |_| go_to(to.get())
            >
                {label}
            </button>
        }
    };
    let pager = move || {
        view! {
            <div class="pager">
                <span role="status">
                    {live(move || {
                        format!(
                            "{}–{} of {}",
                            number(range().start + 1),
                            number(range().end),
                            number(total.get()),
                        )
                    })}
                </span>
                {turn("Previous", Signal::derive(move || page().saturating_sub(1)))}
                {turn("Next", Signal::derive(move || last().min(page() + 1)))}
            </div>
        }
    };
    let heading = move |(place, text): (usize, &&'static str)| {
        view! {
            <th scope="col">
                {corner.filter(|_| place == 0).map(|corner| corner.run(()))} <span>{*text}</span>
            </th>
        }
    };
    let table = move || {
        view! {
            <table aria-label=label node_ref=top>
                <thead>
                    <tr>{headings.iter().enumerate().map(heading).collect_view()}</tr>
                </thead>
                <tbody>{live(move || rows.run(range()).into_iter().map(row).collect_view())}</tbody>
            </table>
        }
    };
    view! {
        {when(move || total.get() > 0, table)}
        {when(move || total.get() == 0, move || hint(empty))}
        {when(move || last() > 0, pager)}
    }
    .into_any()
}

pub fn text_cell(text: impl Into<String>) -> AnyView {
    text.into().into_any()
}

/// The items of one page, each with its index in `items`.
pub fn in_range<T>(
    items: &[T],
    range: std::ops::Range<usize>,
) -> impl Iterator<Item = (usize, &T)> {
    items.iter().enumerate().take(range.end).skip(range.start)
}

/// A table of `items` that do not change while it is shown. It draws nothing if there are none.
pub fn fixed_table<T: Send + Sync + 'static>(
    label: &'static str,
    headings: &'static [&'static str],
    items: Vec<T>,
    cells: impl Fn(&T) -> Vec<AnyView> + Send + Sync + 'static,
) -> AnyView {
    let total = items.len();
    let rows =
        Callback::new(move |range| in_range(&items, range).map(|(_, item)| cells(item)).collect());
    if total == 0 {
        ().into_any()
    } else {
        view! { <Table label headings total rows /> }.into_any()
    }
}
