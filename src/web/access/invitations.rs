//! A workspace's open invitations: those that Bitbucket lists, and those that only history knows.

use std::sync::Arc;

use leptos::prelude::*;

use wasm_bindgen_futures::spawn_local;

use super::dialog::change_access;
use super::parts::{link_to, read_warning_notice};
use super::selected_rows::SelectedRows;
use super::state::AccessState;
use crate::domain::access::group::OpenInvitation;
use crate::domain::access::invitations::{find_invitations, find_unlisted, invitations_csv};
use crate::domain::access::lookup::Lookup;
use crate::domain::access::read_warning::{Link, read_warnings};
use crate::domain::access::request::AccessRequest;
use crate::domain::batch::lines::by_person;
use crate::domain::history::record::Record;
use crate::domain::history::wording::repositories;
use crate::domain::values::phrase::duration;
use crate::domain::values::repository::Repository;
use crate::web::app::AccessQuestion;
use crate::web::browser::{files, time};
use crate::web::records::{JoinCheck, LineTable};
use crate::web::ui::{
    Actions, Button, Folded, Look, Table, hint, in_range, live, paragraph, text_cell, when,
};

const UNLISTED: &str = "Bitbucket lists no invitations to repositories or to an organisation, so there may be open ones that were sent from elsewhere.";

#[component]
pub fn Invitations(state: AccessState) -> AnyView {
    let read_warnings = Memo::new(move |_| {
        let (lookups, known) =
            ([Lookup::Invitations(state.workspace.get_value())], &state.listing.get().known);
        let is_awaited = state.is_reading() && !known.has_asked(&lookups);
        if is_awaited { Vec::new() } else { read_warnings(&lookups, known) }
    });
    let has_any = Memo::new(move |_| {
        state
            .listing
            .read()
            .known
            .invitations
            .get(&*state.workspace.read_value())
            .map(|all| !all.is_empty())
    });
    let shown = Memo::new(move |_| {
        find_invitations(
            &state.workspace.read_value(),
            &state.listing.read().known,
            &state.search.read(),
        )
    });
    let records = Signal::<Vec<_>>::from(Memo::new(move |_| {
        state.app.history.with(|history| {
            find_unlisted(history, &state.workspace.read_value(), &state.search.read())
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
        {live(move || read_warning_notice(read_warnings.get()))}
        {live(listed)}
        <div class="stack">
            <Unlisted state records />
            {hint(UNLISTED)}
            {when(move || !shown.read().is_empty() || !records.read().is_empty(), export_button)}
        </div>
    }
    .into_any()
}

pub fn invitation_count(state: AccessState) -> usize {
    let workspace = state.workspace.read_value();
    let listed = state.listing.read().known.invitations.get(&*workspace).map_or(0, Vec::len);
    listed + state.app.history.with(|history| find_unlisted(history, &workspace, "").len())
}

#[component]
fn Listed(state: AccessState, shown: Memo<Vec<OpenInvitation>>) -> AnyView {
    let selection = SelectedRows::new(move || {
        shown.read().iter().map(|open| open.address.to_string()).collect()
    });
    let rows = Callback::new(move |range| {
        in_range(&shown.read(), range).map(|(_, open)| cells(state, selection, open)).collect()
    });
    let revoke_selected = move || {
        let mut selected = shown.get();
        selected.retain(|open| selection.has(open.address.as_str()));
        revoke(state, &selected);
    };
    let label = Signal::derive(move || format!("Revoke {} selected", selection.count()));
    view! {
        {when(
            move || selection.count() > 0,
            move || {
                view! {
                    <Actions>
                        <Button label look=Look::Danger on_press=revoke_selected />
                    </Actions>
                }
            },
        )}
        <Table
            label="Open invitations"
            headings=&["Person", "Groups", "Invited by", "Sent", "Actions"]
            total=Signal::derive(move || shown.read().len())
            rows
            filter=state.search
            corner=selection.corner()
        />
    }
    .into_any()
}

fn cells(state: AccessState, selection: SelectedRows, open: &OpenInvitation) -> Vec<AnyView> {
    let age = |at| {
        (
            text_cell(format!("{} ago", duration(time::now().saturating_sub(at)))),
            hint(time::local(at)),
        )
    };
    let (only, address) = (StoredValue::new([open.clone()]), open.address.to_string());
    let again = move || spawn_local(send_again(state, only.get_value()));
    let again = view! { <Button label="Send again" look=Look::Quiet about=address.clone() on_press=again /> };
    let revoke = view! {
        <Button
            label="Revoke"
            look=Look::QuietDanger
            about=address.clone()
            on_press=move || revoke(state, &*only.read_value())
        />
    };
    vec![
        selection.checkbox(address.clone(), address, false),
        text_cell(open.invited_to()),
        text_cell(&open.inviter),
        open.sent_at.map(age).into_any(),
        ((!open.groups.is_empty()).then_some(again), revoke).into_any(),
    ]
}

fn revoke(state: AccessState, invitations: &[OpenInvitation]) {
    change_access(
        state.app,
        AccessRequest::revoking(&state.workspace.read_value(), invitations),
        None,
    );
}

async fn send_again(AccessState { app, workspace, .. }: AccessState, only: [OpenInvitation; 1]) {
    let workspace = workspace.get_value();
    let request = AccessRequest::revoking(&workspace, &only);
    let title = format!("Revoke the invitation of {}, and then send a new one?", only[0].address);
    let question = AccessQuestion {
        request,
        wording: Some((title, "Revoke and send again")),
        ..AccessQuestion::default()
    };
    if app.questions.ask_about_access(question).await.is_some() {
        app.start_batch(only[0].renewal(&workspace));
    }
}

#[component]
fn Unlisted(state: AccessState, records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let item = |repository: Repository| view! { <li>{link_to(Link::to_access_settings(&repository))}</li> };
    let lines = Signal::derive(move || records.read().chunks(1).flat_map(by_person).collect());
    let check = JoinCheck::new(Callback::new(move |()| records.get()));
    let contents = move || {
        view! {
            <h3>"Only this browser knows these"</h3>
            <p>
                "They were sent from here, and are not known to be accepted. The panel cannot revoke them."
            </p>
            <LineTable label="Repository invitations" lines filter=state.search.into() />
            <Folded summary="Revoke one on Bitbucket">
                <ul class="links">
                    {live(move || {
                        repositories(&records.read()).into_iter().map(item).collect_view()
                    })}
                </ul>
            </Folded>
            <Actions>{check.button("Check who has joined".into(), Look::Plain)}</Actions>
            {check.report()}
        }
    };
    when(move || !records.read().is_empty(), contents)
}
