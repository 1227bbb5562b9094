//! Offers the organisation's route for invitations that a managed workspace has refused.

use std::sync::Arc;

use indexmap::IndexSet;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::organisation::UNVERIFIED;
use super::review_again::load_into_draft;
use crate::domain::batch::Command;
use crate::domain::history::outcome::ErrorCause;
use crate::domain::history::record::Record;
use crate::domain::invite::review::Route;
use crate::domain::values::phrase::count;
use crate::domain::values::repository::Workspace;
use crate::web::app::{App, Page};
use crate::web::browser::focus;
use crate::web::ui::{Actions, Button, Notice, Tone, live, when};

/// The button that takes an invitation through the organisation after all. It goes on with the
/// `refused` records of one batch or, if there are none, with the draft and this `workspace`.
pub fn organisation_button(workspace: Option<Workspace>, refused: Vec<Arc<Record>>) -> AnyView {
    let app = App::get();
    let press = move || spawn_local(use_organisation(app, workspace.clone(), refused.clone()));
    view! { <Button label="Invite through the organisation" on_press=press /> }.into_any()
}

async fn use_organisation(app: App, workspace: Option<Workspace>, refused: Vec<Arc<Record>>) {
    if !refused.is_empty() && !load_into_draft(app, &refused).await {
        return;
    }
    // Blocked changes are cancelled, since the review leaves out any that are still queued.
    if let Some(blocked) = refused.iter().find(|record| record.blocked_by().is_some()) {
        app.runner
            .command(blocked.batch().into(), Command::CancelBlocked(ErrorCause::ManagedWorkspace));
    }
    let workspaces = workspace.map_or_else(|| app.draft.peek().workspaces(), |only| vec![only]);
    for workspace in workspaces {
        app.draft.set_route(workspace, Route::Organisation);
    }
    app.draft.last_failure.set(None);
    app.navigation.go(&Page::Review);
    focus::on(focus::TITLE);
}

/// Offers the organisation route for the settled `records` that a managed workspace refused.
#[component]
pub fn OtherRoute(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let refused = move || {
        let is_refused = |record: &&Arc<Record>| {
            record.outcome.cause == Some(ErrorCause::ManagedWorkspace)
                && !record.status().is_open()
                && !record.step.changes_access()
        };
        records.read().iter().filter(is_refused).cloned().collect::<Vec<_>>()
    };
    let explanation = move || {
        let workspaces: IndexSet<_> =
            refused().iter().map(|record| record.step.target().workspace().to_string()).collect();
        format!(
            "{} not sent to {}. The likely cause is that it is administered at \
             admin.atlassian.com, where Bitbucket itself cannot invite. The same \
             list can go through the Atlassian organisation. {UNVERIFIED}",
            count(refused().len(), "change"),
            Vec::from_iter(workspaces).join(", "),
        )
    };
    let offer = move || {
        view! {
            <Notice tone=Tone::Warning title="Invite through your Atlassian organisation">
                <p>{explanation}</p>
                <Actions>{live(move || organisation_button(None, refused()))}</Actions>
            </Notice>
        }
    };
    when(move || !refused().is_empty(), offer)
}
