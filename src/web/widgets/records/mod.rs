//! A searchable table of records with their exports, for a batch or for all of history.

mod actions;
mod search;
mod table;

use std::sync::Arc;

use leptos::prelude::*;

pub use self::actions::{RecordActions, delete_records};
pub use self::search::{RecordFilters, RecordSearch};
pub use self::table::RecordTable;
use crate::domain::record::Record;
use crate::web::components::Actions;

#[component]
pub fn Records(label: &'static str, records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let search = RecordSearch::new(records);
    view! {
        <RecordFilters search />
        <RecordTable label records=search.found filter=search.key() />
        <Actions>
            <RecordActions records=search.found />
        </Actions>
    }
    .into_any()
}
