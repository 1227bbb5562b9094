//! A batch's progress, its controls and its results.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::domain::batch::{Halt, Order, Progress};
use crate::domain::outcome::Status;
use crate::domain::record::{BatchId, Record};
use crate::domain::wording::{count, duration, number};
use crate::web::browser::{focus, locks, time};
use crate::web::components::{
    Actions, Button, Card, Form, Look, ProblemSummary, Problems, Submit, Title, announcement,
    badge, clock, live, when,
};
use crate::web::state::{App, Page, Question};
use crate::web::widgets::{
    Countdown, OrganisationKey, OtherRoute, OutcomeNotice, Records, link_button,
    organisation_key_problem, repeat_records, tone,
};

#[derive(Clone, Copy)]
struct BatchView {
    app: App,
    id: StoredValue<BatchId>,
    rows: Memo<Vec<Arc<Record>>>,
    /// How many rows are in each of `Status::ALL`.
    counts: Memo<[usize; Status::ALL.len()]>,
    is_elsewhere: RwSignal<bool>,
}

impl BatchView {
    fn count(self, status: Status) -> usize {
        self.counts.read()[status as usize]
    }

    fn left(self) -> usize {
        self.count(Status::Queued) + self.count(Status::Sending)
    }

    fn total(self) -> usize {
        self.counts.read().iter().sum()
    }

    fn progress(self) -> Option<Progress> {
        self.app.runner.progress(&self.id.get_value())
    }

    fn is_sending(self) -> bool {
        matches!(self.progress(), Some(Progress::Sending | Progress::Waiting(_)))
    }

    fn state(self) -> &'static str {
        match self.progress() {
            _ if self.left() == 0 && self.count(Status::Cancelled) > 0 => "Cancelled",
            _ if self.left() == 0 => "Finished",
            _ if self.is_elsewhere.get() => "Being sent in another tab",
            Some(Progress::Sending | Progress::Waiting(_)) => "Sending",
            Some(Progress::Stopping) => "Stopping",
            _ => "Paused",
        }
    }

    fn send(self, order: Order) {
        spawn_local(self.app.send(self.id.get_value(), order));
    }

    fn with_status(self, status: Status) -> Vec<Arc<Record>> {
        self.rows.read().iter().filter(|row| row.status() == status).cloned().collect()
    }

    /// Notices another tab taking the batch, and settles what it leaves behind if it dies.
    async fn look_for_other_tabs(self, id: BatchId) {
        let is_running = || untrack(|| self.app.runner.is_running(&id));
        let (was_running, is_held) = (is_running(), locks::is_held(&id).await);
        let is_own = was_running || is_running();
        let was_elsewhere = self.is_elsewhere.try_get_untracked() == Some(true);
        self.is_elsewhere.try_set(is_held && !is_own);
        if was_elsewhere && !is_held {
            self.app.runner.order(id, Order::Inspect);
        }
    }
}

#[component]
pub fn BatchPage(id: BatchId) -> AnyView {
    let (app, id, now) = (App::get(), StoredValue::new(id), clock());
    let rows = Memo::new_with_compare(
        move |_| app.history.with(|ledger| ledger.batch(&id.get_value())),
        |_, _| true,
    );
    let counts = Memo::new(move |_| {
        let mut counts = [0; Status::ALL.len()];
        rows.read().iter().for_each(|row| counts[row.status() as usize] += 1);
        counts
    });
    let batch = BatchView { app, id, rows, counts, is_elsewhere: RwSignal::new(false) };
    Effect::new(move || {
        now.track();
        spawn_local(batch.look_for_other_tabs(id.get_value()));
    });
    let lead = move || {
        rows.read().first().map_or("This browser has no record of this batch.".into(), |first| {
            format!("Begun by {} on {}.", first.sender.name, time::local(first.created_at))
        })
    };
    let body = move || {
        view! {
            <Card>
                <Meter batch now />
                <Countdown batch=id.get_value() />
                <Halted batch />
                <Controls batch />
            </Card>
            <OtherRoute records=rows.into() />
            <Card title="Results">
                <Records label="Results" records=rows.into() />
            </Card>
        }
    };
    view! {
        <Title text="Batch" lead=Signal::derive(lead) />
        {when(move || batch.total() > 0, body)}
    }
    .into_any()
}

#[component]
fn Meter(batch: BatchView, now: RwSignal<u64>) -> AnyView {
    let done = move || batch.total() - batch.left();
    let detail = move || {
        now.track();
        let time = batch
            .is_sending()
            .then(|| batch.app.runner.estimate(batch.left()))
            .filter(|time| *time > 0);
        let time = time.map(|time| format!(", about {} left", duration(time))).unwrap_or_default();
        format!("{} of {} done{time}", number(done()), number(batch.total()))
    };
    let tallies = move || Status::ALL.into_iter().filter(move |&it| batch.count(it) > 0);
    let tally = move |status: Status| {
        format!("{} {}", number(batch.count(status)), status.label().to_lowercase())
    };
    // By quarters, so that a screen reader speaks four times and not three hundred.
    let spoken = move || match batch.left() {
        0 => format!("{}: {}.", batch.state(), tallies().map(tally).collect::<Vec<_>>().join(", ")),
        _ => format!("{}, {}% done.", batch.state(), done() * 4 / batch.total().max(1) * 25),
    };
    view! {
        <div class="meter">
            <h2>{move || batch.state()}</h2>
            <span class="hint">{detail}</span>
            <progress aria-label="Progress" max=move || batch.total() value=done></progress>
        </div>
        <Actions>
            {live(move || tallies().map(|it| badge(tone(it), tally(it))).collect_view())}
        </Actions>
        {announcement(Signal::derive(spoken))}
    }
    .into_any()
}

#[component]
fn Halted(batch: BatchView) -> AnyView {
    let halt = Memo::new(move |_| match batch.progress() {
        Some(Progress::Stopped(halt)) if batch.left() > 0 => halt,
        _ => None,
    });
    let (app, problems) = (batch.app, Problems::default());
    let go_on = move || {
        if problems.report(organisation_key_problem(app).into_iter().collect()) {
            batch.send(Order::Resume);
            focus::on(focus::TITLE);
        }
    };
    live(move || match halt.get() {
        Some(Halt::Credentials(outcome)) => {
            view! { <OutcomeNotice outcome is_general=true title="Reconnect to go on" /> }
                .into_any()
        }
        Some(Halt::OrganisationKey(outcome)) => view! {
            <OutcomeNotice
                outcome
                is_general=true
                title="The organisation key is needed to go on"
            />
            <ProblemSummary problems />
            <Form on_submit=go_on>
                <OrganisationKey problems />
                <Actions>
                    <Submit label="Go on with this key" />
                </Actions>
            </Form>
        }
        .into_any(),
        _ => ().into_any(),
    })
}

#[component]
fn Controls(batch: BatchView) -> AnyView {
    let (app, id) = (batch.app, batch.id);
    let pause_or_resume = move || {
        if batch.is_sending() {
            app.runner.order(id.get_value(), Order::Pause)
        } else {
            batch.send(Order::Resume)
        }
    };
    let cancel = move || {
        let question = Question {
            title: "Cancel the rest of this batch?".into(),
            text: format!(
                "{} will not be sent. What has been sent stays sent.",
                count(batch.count(Status::Queued), "row")
            ),
            action: "Cancel the rest".into(),
        };
        let id = id.get_value();
        spawn_local(async move {
            if app.questions.ask(question).await {
                app.runner.order(id, Order::Cancel);
                focus::on(focus::TITLE);
            }
        });
    };
    let running = move || {
        let label =
            Signal::derive(move || if batch.is_sending() { "Pause" } else { "Resume" }.to_owned());
        view! {
            <Button label look=Look::Primary on_press=pause_or_resume />
            <Button label="Cancel batch" on_press=cancel />
        }
    };
    let repeat = move |(status, label): (Status, &'static str)| {
        when(
            move || batch.count(status) > 0 && !batch.is_elsewhere.get(),
            move || view! { <Button label on_press=move || repeat_records(app, batch.with_status(status)) /> },
        )
    };
    let repeats = [
        (Status::Failed, "Retry failed"),
        (Status::Unknown, "Send unknown again"),
        (Status::Cancelled, "Send cancelled"),
        (Status::Waiting, "Finish waiting grants"),
    ];
    view! {
        <Actions>
            {when(move || batch.left() > 0 && !batch.is_elsewhere.get(), running)}
            {repeats.map(repeat)}
            {when(move || batch.left() == 0, || link_button(&Page::Invite, "Invite more people"))}
        </Actions>
    }
    .into_any()
}
