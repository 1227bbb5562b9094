//! After access was taken away: what Bitbucket says now, and Undo.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::parts::{link_to, read_warning_notice, remaining_table};
use super::reading::read_access;
use crate::domain::access::read_warning::Link;
use crate::domain::access::reading::AccessReading;
use crate::domain::access::report::{AccessReport, State};
use crate::domain::access::request::AccessRequest;
use crate::domain::access::undo::{is_superseded, undo, undo_sentence};
use crate::domain::batch::{Halt, Progress};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::values::repository::Workspace;
use crate::web::app::{App, Page, Question, link, link_button};
use crate::web::ui::{
    Actions, Button, Card, Look, Tone, badge, effect, external_link, live, notice, paragraph, when,
};

/// It is read anew on each visit. Draws nothing while the batch of `records` is running, or if they
/// take nothing away.
#[component]
pub fn ReadBack(
    records: Signal<Vec<Arc<Record>>>,
    /// Is set to whether the reading has shown that nothing is left.
    #[prop(optional)]
    is_gone: RwSignal<bool>,
) -> AnyView {
    let app = App::get();
    // Credentials that have just expired would fail every look-up too.
    let can_read = move |batch: &str| {
        let has_expired = matches!(
            app.runner.progress(batch),
            Some(Progress::Stopped(Some(Halt::Credentials(_))))
        );
        !app.runner.is_running(batch) && !has_expired
    };
    let is_over = move || {
        let records = records.read();
        records.first().is_some_and(|first| can_read(first.batch()))
            && records.iter().all(|record| record.status() != Status::Sending)
            && !AccessRequest::behind(&records).subjects.is_empty()
    };
    when(is_over, move || view! { <ReadBackCard records is_gone /> })
}

/// Draws nothing while any of `records` may still be made, or if there is nothing to give back.
#[component]
pub fn UndoButton(records: Signal<Vec<Arc<Record>>>) -> AnyView {
    let app = App::get();
    let tasks = Memo::new(move |_| app.history.with(|history| undo(&records.read(), history)));
    let press = move || {
        if !app.session.is_connected() {
            return app.navigation.go(&Page::Connect);
        }
        let shown = tasks.get();
        let question = Question {
            title: "Give the access back?".into(),
            text: undo_sentence(&shown),
            action: "Give access back".into(),
        };
        spawn_local(async move {
            // Another tab may have done some of it while the question was open.
            if app.questions.ask(question).await
                && tasks.try_get_untracked().as_ref() == Some(&shown)
            {
                app.start_batch(shown);
            }
        });
    };
    when(move || !tasks.read().is_empty(), move || view! { <Button label="Undo" on_press=press /> })
}

#[component]
fn ReadBackCard(records: Signal<Vec<Arc<Record>>>, is_gone: RwSignal<bool>) -> AnyView {
    let (app, reload) = (App::get(), Trigger::new());
    let last_change = Memo::new(move |_| {
        records
            .read()
            .iter()
            .filter(|record| record.step.reduces_access())
            .map(|record| record.updated_at)
            .max()
    });
    let request = Signal::derive(move || {
        reload.track();
        last_change.get();
        Arc::new(AccessRequest::behind(&records.read_untracked()))
    });
    let (reading, status) = read_access(request, None);
    let report = Memo::new(move |_| {
        reading.get().map(|reading| AccessReport::new(&request.get_untracked(), &reading))
    });
    effect(move || is_gone.set(report.read().as_ref().is_some_and(AccessReport::is_all_gone)));
    let is_undone = move || app.history.with(|history| is_superseded(&records.read(), history));
    let action = move || {
        match app.session.is_connected() {
        true => view! { <Button label="Read again" look=Look::Quiet on_press=move || reload.notify() /> }.into_any(),
        false => link_button(&Page::Connect, "Connect to see what they have now"),
    }
    };
    view! {
        <Card>
            {when(
                is_undone,
                || notice(
                    Tone::Info,
                    "Some of these changes have since been undone, or made again.",
                ),
            )} {status} {live(move || { Some(results(report.get()?, &*reading.get()?)) })}
            <Actions>{live(action)}</Actions>
        </Card>
    }
    .into_any()
}

fn results(mut report: AccessReport, reading: &AccessReading) -> AnyView {
    let sentence = |(state, text): (State, String)| {
        let mark = match state {
            State::Gone => badge(Tone::Success, "Checked with Bitbucket"),
            State::NoAccount => badge(Tone::Info, "Not found"),
            State::StillHas | State::MayGet => badge(Tone::Warning, "Something remains"),
        };
        view! {
            <p class="finding" role="status">
                {mark}
                " "
                <strong>{text}</strong>
            </p>
        }
        .into_any()
    };
    let sentences: Vec<_> = report.sentences.drain(..).map(sentence).collect();
    let remaining = remaining_table("Remaining access", std::mem::take(&mut report.remaining));
    (
        sentences,
        read_warning_notice(reading.read_warnings.clone()),
        remaining,
        further_steps(report),
    )
        .into_any()
}

/// What lies beyond the workspace's repositories: invitations, a seat, and other workspaces.
pub fn further_steps(report: AccessReport) -> AnyView {
    let seat = |workspace: Workspace| {
        view! {
            <p class="lead">
                "Two things can only be done on Bitbucket: " {link_to(Link::to_members(&workspace))}
                ", and "
                {external_link(Link::to_workspace_settings(&workspace).url, "look for invitations")}
                " that were sent from elsewhere."
            </p>
        }
        .into_any()
    };
    let other = |workspace: Workspace| {
        let text = format!("History also knows them in {workspace}, which this does not cover. ");
        view! { <p>{text} {link(&Page::access(&workspace), format!("See access in {workspace}"))}</p> }.into_any()
    };
    let notes = report
        .unmatched
        .map(paragraph)
        .into_iter()
        .chain(report.other_workspaces.into_iter().map(other));
    Vec::from_iter(notes.chain(report.seats.into_iter().map(seat))).into_any()
}
