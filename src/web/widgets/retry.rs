//! Trying records again: by the same route, or by the organisation's.

use std::collections::BTreeSet;
use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::organisation_key::UNVERIFIED;
use crate::domain::batch::Order;
use crate::domain::outcome::{Cause, Status};
use crate::domain::record::Record;
use crate::domain::review::Route;
use crate::domain::wording::count;
use crate::web::browser::focus;
use crate::web::components::{Actions, Button, Notice, Tone, when};
use crate::web::state::{App, Page, Question};

/// Asks first where the last attempt may have gone through. `records` must be in id order.
pub fn repeat_records(app: App, records: Vec<Arc<Record>>) {
    let unknown = records.iter().filter(|record| record.status() == Status::Unknown).count();
    let question = Question {
        title: "Send again?".into(),
        text: format!(
            "{} may have gone through already. Sending again could mail the same person twice.",
            count(unknown, "request")
        ),
        action: "Send again".into(),
    };
    spawn_local(async move {
        if unknown > 0 && !app.questions.ask(question).await {
            return;
        }
        let ids: Vec<_> = records.iter().map(|record| record.id.clone()).collect();
        let overtaken = ids.len() - app.history.peek(|ledger| ledger.repeatable(&ids).len());
        app.runner.refusal.set((overtaken > 0).then(|| {
            format!("Left out {} that a later batch has dealt with.", count(overtaken, "row"))
        }));
        for batch in records.chunk_by(|a, b| a.batch() == b.batch()) {
            app.send(
                batch[0].batch().into(),
                Order::Repeat(batch.iter().map(|it| it.id.clone()).collect()),
            )
            .await;
        }
        focus::on(focus::TITLE);
    });
}

/// Offers the organisation route for those of `records` that a managed workspace refused.
#[component]
pub fn OtherRoute(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let app = App::get();
    let refused = move || {
        let is_refused =
            |record: &&Arc<Record>| record.outcome.cause == Some(Cause::ManagedWorkspace);
        records.read().iter().filter(is_refused).cloned().collect::<Vec<_>>()
    };
    let switch = move || {
        let line = |record: &Arc<Record>| {
            let permission = record.step.permission().map_or("", |it| it.as_str());
            format!("{},{},{permission}\n", record.address, record.step.target())
        };
        let list = refused()
            .iter()
            .map(line)
            .fold("email,repository,permission\n".to_owned(), |list, line| list + &line);
        let is_in_use = !app.draft.text.read().trim().is_empty() || app.draft.file.read().is_some();
        let question = Question {
            title: "Replace the list in the form?".into(),
            text: "The invite form has a list in it. These rows will take its place.".into(),
            action: "Replace the list".into(),
        };
        spawn_local(async move {
            if !is_in_use || app.questions.ask(question).await {
                app.draft.set_people(list);
                app.draft.choices.write().route = Route::Organisation;
                app.navigation.go(&Page::Review);
            }
        });
    };
    let explanation = move || {
        let workspaces: BTreeSet<_> =
            refused().iter().map(|it| it.step.target().workspace().to_string()).collect();
        format!(
            "{} not sent to {}. The likely cause is that it is administered at admin.atlassian.com, where Bitbucket's invitation routes are switched off. The same list can go through the Atlassian organisation. {UNVERIFIED}",
            count(refused().len(), "row"),
            Vec::from_iter(workspaces).join(", "),
        )
    };
    let offer = move || {
        view! {
            <Notice tone=Tone::Warning title="This workspace needs the other route">
                <p>{explanation}</p>
                <Actions>
                    <Button label="Invite through the organisation" on_press=switch />
                </Actions>
            </Notice>
        }
    };
    when(move || !refused().is_empty(), offer)
}
