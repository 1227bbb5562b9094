//! A paged table of rows that do not change.

use std::ops::Range;

use leptos::prelude::*;

use crate::web::components::Table;

/// `cells` gives the row at a position.
pub fn fixed_table(
    label: &'static str,
    headings: &'static [&'static str],
    total: usize,
    cells: Box<dyn Fn(usize) -> Vec<AnyView> + Send + Sync>,
) -> AnyView {
    let rows = Callback::new(move |range: Range<usize>| range.map(&cells).collect());
    view! { <Table label headings total rows /> }.into_any()
}
