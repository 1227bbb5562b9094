//! Every batch that this browser has made, newest first, and a search through their records.

mod batches;
mod restore;

use leptos::prelude::*;

use self::batches::Batches;
use self::restore::{Restore, Restored, report};
use crate::domain::access::joining::outstanding;
use crate::web::app::{App, Page};
use crate::web::app::{link_button, main_link};
use crate::web::ui::{Actions, Button, Card, Look, Menu, Title, live, paragraph, when};
use crate::web::widgets::{JoinCheck, RecordActions, RecordFilters, RecordSearch, RecordTable};

const LEAD: &str =
    "What this browser has sent. To see who has access, or to remove it, go to Access.";

#[component]
pub fn HistoryPage() -> AnyView {
    let history = App::get().history;
    let restored = RwSignal::new(None);
    let is_empty = move || history.with(|ledger| ledger.all().next().is_none());
    view! {
        <Title text="History" lead=LEAD />
        {live(move || restored.get().map(report))}
        {when(is_empty, move || view! { <Nothing restored /> })}
        {when(move || !is_empty(), move || view! { <Contents restored /> })}
    }
    .into_any()
}

#[component]
fn Nothing(restored: Restored) -> AnyView {
    let history = App::get().history;
    view! {
        <Card>
            {when(
                move || history.read_error.get().is_none(),
                || paragraph("Nothing has been sent from this browser yet."),
            )}
            <Actions>
                {main_link(&Page::Invite, "Invite people")}<Menu label="More">
                    <FromFiles restored />
                </Menu>
            </Actions>
        </Card>
    }
    .into_any()
}

#[component]
fn FromFiles(restored: Restored) -> AnyView {
    view! {
        <Restore restored />
        {link_button(&Page::Open, "Open an invitation's JSON")}
    }
    .into_any()
}

#[component]
fn Contents(restored: Restored) -> AnyView {
    let history = App::get().history;
    let records =
        Memo::new_with_compare(move |_| history.with(|ledger| ledger.newest_first()), |_, _| true);
    let (search, wants_rows) = (RecordSearch::new(records.into()), RwSignal::new(false));
    let shows_rows = move || wants_rows.get() || !search.filter().is_empty();
    let switch_label =
        move || if shows_rows() { "Show batches" } else { "Show every change" }.to_owned();
    let switch = move || {
        wants_rows.set(!shows_rows());
        search.clear();
    };
    let rows = move || {
        let (records, filter) = (search.found, search.key());
        view! { <RecordTable label="History" records filter can_delete=true /> }
    };
    view! {
        <JoinCheck records=Callback::new(move |()| history.peek(outstanding)) look=Look::Primary>
            <Menu label="More">
                <Button label=Signal::derive(switch_label) on_press=switch />
                <RecordActions records=search.found can_delete=true />
                <FromFiles restored />
            </Menu>
        </JoinCheck>
        <Card>
            <RecordFilters search />

            {when(move || !shows_rows(), Batches)}
            {when(shows_rows, rows)}
        </Card>
    }
    .into_any()
}
