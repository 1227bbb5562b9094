//! Every batch that this browser has made, newest first, and a search through their records.

mod batches;
mod restore;

use leptos::prelude::*;

use self::batches::Batches;
use self::restore::Restore;
use crate::domain::access::joining::outstanding;
use crate::domain::history::outcome::Status;
use crate::domain::values::phrase::count;
use crate::domain::view::tally::Tally;
use crate::web::components::{Actions, Button, Card, Notice, Title, Tone, when};
use crate::web::state::{App, Page};
use crate::web::widgets::{
    JoinCheck, ReadyGrants, RecordActions, RecordFilters, RecordSearch, RecordTable, link_button,
    repeat_records,
};

const LEAD: &str =
    "What this browser has sent. To see who has access, or to remove it, go to Access.";

#[component]
pub fn HistoryPage() -> AnyView {
    let history = App::get().history;
    let is_empty = move || history.with(|ledger| ledger.all().next().is_none());
    view! {
        <Title text="History" lead=LEAD />
        {when(is_empty, Nothing)}
        {when(move || !is_empty(), Contents)}
        <Restore>{link_button(&Page::Open, "Open an invitation's JSON")}</Restore>
    }
    .into_any()
}

#[component]
fn Nothing() -> AnyView {
    view! {
        <Card>
            <p>"Nothing has been sent from this browser yet."</p>
            <Actions>{link_button(&Page::Invite, "Invite people")}</Actions>
        </Card>
    }
    .into_any()
}

#[component]
fn Contents() -> AnyView {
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
        <JoinCheck records=Callback::new(move |()| history.peek(outstanding)) />
        <WaitingGrants />
        <Card>
            <RecordFilters search />

            {when(move || !shows_rows(), Batches)}
            {when(shows_rows, rows)}
            <Actions>
                <Button label=Signal::derive(switch_label) on_press=switch />
                <RecordActions records=search.found can_delete=true />
            </Actions>
        </Card>
    }
    .into_any()
}

#[component]
fn WaitingGrants() -> AnyView {
    let app = App::get();
    let waiting =
        Memo::new(move |_| app.history.with(|ledger| ledger.with_status(Status::Waiting)));
    let tally = Signal::derive(move || Tally::new(&waiting.read()));
    let text = move || {
        format!(
            "{} waiting for people to join their workspace.",
            count(waiting.read().len(), "permission")
        )
    };
    let offer = move || {
        view! {
            <Notice tone=Tone::Warning>
                <p>{text}</p>
                <Actions>
                    <Button
                        label="Give waiting access"
                        on_press=move || repeat_records(app, waiting.get())
                    />
                </Actions>
            </Notice>
        }
    };
    view! {
        <ReadyGrants tally />
        {when(move || waiting.read().len() > tally.read().ready_grants.len(), offer)}
    }
    .into_any()
}
