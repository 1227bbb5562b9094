//! One invitation, looked up while it is typed, and sent straight from the form as a batch of one.
//! `domain::invite::single` decides whether a press of Send sends.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::other_route::organisation_button;
use crate::bitbucket::read::reader::AccessReader;
use crate::domain::Millis;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::batch::Command;
use crate::domain::history::outcome::{ErrorCause, Status};
use crate::domain::history::record::{BatchId, Task};
use crate::domain::invite::draft::Edit;
use crate::domain::invite::review::PastChanges;
use crate::domain::invite::single::{Forecast, Press, PressResult, SingleInvitation};
use crate::domain::values::permission::Permission;
use crate::web::app::{App, Page, Question, link};
use crate::web::browser::{focus, time};
use crate::web::connect::OutcomeNotice;
use crate::web::records::Countdown;
use crate::web::ui::{Actions, Button, Look, effect, live, loaded};

const LAST_FAILURE: &str = "last-failure";
/// After a refusal the form stays busy this long, so that a repeated Enter is not a second request.
const SETTLE: Millis = 600;
/// The look-up begins once typing has paused for this long.
const PAUSE: Millis = 300;

#[derive(Clone, Copy)]
pub struct Single {
    app: App,
    invitation: Memo<Option<SingleInvitation>>,
    reader: Memo<Option<Arc<AccessReader>>>,
    /// The look-up's answers, or `None` while it is under way.
    known: RwSignal<Option<Snapshot>>,
    look_again: Trigger,
    pub forecast: Memo<Option<Forecast>>,
    press: RwSignal<Option<Press>>,
    is_confirming: RwSignal<bool>,
    /// Whether the last press sent nothing, and the form has not changed since.
    pub was_stopped: RwSignal<bool>,
}

impl Single {
    pub fn new(app: App) -> Self {
        // A wish to invite someone again holds only for the visit on which it was made.
        app.draft.apply(Edit::RepeatUntil(None));
        let invitation = Memo::new(move |_| app.draft.read().single());
        let subject = Memo::new(move |_| invitation.read().as_ref().map(SingleInvitation::subject));
        let reader = move |_: Option<&_>| {
            Some(Arc::new(AccessReader::new(app.session.connection.get()?.client.clone())))
        };
        let (reader, look_again) = (Memo::new_with_compare(reader, |_, _| true), Trigger::new());
        let known = loaded(move || {
            look_again.track();
            look_up(reader.get(), subject.get().and(invitation.get_untracked()))
        });
        let past = Memo::new(move |_| app.history.with(PastChanges::of));
        let forecast = Memo::new(move |_| {
            Some(forecast(app, invitation.read().as_ref()?, &past.read(), known.read().as_ref()))
        });
        let single = Self {
            app,
            invitation,
            reader,
            known,
            look_again,
            forecast,
            press: RwSignal::new(None),
            is_confirming: RwSignal::new(false),
            was_stopped: RwSignal::new(false),
        };
        effect(move || {
            invitation.track();
            single.was_stopped.set(false);
        });
        effect(move || single.follow_press());
        single
    }

    /// Whether a press of Send is waiting for the look-up.
    pub fn is_waiting(self) -> bool {
        self.press.read().is_some()
    }

    pub fn is_busy(self) -> bool {
        self.is_waiting() || self.is_confirming.get() || self.app.draft.sending.read().is_some()
    }

    pub fn send(self) {
        let on_screen = self.invitation.get_untracked().zip(self.forecast.get_untracked());
        self.press.set(on_screen.map(|(invitation, forecast)| Press::new(invitation, &forecast)));
        self.was_stopped.set(false);
        if self.known.read_untracked().is_some()
            && self.reader.get_untracked().is_some_and(|reader| reader.is_outdated())
        {
            self.known.set(None);
            self.look_again.notify();
        }
    }

    fn follow_press(self) {
        let Some(press) = self.press.get() else { return };
        let now = self.invitation.get().zip(self.forecast.get());
        match now
            .map_or(PressResult::Stop, |(invitation, forecast)| press.result(&invitation, forecast))
        {
            PressResult::Wait => return,
            PressResult::Stop => self.was_stopped.set(true),
            PressResult::Send(task) => {
                self.is_confirming.set(true);
                spawn_local(self.confirm_and_send(press, *task));
            }
        }
        self.press.set(None);
    }

    async fn confirm_and_send(self, press: Press, task: Task) {
        let is_confirmed = confirm(self.app, &task).await;
        self.is_confirming.try_set(false);
        // The admin may have left the form, or another tab may have sent this invitation meanwhile.
        let Some(invitation) = self.invitation.try_get_untracked().flatten() else { return };
        let past = self.app.history.peek(PastChanges::of);
        let now = untrack(|| forecast(self.app, &invitation, &past, self.known.read().as_ref()));
        if let (true, PressResult::Send(task)) = (is_confirmed, press.result(&invitation, now)) {
            run(self.app, *task).await;
        }
    }
}

async fn confirm(app: App, task: &Task) -> bool {
    let what = format!("{} will be an admin of {}.", task.address, task.step.target().label());
    let gives_admin = task.step.permission() == Some(Permission::Admin);
    (!gives_admin || app.questions.ask(Question::admin_access(&what)).await)
        && app.confirm_if_history_is_unread().await
}

async fn look_up(
    reader: Option<Arc<AccessReader>>,
    invitation: Option<SingleInvitation>,
) -> Option<Snapshot> {
    let (reader, invitation) = reader.zip(invitation)?;
    time::sleep(PAUSE).await;
    reader.forget_doubtful();
    reader.read(&|known| invitation.lookups(known), &|_, _| ()).await;
    Some(reader.snapshot().clone())
}

fn forecast(
    app: App,
    invitation: &SingleInvitation,
    past: &PastChanges,
    known: Option<&Snapshot>,
) -> Forecast {
    app.with_context(past, known.unwrap_or(&Snapshot::default()), |at| {
        invitation.forecast(at, time::local)
    })
}

async fn run(app: App, task: Task) {
    let (draft, sent_text) = (app.draft, app.draft.peek().text().clone());
    let Some(started) = app.runner.start(vec![task], None) else { return };
    draft.sending.set(Some(started.batch.clone()));
    let _ = started.stopped.await;

    let is_on_form = app.navigation.page.get_untracked() == Page::Invite;
    let record = app.history.peek(|history| history.batch(&started.batch).pop());
    match record {
        Some(record) if matches!(record.status(), Status::Sent | Status::Granted) => {
            // The admin may have moved on to the next person during a long wait.
            let is_unchanged = *draft.peek().text() == sent_text && draft.peek().is_single();
            if is_unchanged {
                draft.mark_sent(None);
            }
            if is_on_form {
                app.navigation.go(&Page::Invitation(record.id.clone()));
            }
        }
        record => {
            draft.last_failure.set(record.as_ref().map(|record| record.id.clone()));

            if is_on_form {
                focus::on(LAST_FAILURE);
            }
            time::sleep(SETTLE).await;
        }
    }
    draft.sending.set(None);
}

#[component]
pub fn UnderWay() -> AnyView {
    let app = App::get();
    let status = move |batch: BatchId| {
        let id = batch.clone();
        let cancel = move || app.runner.command(id.clone(), Command::Cancel);
        view! {
            <Countdown batch />
            <Actions>
                <span role="status">"Sending…"</span>
                <Button label="Cancel" look=Look::Quiet on_press=cancel />
            </Actions>
        }
    };
    live(move || {
        app.draft.sending.get().filter(|_| app.draft.last_failure.read().is_none()).map(status)
    })
}

/// The outcome of the last single invitation, if that was anything but "sent".
#[component]
pub fn LastFailure() -> AnyView {
    let app = App::get();
    let record = Memo::new(move |_| {
        let id = app.draft.last_failure.get()?;
        app.history.with(|history| history.get(&id).cloned())
    });
    live(move || {
        let record = record.get()?;
        let workspace = record.step.target().workspace().clone();
        let other_way = (record.outcome.cause == Some(ErrorCause::ManagedWorkspace))
            .then(|| organisation_button(Some(workspace), Vec::new()));
        let (outcome, id) = (record.outcome.clone(), record.id.clone());
        let title = format!("{}: {}", record.status().label(), record.address);
        Some(view! {
            <OutcomeNotice outcome title id=LAST_FAILURE step=record.step.kind()>
                {other_way}
                {link(&Page::Invitation(id), "See this attempt")}
            </OutcomeNotice>
        })
    })
}
