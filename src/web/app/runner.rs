//! Starts batches, passes commands to them, and knows which ones this tab is running.

use std::sync::Arc;

use futures::channel::mpsc::{self, UnboundedSender};
use futures::channel::oneshot;
use indexmap::IndexMap;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::batch_task::{BatchTask, Message};
use super::history::HistoryState;
use super::session::Session;
use crate::domain::Millis;
use crate::domain::batch::locking::{
    BatchOrigin, LockError, lock_shows_other_tabs, may_run_unlocked, new_batch_id,
};
use crate::domain::batch::pace::Workload;
use crate::domain::batch::resumption::RunningBatches;
use crate::domain::batch::{Batch, Command, Event, Progress};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{BatchId, Record, Sender, Task};
use crate::domain::history::store::id_range;
use crate::web::browser::storage::Key;
use crate::web::browser::{background_timer, database, locks, pace, random_id, time};

#[derive(Clone, Copy)]
pub struct Runner {
    /// The progress of every batch that this tab has run.
    progress: RwSignal<IndexMap<BatchId, Progress>>,
    /// Why something that the admin asked for was not done. Shown until the page changes.
    pub error: RwSignal<Option<String>>,
    session: Session,
    history: HistoryState,
    inboxes: StoredValue<IndexMap<BatchId, UnboundedSender<Message>>>,
    /// The batches to continue after a reload. They are also stored, if storage allows.
    running: StoredValue<RunningBatches>,
}

pub struct Started {
    pub batch: BatchId,
    /// Resolves when the batch stops, finished or not.
    pub stopped: oneshot::Receiver<()>,
}

impl Runner {
    pub fn new(session: Session, history: HistoryState) -> Self {
        Self {
            progress: RwSignal::default(),
            error: RwSignal::new(None),
            session,
            history,
            inboxes: StoredValue::default(),
            running: StoredValue::new(Key::RunningBatches.read().unwrap_or_default()),
        }
    }

    pub fn progress(self, batch: &str) -> Option<Progress> {
        self.progress.with(|progress| progress.get(batch).cloned())
    }

    pub fn is_running(self, batch: &str) -> bool {
        self.progress(batch).is_some_and(|progress| !matches!(progress, Progress::Stopped(_)))
    }

    pub fn estimate(self, workload: &Workload) -> Millis {
        pace::estimate(workload)
    }

    /// Whether a tab that is sending this batch would hold its lock.
    pub fn can_tell_if_taken(self, batch: &str) -> bool {
        lock_shows_other_tabs(batch, self.origin(batch), locks::has_web_locks())
    }

    /// Starts a batch. Returns `None` if nobody is connected or there are no tasks.
    pub fn start(self, tasks: Vec<Task>, list_name: Option<String>) -> Option<Started> {
        let sender = self.connected_sender().filter(|_| !tasks.is_empty())?;
        let now = self.history.peek(|history| history.next_time(time::now()));
        let batch = new_batch_id(now, &random_id());
        let mut records = Record::queue(&batch, tasks, sender, now);
        records
            .iter_mut()
            .for_each(|record| Arc::make_mut(record).list_name.clone_from(&list_name));
        self.history.peek(|history| history.note_seen(&mut records));
        // History gets the records at once, so that a second click finds these changes taken.
        self.history.remember(&mut records.iter().cloned());
        self.report(&batch, &Progress::Sending);
        let stopped = self.launch(batch.clone(), BatchOrigin::New);
        self.command(batch.clone(), Command::Resume);
        // A batch that nobody is running learns of a stop only when it is looked at.
        records.retain(|record| record.status() == Status::Stopped);
        for stopped in self.history.peek(|history| history.unfinished_rivals(&records)) {
            self.command_unasked(stopped, Command::Inspect);
        }
        database::ask_to_persist();
        Some(Started { batch, stopped })
    }

    /// Passes on a command without confirmation. The admin's commands that send go through `Commands`.
    pub fn command(self, batch: BatchId, command: Command) {
        let records = self.history.peek(|history| history.batch(&batch));
        self.update_running(&|running| running.note_command(&batch, &command, &records));
        if !self.inboxes.with_value(|inboxes| inboxes.contains_key(&batch)) {
            drop(self.launch(batch.clone(), self.origin(&batch)));
        }
        let sender = self.connected_sender().filter(|_| command.sends());
        if sender.is_some() {
            background_timer::start();
        }
        if let Some(inbox) = self.inboxes.read_value().get(&batch) {
            let _ = inbox.unbounded_send(Message { event: Event::Command(command), sender });
        }
    }

    /// Settles changes that a crash cut off, and from then on watches the connection and the tab.
    pub fn recover(self) {
        let cut_off =
            self.history.peek(|history| history.batches_with(|status| status == Status::Sending));
        for (batch, _) in cut_off {
            self.command_unasked(batch, Command::Inspect);
        }
        Effect::new(move |before: Option<Option<Sender>>| {
            self.session.connection.track();
            let sender = self.connected_sender();
            self.follow_connection(before.flatten().as_ref(), sender.as_ref());
            sender
        });
        window_event_listener_untyped("beforeunload", move |event| {
            let is_running = |progress: &Progress| !matches!(progress, Progress::Stopped(_));
            if self.progress.read_untracked().values().any(is_running) {
                event.prevent_default();
            }
        });
    }

    /// Batches stop when the account changes, and not when it only gains or renews a credential of its own.
    fn follow_connection(self, before: Option<&Sender>, now: Option<&Sender>) {
        if before.is_some_and(|before| !now.is_some_and(|now| now.is_same(before))) {
            let batches: Vec<_> = self.inboxes.read_value().keys().cloned().collect();
            batches.into_iter().for_each(|batch| self.command(batch, Command::Disconnect));
        }
        let Some(sender) = now else { return };
        // The first connection of a page is probably the one that was refused before the reload.
        let command = if before.is_some() { Command::Reconnect } else { Command::Resume };
        for batch in
            self.history.peek(|history| self.running.read_value().to_continue(history, sender))
        {
            self.command_unasked(batch, command.clone());
        }
    }

    fn command_unasked(self, batch: BatchId, command: Command) {
        if self.can_tell_if_taken(&batch) {
            self.command(batch, command);
        }
    }

    fn launch(self, batch: BatchId, origin: BatchOrigin) -> oneshot::Receiver<()> {
        let ((inbox, messages), (stop, stopped)) = (mpsc::unbounded(), oneshot::channel());
        self.inboxes.write_value().insert(batch.clone(), inbox.clone());
        let task = BatchTask {
            id: batch.clone(),
            session: self.session,
            history: self.history,
            inbox,
            messages,
            sender: None,
        };
        spawn_local(async move {
            let lock = locks::acquire(&batch).await;
            match lock {
                Err(error) if !may_run_unlocked(error, origin) => self.refuse(&batch, error, task),
                _ => self.run(&batch, origin, task).await,
            }
            self.inboxes.write_value().swap_remove(&batch);
            let _ = stop.send(());
        });
        stopped
    }

    fn refuse(self, batch: &BatchId, error: LockError, mut task: BatchTask) {
        self.update_running(&|running| running.remove(batch));
        while let Ok(message) = task.messages.try_recv() {
            if !matches!(message.event, Event::Command(Command::Inspect | Command::Disconnect)) {
                self.error.set(Some(error.to_string()));
            }
        }
    }

    async fn run(self, batch: &BatchId, origin: BatchOrigin, task: BatchTask) {
        let records = || self.history.peek(|history| history.batch(batch));
        self.report(batch, &Progress::Sending);
        if origin != BatchOrigin::New {
            self.history.read(id_range(batch)).await;
        }
        let mut machine = Batch::open(records(), time::now());
        if origin == BatchOrigin::New {
            machine.mark_unsaved();
        }
        let progress = task.run(machine, &|progress| self.report(batch, progress)).await;
        self.update_running(&|running| running.note_stop(batch, &progress, &records()));
    }

    fn report(self, batch: &BatchId, progress: &Progress) {
        if self.progress.with_untracked(|known| known.get(batch) != Some(progress)) {
            self.progress.write().insert(batch.clone(), progress.clone());
        }
    }

    fn origin(self, batch: &str) -> BatchOrigin {
        let has_run = self.progress.read_untracked().contains_key(batch);
        if has_run { BatchOrigin::RunHere } else { BatchOrigin::Stored }
    }

    fn connected_sender(self) -> Option<Sender> {
        Some(self.session.connection.get_untracked()?.sender.clone())
    }

    fn update_running(self, change: &dyn Fn(&mut RunningBatches)) {
        self.running.update_value(change);
        Key::RunningBatches.write(&*self.running.read_value());
    }
}
