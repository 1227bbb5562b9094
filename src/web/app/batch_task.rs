//! Runs one batch until it stops: feeds the state machine events, and performs its commands.

use std::pin::pin;
use std::sync::Arc;

use futures::StreamExt;
use futures::channel::mpsc::{UnboundedReceiver, UnboundedSender};
use futures::future::{Either, select};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::history::HistoryState;
use super::session::Session;
use crate::bitbucket::auth::credentials::Credentials;
use crate::bitbucket::connection::Connection;
use crate::bitbucket::write::steps::StepExecutor;
use crate::domain::Millis;
use crate::domain::batch::locking::ids_since;
use crate::domain::batch::{Batch, Call, Event, Halt, Progress};
use crate::domain::history::record::{BatchId, Sender};
use crate::domain::history::store::id_range;
use crate::web::browser::locks::{self, Lock};
use crate::web::browser::{background_timer, pace, time};

/// A timer stands still while the computer sleeps, so the clock is read this often.
const LONGEST_SLEEP: Millis = 1_000;

/// This tab has surely heard of any batch that another began longer ago than this.
const BROADCAST_DELAY: Millis = 15_000;

pub struct Message {
    pub event: Event,
    /// Who was connected when the command was given. Only a command that sends has this.
    pub sender: Option<Sender>,
}

pub struct BatchTask {
    pub id: BatchId,
    pub session: Session,
    pub history: HistoryState,
    pub inbox: UnboundedSender<Message>,
    pub messages: UnboundedReceiver<Message>,
    /// Calls are made only while this account is the connected one.
    pub sender: Option<Sender>,
}

impl BatchTask {
    /// Runs until the batch has stopped and no command waits. The caller must hold the batch's lock.
    pub async fn run(mut self, mut batch: Batch, report: &dyn Fn(&Progress)) -> Progress {
        let mut events = self.take_waiting(None);
        loop {
            let sends = events
                .iter()
                .any(|event| matches!(event, Event::Command(command) if command.sends()));
            let mut gate = None;
            if sends {
                gate = self.enter_gate().await;
                events.extend(self.take_waiting(None));
            }
            events.extend(
                self.approved_connection().map(|connection| Event::Connected(connection.senders())),
            );
            let work = self.history.peek(|history| {
                pace::update(|limits| batch.turn(events, history, limits, time::now()))
            });
            let is_safe = self.history.save_before_sending(work.save).await;
            drop(gate);
            for call in work.calls {
                self.make(call, is_safe);
            }
            report(&work.progress);

            let first = self.wait(&work.progress).await;
            events = self.take_waiting(first);
            if events.is_empty() && matches!(work.progress, Progress::Stopped(_)) {
                return work.progress;
            }
        }
    }

    /// Tabs carry out the commands that send in turn, each with what the others have stored. If two press
    /// Send or Retry at once, the later one sees the changes of the first and leaves the same people out.
    async fn enter_gate(&self) -> Option<Lock> {
        let since = ids_since(time::now().saturating_sub(BROADCAST_DELAY));
        let lock = locks::acquire_gate().await;
        self.history.read(since).await;
        for rival in
            self.history.peek(|history| history.unfinished_rivals(&history.batch(&self.id)))
        {
            self.history.read(id_range(&rival)).await;
        }
        lock
    }

    /// Waits for the next message. Returns `None` if the batch has stopped or the timer ran out.
    async fn wait(&mut self, progress: &Progress) -> Option<Message> {
        match progress {
            Progress::Stopped(_) => None,
            Progress::Sending | Progress::Stopping => self.messages.next().await,
            Progress::Waiting(wait) => {
                let delay = wait.until.saturating_sub(time::now()).min(LONGEST_SLEEP);
                match select(self.messages.next(), pin!(background_timer::sleep(delay))).await {
                    Either::Left((message, _)) => message,
                    Either::Right(_) => None,
                }
            }
        }
    }

    /// Takes every waiting message, so that replies which came together share one write to disk.
    fn take_waiting(&mut self, mut first: Option<Message>) -> Vec<Event> {
        let mut events = Vec::new();
        while let Some(message) = first.take().or_else(|| self.messages.try_recv().ok()) {
            self.sender = message.sender.or(self.sender.take());
            events.push(message.event);
        }
        events
    }

    fn make(&self, call: Call, is_safe: bool) {
        let (executor, inbox) = (self.executor(), self.inbox.clone());
        spawn_local(async move {
            let event = match executor {
                _ if !is_safe => Event::NotMade(call, Halt::Storage),
                None => Event::NotMade(call, Halt::Disconnected),
                Some(executor) => {
                    let call_result = executor.execute(&call.records).await;
                    Event::Answered(call, call_result)
                }
            };
            let _ = inbox.unbounded_send(Message { event, sender: None });
        });
    }

    /// Each call gets a new executor, so that it uses the credentials connected at that moment.
    fn executor(&self) -> Option<StepExecutor> {
        let key = Credentials::bearer(&self.session.organisation_key.get_untracked()).ok();
        Some(StepExecutor::new(self.approved_connection()?.client.clone(), key))
    }

    fn approved_connection(&self) -> Option<Arc<Connection>> {
        let (connection, approved) =
            (self.session.connection.get_untracked()?, self.sender.as_ref()?);
        approved.is_same(&connection.sender).then_some(connection)
    }
}
