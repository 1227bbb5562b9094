//! Tries records again, once the admin has answered any questions about that.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::domain::access::request::AccessRequest;
use crate::domain::batch::retry::Retry;
use crate::domain::history::record::Record;
use crate::domain::values::phrase::count;
use crate::web::app::{AccessQuestion, App, Question};
use crate::web::browser::focus;

/// Retries `records`, which must be in id order. Asks first about every loss, and about a mail that
/// may have gone already.
pub fn repeat_records(app: App, records: Vec<Arc<Record>>) {
    spawn_local(async move {
        let mut retry = app.history.peek(|history| Retry::new(&records, history));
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
        app.runner.error.set((retry.superseded > 0).then(|| {
            format!(
                "Left out {} that another batch has sent, may have sent or has stopped. Search History for the address.",
                count(retry.superseded, "change")
            )
        }));
        app.commands.give(retry.commands()).await;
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
