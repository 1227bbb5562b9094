//! The invitation's one current state, and the checks that keep it current.

use std::sync::Arc;

use leptos::prelude::*;

use crate::bitbucket::read::reader::read_afresh;
use crate::domain::Millis;
use crate::domain::access::joining::{InvitationStatus, next_check, status_lookups};
use crate::domain::access::person::Person;
use crate::domain::access::request::AccessRequest;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::wording::{retry_label, was_sent};
use crate::domain::values::phrase::ago;
use crate::web::access::remove_button;
use crate::web::app::save_checks;
use crate::web::app::{App, Page, link};
use crate::web::browser::time;
use crate::web::connect::OutcomeNotice;
use crate::web::connect::tone;
use crate::web::records::repeat_records;
use crate::web::ui::{Button, Look, Tone, badge, clock, hint, live, loaded, paragraph, when};

/// A hidden page checks this often whether it has become visible again.
const HIDDEN_PAUSE: Millis = 1_000;

#[derive(Clone, Copy)]
pub struct Watch {
    record: Memo<Arc<Record>>,
    /// The last reading of the person's access. There is none for a record that gave no access.
    known: RwSignal<Option<Snapshot>>,
    pub status: Memo<Option<InvitationStatus>>,
    again: Trigger,
}

impl Watch {
    pub fn new(app: App, record: Memo<Arc<Record>>) -> Self {
        let known = RwSignal::new(None);
        let status =
            Memo::new(move |_| Some(InvitationStatus::of(&record.read(), known.read().as_ref()?)));
        let watch = Self { record, known, status, again: Trigger::new() };
        let gives_access = Memo::new(move |_| record.read().may_give_access());
        // Another tab may remove the access while this page is open.
        let removals = Memo::new(move |_| {
            app.history.with(|history| {
                history
                    .all()
                    .filter(|other| other.step.changes_access() && !other.status().is_open())
                    .count()
            })
        });
        loaded(move || {
            watch.again.track();
            removals.get();
            known.set(None);
            let is_wanted = app.session.is_connected() && gives_access.get();
            async move { is_wanted.then_some(watch.keep_checking(app))?.await }
        });
        watch
    }

    async fn keep_checking(self, app: App) -> Option<()> {
        let began = time::now();
        loop {
            let record = self.record.try_get_untracked()?;
            let known =
                read_afresh(app.session.client()?, &|known| status_lookups(&record, known)).await;
            let checked = save_checks(app, std::slice::from_ref(&record), &known).changed.pop();
            let pause =
                next_check(&checked.unwrap_or(record), &known, time::now().saturating_sub(began));
            self.known.try_set(Some(known));
            time::sleep(pause?).await;
            while document().hidden() {
                time::sleep(HIDDEN_PAUSE).await;
            }
        }
    }

    /// Whether the person has what the record gave, so that it can be removed.
    pub fn has_access(self) -> bool {
        matches!(self.status.get(), Some(InvitationStatus::Joined | InvitationStatus::Unproven))
    }
}

/// A record that was sent shows what its person has now. Any other shows what came of its request.
#[component]
pub fn StatusBar(name: String, watch: Watch) -> AnyView {
    let Watch { record, known, status, .. } = watch;
    let is_sent = move || matches!(record.read().status(), Status::Sent | Status::Granted);
    let is_followed = move || record.read().may_give_access();
    let state = move || {
        let (record, known) = (record.get(), known.read());
        let (tone, label) = match status.get() {
            Some(InvitationStatus::Removed) if record.status() != Status::Waiting => (
                Tone::Info,
                if record.step.repository().is_some() {
                    "No direct access"
                } else {
                    "Not a member"
                },
            ),
            Some(InvitationStatus::Joined) if record.step.kind().is_invitation() => {
                (Tone::Success, "Joined")
            }
            _ => (tone(record.status()), record.status().label()),
        };
        let headline = status
            .get()
            .zip(known.as_ref())
            .map(|(status, known)| status.headline(&name, &record, known));
        (badge(tone, label), " ", view! { <strong>{headline}</strong> })
    };
    let reasons = move || {
        let is_unknown = matches!(status.get(), Some(InvitationStatus::CannotTell(_)));
        let known = known.get().filter(|_| is_unknown)?;
        known.errors(&status_lookups(&record.get(), &known)).into_iter().next().map(hint)
    };
    let remove = move || {
        let label = format!("Remove from {}", record.read_untracked().step.target().label());
        remove_button(label, move || {
            AccessRequest::of_people(
                [Person::of_record(&record.read())],
                &record.read().step.target(),
            )
        })
    };
    view! {
        <div class="stack">
            <div class="status-bar">
                <p role="status">{live(state)}</p>
                {when(is_followed, move || view! { <LastCheck watch /> })}
                {when(move || watch.has_access(), remove)}
            </div>
            {live(reasons)}
            {when(move || !is_sent(), move || live(move || outcome(record.get())))}
        </div>
    }
    .into_any()
}

#[component]
fn LastCheck(watch: Watch) -> AnyView {
    let (session, now) = (App::get().session, clock());
    let text = move || match watch.known.read().as_ref() {
        Some(known) => format!("Checked {}.", ago(now.get().saturating_sub(known.began_at))),
        None => "Checking…".into(),
    };
    let again = move || view! { <Button label="Check again" look=Look::Quiet on_press=move || watch.again.notify() /> };
    live(move || {
        if !session.is_connected() {
            return link(&Page::Connect, "Connect to see their access");
        }
        view! { <p class="hint">{text} {when(move || !watch.has_access(), again)}</p> }.into_any()
    })
}

fn outcome(record: Arc<Record>) -> AnyView {
    let app = App::get();
    let (outcome, step, label) = (record.outcome.clone(), record.step.kind(), retry_label(&record));
    // The notice's usual sentence speaks of sending, so a removal gets its own.
    let was_removed = record.step.changes_access().then(|| paragraph(was_sent(&record)));
    let (is_general, can_repeat) = (was_removed.is_some(), record.status().can_repeat());
    let retry = move || repeat_records(app, vec![record.clone()]);
    view! {
        <OutcomeNotice outcome is_general step>
            {was_removed}
            {can_repeat.then(|| view! { <Button label on_press=retry /> })}
        </OutcomeNotice>
    }
    .into_any()
}
