//! The one dialog in which every loss of access is read, shown and confirmed.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::changes::Changes;
use super::parts::{permission_choice, read_warning_notice, remaining_table};
use super::reading::read_access;
use crate::bitbucket::auth::remedy::kind_for;
use crate::domain::BATCH_LIMIT;
use crate::domain::access::proposal::{Proposal, action};
use crate::domain::access::reading::AccessReading;
use crate::domain::access::request::AccessRequest;
use crate::domain::access::selection::Selection;
use crate::domain::access::undo::undo_promise;
use crate::domain::history::causes::credential_advice;
use crate::domain::history::record::{Scope, Task};
use crate::domain::history::step::StepKind;
use crate::domain::values::phrase::count;
use crate::web::app::{AccessQuestion, App, Session};
use crate::web::connect::AddCredential;
use crate::web::ui::{
    Actions, Button, Look, Modal, Tone, effect, hint, live, notice, paragraph, when,
};

/// Asks about `request`, and starts a batch with what the admin confirms.
pub fn change_access(app: App, request: AccessRequest, shared: Option<Arc<AccessReading>>) {
    spawn_local(async move {
        let question = AccessQuestion { request, shared, ..AccessQuestion::default() };
        if let Some(tasks) = app.questions.ask_about_access(question).await {
            app.start_batch(tasks);
        }
    });
}

pub fn remove_button(
    label: impl Into<String>,
    request: impl Fn() -> AccessRequest + Send + Sync + 'static,
) -> AnyView {
    let app = App::get();
    view! {
        <Button
            label=label.into()
            look=Look::Danger
            on_press=move || change_access(app, request(), None)
        />
    }
    .into_any()
}

#[component]
pub fn AccessDialog() -> AnyView {
    let app = App::get();
    effect(move || {
        app.navigation.page.track();
        app.questions.answer_about_access(None);
    });
    live(move || {
        app.questions.about_access.get().map(|question| view! { <Confirmation question /> })
    })
}

#[component]
fn Confirmation(question: Arc<AccessQuestion>) -> AnyView {
    let (app, asked) = (App::get(), Arc::new(question.request.clone()));
    let (title, own_label) = question.wording.clone().unzip();
    let (title, scope, besides) =
        (title.unwrap_or_else(|| asked.title()), asked.scope(), question.besides);
    let (has_level, level) =
        (asked.level().is_some(), RwSignal::new(asked.level().unwrap_or_default()));
    let (reading, status) = read_access(Signal::stored(asked.clone()), question.shared.clone());
    let request = Memo::new(move |_| {
        if has_level { Arc::new(asked.with_level(Some(level.get()))) } else { asked.clone() }
    });
    let proposal = Memo::new(move |_| {
        reading.get().map(|reading| Proposal::new(&request.read(), &reading)).unwrap_or_default()
    });
    let selection = RwSignal::new(Selection::default());
    let chosen = Memo::new(move |_| {
        let tasks = selection.read().tasks(&proposal.read().changes);
        Vec::from_iter(tasks.into_iter().map(|task| Task { scope, ..task }))
    });
    let missing = Memo::new(move |_| app.session.abilities().first_refused(&chosen.read()));

    let changes = move || {
        let read_warnings = reading.get()?.read_warnings.clone();
        Some(view! {
            {read_warning_notice(read_warnings)}
            {live(move || proposal.read().own_access.clone().map(|text| notice(Tone::Info, text)))}
            <Changes

                changes=Signal::derive(move || proposal.read().changes.clone())
                selection
                is_for_one=scope == Some(Scope::Person)
                    && request.read_untracked().subjects.len() == 1
            />
        })
    };
    let remains = move || {
        let (reading, request) = (reading.get()?, request.get());
        let remaining =
            reading.remaining(&request, &selection.read().chosen(&proposal.read().changes));
        let heading = (!remaining.is_empty()).then(|| view! { <h3>"This will remain"</h3> });
        Some((
            heading,
            remaining_table("What will remain", remaining),
            reading.unmatched_sentence(&request).map(hint),
        ))
    };
    let size = move || chosen.read().len();
    let can_confirm = move || {
        reading.read().is_some()
            && (1..=BATCH_LIMIT).contains(&(size() + besides))
            && missing.get().is_none()
    };
    let label = Signal::derive(move || match size() {
        0 => "Send only the rest".to_owned(),
        _ => own_label.unwrap_or(action(&chosen.read())).to_owned(),
    });
    let confirm = move || app.questions.answer_about_access(Some(chosen.get_untracked()));
    let cancel = move || app.questions.answer_about_access(None);
    let too_many = || notice(Tone::Danger, "One batch takes at most 10,000 changes. Choose fewer.");

    // The button that confirms comes only after the reading, so an Enter too many confirms nothing.
    view! {
        <Modal title on_close=cancel>
            {has_level.then(|| permission_choice("New permission", level))}
            <div class="stack" aria-live="polite">
                {status}
                {live(changes)}
                {live(remains)}
            </div>
            {(besides > 0)
                .then(|| paragraph(
                    format!(
                        "This also sends the rest of the review ({}). Undo reverses only the losses.",
                        count(besides, "change"),
                    ),
                ))}
            {when(move || size() > BATCH_LIMIT, too_many)}
            <MissingCredential missing />
            <Actions>
                <span class="hint">{live(move || undo_promise(&chosen.read()))}</span>
                <Button label="Cancel" on_press=cancel />
                {when(
                    can_confirm,
                    move || view! { <Button label look=Look::PrimaryDanger on_press=confirm /> },
                )}
            </Actions>
        </Modal>
    }
    .into_any()
}

/// `missing` is a kind of step that the credentials at hand cannot make.
#[component]
pub fn MissingCredential(missing: Memo<Option<StepKind>>) -> AnyView {
    let session = Session::get();
    let needed = Memo::new(move |_| {
        if session.is_connected() { missing.get() } else { Some(StepKind::AccessRemoval) }
    });
    live(move || {
        let kind = needed.get()?;
        Some(view! {
            {notice(
                Tone::Warning,
                format!("{} Nothing has been changed.", credential_advice(kind)),
            )}
            <AddCredential kind=kind_for(kind) />
        })
    })
}
