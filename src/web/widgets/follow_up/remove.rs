//! The button "Remove access", and the dialog that it opens.

use std::sync::Arc;

use leptos::html::Dialog;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::confirmation::Confirmation;
use super::lookups::{look_up, save_checks};
use crate::bitbucket::write::removal::can_remove;
use crate::domain::access::removal::{
    Choice, RemovalPreview, RemovalScope, removable, removal_lookups,
};
use crate::domain::history::record::{Record, StoredRecord};
use crate::domain::values::address::Address;
use crate::domain::view::history::person_sought;
use crate::domain::view::removal::removal_action;
use crate::web::browser::time;
use crate::web::components::{Actions, Button, Look, hint, live, loaded, when};
use crate::web::state::{App, Page};
use crate::web::widgets::links::link_button;

/// Draws nothing unless one of `records` may have led to a grant.
#[component]
pub fn RemoveAccess(
    #[prop(into)] label: Signal<String>,
    scope: RemovalScope,
    records: Signal<Vec<Arc<Record>>>,
) -> AnyView {
    let (app, is_open) = (App::get(), RwSignal::new(false));
    let open = move || {
        if app.session.is_connected() {
            is_open.set(true)
        } else {
            app.navigation.go(&Page::Connect)
        }
    };
    let button = move || view! { <Button label look=Look::Danger on_press=open /> };
    let dialog = move || view! { <RemovalDialog records=records.get_untracked() scope is_open /> };
    view! {
        {when(move || !removable(&records.read()).is_empty(), button)}
        {when(move || is_open.get(), dialog)}
    }
    .into_any()
}

/// Draws nothing unless `search` finds one person in history.
#[component]
pub fn RemovePerson(search: RwSignal<String>) -> AnyView {
    let history = App::get().history;
    let person = Memo::new(move |_| history.with(|ledger| person_sought(&search.read(), ledger)));
    let actions = move |address: Address| {
        let label = format!("Remove all access of {address}");
        let records = Signal::derive(move || history.with(|ledger| ledger.of_person(&address)));
        view! {
            <Actions>
                <RemoveAccess label scope=RemovalScope::Named records />
            </Actions>
        }
    };
    live(move || person.get().map(actions))
}

#[component]
fn RemovalDialog(
    records: Vec<Arc<Record>>,
    scope: RemovalScope,
    is_open: RwSignal<bool>,
) -> AnyView {
    let (app, element, choice) =
        (App::get(), NodeRef::<Dialog>::new(), RwSignal::new(Choice::default()));
    let can_remove = app.session.client().is_some_and(|client| can_remove(&client));
    let preview = loaded(move || {
        let records = records.clone();
        async move {
            if can_remove { Some(Arc::new(read_preview(app, &records, scope).await)) } else { None }
        }
    });
    Effect::new(move || drop(element.get().map(|dialog| dialog.show_modal())));
    let close = move || element.get().iter().for_each(|dialog| dialog.close());
    let action = Memo::new(move |_| removal_action(&*preview.get()?, &choice.read()));
    let confirm = move || {
        // Taken, so that a second press finds nothing to start.
        if let Some(preview) = preview.write().take() {
            carry_out(app, &preview, &choice.get());
        }
        close();
    };
    let body = move || match preview.get() {
        Some(preview) => view! { <Confirmation preview choice /> }.into_any(),
        None if can_remove => hint("Reading who has access now…"),
        None => needs_api_token(),
    };
    let button = move || {
        view! {
            <Button
                label=Signal::derive(move || action.get().unwrap_or_default())
                look=Look::Danger
                on_press=confirm
            />
        }
    };
    // Cancel is the only control at first and so has the focus: an Enter too many confirms nothing.
    view! {
        <dialog
            class="removal"
            node_ref=element
            aria-labelledby="removal-title"
            on:close=move |_| is_open.set(false)
        >
            <div class="stack">
                <h2 id="removal-title">"Remove access?"</h2>
                <div class="stack" aria-live="polite">
                    {live(body)}
                </div>
                <Actions>
                    <Button label="Cancel" on_press=close />
                    {when(move || action.read().is_some(), button)}
                </Actions>
            </div>
        </dialog>
    }
    .into_any()
}

fn needs_api_token() -> AnyView {
    view! {
        <p>
            "Removing access takes an API token with the scopes admin:repository:bitbucket and "
            "delete:permission:bitbucket, and none is connected. Nothing was removed."
        </p>
        <p>{link_button(&Page::Connect, "Add an API token")}</p>
    }
    .into_any()
}

async fn read_preview(app: App, records: &[Arc<Record>], scope: RemovalScope) -> RemovalPreview {
    let rows = removable(records);
    let snapshot = look_up(app, &|ledger, known| removal_lookups(records, ledger, known)).await;
    save_checks(app, &rows, &snapshot);
    app.history.peek(|ledger| RemovalPreview::new(records, scope, &snapshot, ledger))
}

fn carry_out(app: App, preview: &RemovalPreview, choice: &Choice) {
    let cancelled = app.history.peek(|ledger| preview.cancelled(ledger, time::now()));
    spawn_local(app.history.save(cancelled.into_iter().map(StoredRecord::from).collect()));
    if let Some(started) = app.runner.start(preview.tasks(choice)) {
        app.navigation.go(&Page::Batch(started.batch));
    }
}
