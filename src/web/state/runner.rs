//! Runs batches: feeds the state machine events, and performs the commands that it returns.

use std::collections::HashMap;
use std::pin::pin;
use std::sync::Arc;

use futures::StreamExt;
use futures::channel::mpsc::{self, UnboundedReceiver, UnboundedSender};
use futures::channel::oneshot;
use futures::future::{Either, select};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::history::History;
use super::session::Session;
use crate::bitbucket::credentials::Credentials;
use crate::bitbucket::steps::StepExecutor;
use crate::domain::Millis;
use crate::domain::batch::{Batch, Event, Order, Progress};
use crate::domain::outcome::Status;
use crate::domain::pace::Pace;
use crate::domain::record::{BatchId, Record, StoredRecord, Task};
use crate::web::browser::locks::{self, LockError};
use crate::web::browser::storage::Key;
use crate::web::browser::{random_id, time};

/// An order to send brings along the connection that it was given under.
type Message = (Event, Option<StepExecutor>);

#[derive(Clone, Copy)]
pub struct Runner {
    /// Of every batch that this tab has run.
    progress: RwSignal<HashMap<BatchId, Progress>>,
    /// Why something that the admin asked for was not done. Shown until the page changes.
    pub refusal: RwSignal<Option<String>>,
    session: Session,
    history: History,
    inboxes: StoredValue<HashMap<BatchId, UnboundedSender<Message>>, LocalStorage>,
    /// Stands in for the stored pace while that cannot be written.
    own_pace: StoredValue<Option<Pace>>,
}

pub struct Started {
    pub batch: BatchId,
    /// Resolves when the batch stops, finished or not.
    pub stopped: oneshot::Receiver<()>,
}

impl Runner {
    pub fn new(session: Session, history: History) -> Self {
        Self {
            progress: RwSignal::default(),
            refusal: RwSignal::new(None),
            session,
            history,
            inboxes: StoredValue::new_local(HashMap::new()),
            own_pace: StoredValue::new(None),
        }
    }

    pub fn progress(self, batch: &str) -> Option<Progress> {
        self.progress.with(|progress| progress.get(batch).cloned())
    }

    pub fn is_running(self, batch: &str) -> bool {
        self.progress(batch).is_some_and(|it| !matches!(it, Progress::Stopped(_)))
    }

    pub fn estimate(self, calls: usize) -> Millis {
        self.pace().estimate(calls, time::now())
    }

    /// `None` if nobody is connected, or there is nothing to do.
    pub fn start(self, tasks: Vec<Task>) -> Option<Started> {
        let sender =
            self.session.connection.get_untracked().filter(|_| !tasks.is_empty())?.sender.clone();
        let batch = BatchId::from(format!("{:012x}{}", time::now(), random_id()));
        let records = Record::queue(&batch, tasks, sender, time::now());
        // At once, so that a second click already finds these pairs taken.
        self.history.remember(records.iter().cloned());
        self.report(&batch, &Progress::Sending);
        let stopped = self.launch(batch.clone(), records);
        self.order(batch.clone(), Order::Resume);
        Some(Started { batch, stopped })
    }

    pub fn order(self, batch: BatchId, order: Order) {
        match &order {
            Order::Resume => mark_running(&batch, true),
            Order::Pause | Order::Cancel => mark_running(&batch, false),
            // A reload resumes every queued row, which is wrong for a paused batch.
            Order::Repeat(_) if !self.has(&batch, Status::Queued) => mark_running(&batch, true),
            _ => {}
        }
        if !self.inboxes.with_value(|inboxes| inboxes.contains_key(&batch)) {
            drop(self.launch(batch.clone(), Vec::new()));
        }
        let executor =
            self.executor().filter(|_| matches!(order, Order::Resume | Order::Repeat(_)));
        self.post(&batch, (Event::Order(order), executor));
    }

    /// Settles rows that a crash cut off, and from then on follows the connection: batches stop when
    /// it changes, and those that this tab was running go on if it is the one that began them.
    pub fn recover(self) {
        for (batch, _) in
            self.history.peek(|it| it.batches_with(|status| status == Status::Sending))
        {
            self.order(batch, Order::Inspect);
        }
        Effect::new(move || {
            let connection = self.session.connection.get();
            for batch in
                self.inboxes.with_value(|inboxes| inboxes.keys().cloned().collect::<Vec<_>>())
            {
                self.order(batch, Order::Disconnect);
            }
            let Some(connection) = connection else { return };
            for batch in Key::RunningBatches.read::<Vec<BatchId>>().unwrap_or_default() {
                let rows = self.history.peek(|ledger| ledger.batch(&batch));
                if rows
                    .iter()
                    .any(|row| row.status().is_open() && row.sender.is_same(&connection.sender))
                {
                    self.order(batch, Order::Resume);
                }
            }
        });
    }

    fn launch(self, batch: BatchId, new_rows: Vec<Arc<Record>>) -> oneshot::Receiver<()> {
        let ((inbox, mut messages), (stop, stopped)) = (mpsc::unbounded(), oneshot::channel());
        self.inboxes.write_value().insert(batch.clone(), inbox);
        spawn_local(async move {
            // Without locks only a batch that this tab began is safe from other tabs.
            let is_own =
                !new_rows.is_empty() || self.progress.with_untracked(|it| it.contains_key(&batch));
            let lock = locks::acquire(&batch).await;
            match lock {
                Err(refusal) if refusal == LockError::Taken || !is_own => {
                    self.refuse(&batch, refusal, &mut messages)
                }
                _ => self.run(&batch, new_rows, &mut messages).await,
            }
            self.inboxes.write_value().remove(&batch);
            let _ = stop.send(());
        });
        stopped
    }

    fn refuse(
        self,
        batch: &BatchId,
        refusal: LockError,
        messages: &mut UnboundedReceiver<Message>,
    ) {
        mark_running(batch, false);
        while let Ok((event, _)) = messages.try_recv() {
            if !matches!(event, Event::Order(Order::Inspect | Order::Disconnect)) {
                self.refusal.set(Some(refusal.to_string()));
            }
        }
    }

    async fn run(
        self,
        id: &BatchId,
        new_rows: Vec<Arc<Record>>,
        messages: &mut UnboundedReceiver<Message>,
    ) {
        let mut progress = Progress::Sending;
        self.report(id, &progress);
        if new_rows.is_empty() {
            self.history.read(Some(id)).await;
        }
        self.history.save(new_rows.into_iter().map(StoredRecord::from).collect()).await;
        let mut batch = Batch::open(self.history.peek(|ledger| ledger.batch(id)), time::now());
        let mut executor = None;
        while let Some((event, connected)) = next_message(messages, &progress).await {
            executor = connected.or(executor);
            let event = match event {
                Event::Order(Order::Repeat(ids)) => {
                    Event::Order(Order::Repeat(self.history.peek(|it| it.repeatable(&ids))))
                }
                event => event,
            };
            let mut pace = self.pace();
            let commands = batch.handle(event, &mut pace, time::now());
            self.own_pace.set_value((!Key::Pace.write(&pace)).then_some(pace));

            self.history.save(commands.save).await;
            for (call, executor) in commands.calls.into_iter().zip(executor.iter().cycle().cloned())
            {
                let id = id.clone();
                spawn_local(async move {
                    let verdict = executor.execute(&call.records).await;
                    self.post(&id, (Event::Answered(call, verdict), None));
                });
            }
            progress = commands.progress;
            self.report(id, &progress);
        }
        if !self.has(id, Status::Queued) {
            mark_running(id, false);
        }
    }

    fn executor(self) -> Option<StepExecutor> {
        let key = Credentials::bearer(&self.session.organisation_key.get_untracked()).ok();
        self.session.client().map(|client| StepExecutor::new(client, key))
    }

    fn post(self, batch: &str, message: Message) {
        self.inboxes.with_value(|inboxes| {
            inboxes.get(batch).map(|inbox| inbox.unbounded_send(message).is_ok())
        });
    }

    fn report(self, batch: &BatchId, progress: &Progress) {
        if self.progress.with_untracked(|known| known.get(batch) != Some(progress)) {
            self.progress.write().insert(batch.clone(), progress.clone());
        }
    }

    fn pace(self) -> Pace {
        self.own_pace.get_value().or_else(|| Key::Pace.read()).unwrap_or_default()
    }

    fn has(self, batch: &str, status: Status) -> bool {
        self.history.peek(|ledger| ledger.rows_of(batch).any(|row| row.status() == status))
    }
}

/// `None` once the batch has stopped and no order is waiting.
async fn next_message(
    messages: &mut UnboundedReceiver<Message>,
    progress: &Progress,
) -> Option<Message> {
    match progress {
        Progress::Stopped(_) => messages.try_recv().ok(),
        Progress::Waiting(wait) => {
            // A timer stands still while the computer sleeps, so the clock is read often.
            let nap = time::sleep(wait.until.saturating_sub(time::now()).min(1_000));
            match select(messages.next(), pin!(nap)).await {
                Either::Left((message, _)) => message,
                Either::Right(_) => Some((Event::Tick, None)),
            }
        }
        Progress::Sending | Progress::Stopping => messages.next().await,
    }
}

/// Notes whether a reload of this tab should go on with the batch by itself.
fn mark_running(batch: &BatchId, is_running: bool) {
    let mut running: Vec<BatchId> = Key::RunningBatches.read().unwrap_or_default();
    running.retain(|other| other != batch);
    running.extend(is_running.then(|| batch.clone()));
    Key::RunningBatches.write(&running);
}
