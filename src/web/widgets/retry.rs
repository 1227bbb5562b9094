//! Trying records again: by the same route, or by the organisation's.

use indexmap::IndexSet;
use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::organisation::UNVERIFIED;
use super::review_again::load_into_draft;
use crate::domain::access::request::AccessRequest;
use crate::domain::batch::Order;
use crate::domain::batch::retry::Retry;
use crate::domain::history::outcome::Cause;
use crate::domain::history::record::Record;
use crate::domain::invite::review::Route;
use crate::domain::values::phrase::count;
use crate::domain::values::repository::Workspace;
use crate::web::app::{AccessQuestion, App, Page, Question};
use crate::web::browser::focus;
use crate::web::ui::{Actions, Button, Notice, Tone, live, when};

/// Retries `records`, which must be in id order. Asks first about every loss, and about a mail that
/// may have gone already.
pub fn repeat_records(app: App, records: Vec<Arc<Record>>) {
    spawn_local(async move {
        let mut retry = app.history.peek(|ledger| Retry::new(&records, ledger));
        let request = AccessRequest::retrying(&retry.records);
        if !request.decided.is_empty() {
            let besides = retry.records.len() - request.decided.len();
            let question = AccessQuestion { request, besides, ..AccessQuestion::default() };
            let Some(confirmed) = app.questions.ask_about_access(question).await else { return };
            retry.keep_confirmed(&confirmed);
        }
        if retry.may_repeat_mail() > 0
            && !app.questions.ask(send_again(retry.may_repeat_mail())).await
        {
            return;
        }
        app.runner.refusal.set((retry.overtaken > 0).then(|| {
            format!(
                "Left out {} that another batch has sent, may have sent or has stopped. Search History for the address.",
                count(retry.overtaken, "change")
            )
        }));
        app.orders.give(retry.orders()).await;
        focus::on(focus::TITLE);
    });
}

fn send_again(unknown: usize) -> Question {
    Question {
        title: "Send again?".into(),
        text: format!(
            "{} may have gone through already. Sending again could mail the same person twice.",
            count(unknown, "request")
        ),
        action: "Send again".into(),
    }
}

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
        app.runner.order(blocked.batch().into(), Order::CancelBlocked(Cause::ManagedWorkspace));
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
            record.outcome.cause == Some(Cause::ManagedWorkspace)
                && !record.status().is_open()
                && !record.step.alters_access()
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
