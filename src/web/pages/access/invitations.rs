//! A workspace's open invitations: those that Bitbucket lists, and those that only history knows.

use std::sync::Arc;

use leptos::prelude::*;

use super::revoking::{revoke, send_again};
use super::selection::Selection;
use super::state::AccessState;
use crate::domain::access::account::Someone;
use crate::domain::access::group::OpenInvitation;
use crate::domain::access::lookup::Lookup;
use crate::domain::history::record::Record;
use crate::domain::values::phrase::duration;
use crate::domain::values::repository::Repository;
use crate::domain::view::access::{Link, gaps};
use crate::domain::view::directory::DirectoryEntry;
use crate::domain::view::history::repositories;
use crate::domain::view::invitations::{
    find_invitations, find_unlisted, invitations_csv, invited_to,
};
use crate::web::browser::{files, time};
use crate::web::ui::{
    Actions, Button, Card, Folded, Look, Table, hint, in_range, live, paragraph, text_cell, when,
};
use crate::web::widgets::{Gaps, JoinCheck, RecordTable, link_to};

const UNLISTED: &str = "Bitbucket lists no invitations to repositories or to an organisation, so there may be open ones that were sent from elsewhere.";

#[component]
pub fn Invitations(state: AccessState) -> AnyView {
    let gaps = Memo::new(move |_| {
        let (lookups, known) =
            ([Lookup::Invitations(state.workspace.get_value())], &state.reading.get().known);
        let is_awaited = state.is_reading() && !known.has_asked(&lookups);
        if is_awaited { Vec::new() } else { gaps(&lookups, known) }
    });
    let has_any = Memo::new(move |_| {
        state
            .reading
            .read()
            .known
            .invitations
            .get(&*state.workspace.read_value())
            .map(|all| !all.is_empty())
    });
    let shown = Memo::new(move |_| {
        find_invitations(
            &state.workspace.read_value(),
            &state.reading.read().known,
            &state.search.read(),
        )
    });
    let records = Signal::<Vec<_>>::from(Memo::new(move |_| {
        state.app.history.with(|ledger| {
            find_unlisted(ledger, &state.workspace.read_value(), &state.search.read())
        })
    }));
    let export = move || {
        let csv = invitations_csv(&shown.read(), &records.read(), time::iso);
        files::download("pending-invitations.csv", &csv)
    };
    let export_button = move || {
        view! {
            <Actions>
                <Button label="Export invitations" look=Look::Quiet on_press=export />
            </Actions>
        }
    };
    let listed = move || {
        Some(match has_any.get()? {
            true => view! { <Listed state shown /> }.into_any(),
            false => paragraph("Bitbucket lists no open invitation to a group."),
        })
    };
    view! {
        <Card title="Open invitations">
            {live(move || view! { <Gaps gaps=gaps.get() /> })} {live(listed)}
            <Unlisted state records /> {hint(UNLISTED)}
            {when(move || !shown.read().is_empty() || !records.read().is_empty(), export_button)}
        </Card>
    }
    .into_any()
}

#[component]
fn Listed(state: AccessState, shown: Memo<Vec<OpenInvitation>>) -> AnyView {
    let selection = Selection::new(move || shown.read().iter().map(entry).collect());
    let rows = Callback::new(move |range| {
        in_range(&shown.read(), range).map(|(_, open)| cells(state, selection, open)).collect()
    });
    let revoke_selected = move || {
        let mut selected = shown.get();
        selected.retain(|open| selection.has(&entry(open)));
        revoke(state.app, &state.workspace.get_value(), &selected);
    };
    let label = Signal::derive(move || format!("Revoke {} selected", selection.count()));
    view! {
        <Table
            label="Open invitations"
            headings=&["Person", "Groups", "Invited by", "Sent", "Actions"]
            total=Signal::derive(move || shown.read().len())
            rows
            filter=state.search
        />
        <Actions>
            {selection.checkbox_for_all("Select all invitations")}
            {when(
                move || selection.count() > 0,
                move || view! { <Button label look=Look::Danger on_press=revoke_selected /> },
            )}
        </Actions>
    }
    .into_any()
}

fn entry(open: &OpenInvitation) -> DirectoryEntry {
    DirectoryEntry::Person(Someone::of_address(open.address.clone()))
}

fn cells(state: AccessState, selection: Selection, open: &OpenInvitation) -> Vec<AnyView> {
    let age = |at| {
        (
            text_cell(format!("{} ago", duration(time::now().saturating_sub(at)))),
            hint(time::local(at)),
        )
    };
    let only = StoredValue::new([open.clone()]);
    let again = move || send_again(state.app, &state.workspace.get_value(), &only.read_value()[0]);
    let revoke = move || revoke(state.app, &state.workspace.get_value(), &*only.read_value());
    let button = |label: &'static str, on_press: Callback<()>| {
        view! { <Button label look=Look::Quiet about=open.address.to_string() on_press /> }
            .into_any()
    };
    vec![
        selection.checkbox(entry(open), open.address.to_string()),
        text_cell(invited_to(open)),
        text_cell(&open.inviter),
        open.sent_at.map(age).into_any(),
        (
            (!open.groups.is_empty()).then(|| button("Send again", again.into())),
            button("Revoke", revoke.into()),
        )
            .into_any(),
    ]
}

#[component]
fn Unlisted(state: AccessState, records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let item = |repository: Repository| view! { <li>{link_to(Link::to_access_settings(&repository))}</li> };
    let contents = move || {
        view! {
            <h3>"Only this browser knows these"</h3>
            <p>
                "They were sent from here, and are not known to be accepted. The panel cannot revoke them."
            </p>
            <RecordTable label="Repository invitations" records filter=state.search.into() />
            <Folded summary="Revoke one on Bitbucket">
                <ul class="links">
                    {live(move || {
                        repositories(&records.read()).into_iter().map(item).collect_view()
                    })}
                </ul>
            </Folded>
            <JoinCheck records=Callback::new(move |()| records.get()) />
        }
    };
    when(move || !records.read().is_empty(), contents)
}
