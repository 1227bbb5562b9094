//! Keeps the ledger in memory, in IndexedDB and in step with other tabs. Memory always works, so a
//! storage failure never stops a send.

use std::collections::HashMap;
use std::pin::pin;
use std::rc::Rc;
use std::sync::Arc;

use futures::future::{Either, select};
use js_sys::Array;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{BroadcastChannel, MessageEvent};

use crate::domain::Millis;
use crate::domain::ledger::Ledger;
use crate::domain::outcome::Status;
use crate::domain::record::{Record, RecordId, StoredRecord};
use crate::web::browser::database::{Database, Row, Unavailable};
use crate::web::browser::{namespace, time};

/// Each message is an array: one of these two words, then records as JSON or ids.
const CHANNEL: &str = "history.v1";
const SAVED: &str = "saved";
const DELETED: &str = "deleted";
/// Records read or written before the page gets a turn.
const CHUNK: usize = 1_500;
const OPEN_TIMEOUT: Millis = 10_000;
/// Pages hear of changes at most this often.
const REDRAW: Millis = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StorageProblem {
    #[error(
        "This browser's storage is full or blocked, so history is not being saved. Sending still works, but closing this tab loses the record: export it from History first."
    )]
    NotSaving,
    #[error(
        "Some stored history is from a newer release, or damaged. It is left untouched and not shown."
    )]
    Unreadable,
}

#[derive(Clone, Copy)]
pub struct History {
    pub problem: RwSignal<Option<StorageProblem>>,
    ledger: StoredValue<Ledger>,
    changed: Trigger,
    is_redraw_due: StoredValue<bool>,
    unsaved_replies: StoredValue<HashMap<RecordId, String>>,
    database: StoredValue<Option<Rc<Database>>, LocalStorage>,
    channel: StoredValue<Option<BroadcastChannel>, LocalStorage>,
}

impl History {
    pub fn new() -> Self {
        Self {
            problem: RwSignal::new(None),
            ledger: StoredValue::default(),
            changed: Trigger::new(),
            is_redraw_due: StoredValue::new(false),
            unsaved_replies: StoredValue::default(),
            database: StoredValue::new_local(None),
            channel: StoredValue::new_local(
                BroadcastChannel::new(&format!("{}.{CHANNEL}", namespace())).ok(),
            ),
        }
    }

    pub async fn open(self) {
        let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
            self.receive(&event.data())
        });
        self.channel
            .get_value()
            .inspect(|it| it.set_onmessage(Some(on_message.into_js_value().unchecked_ref())));
        if let Either::Left((Ok(database), _)) =
            select(pin!(Database::open()), pin!(time::sleep(OPEN_TIMEOUT))).await
        {
            self.database.set_value(Some(Rc::new(database)));
        }
        self.read(None).await;
    }

    /// Takes in what is stored, for one batch or for all.
    pub async fn read(self, batch: Option<&str>) {
        let Ok(stored) = async { self.database()?.records(batch).await }.await else {
            return self.problem.set(Some(StorageProblem::NotSaving));
        };
        for (number, chunk) in stored.chunks(CHUNK).enumerate() {
            yield_between_chunks(number).await;
            self.absorb(chunk);
        }
    }

    /// Reads the ledger, and runs again when it changes.
    pub fn with<T>(self, read: impl FnOnce(&Ledger) -> T) -> T {
        self.changed.track();
        self.peek(read)
    }

    pub fn peek<T>(self, read: impl FnOnce(&Ledger) -> T) -> T {
        self.ledger.with_value(read)
    }

    /// In memory only, and at once.
    pub fn remember(self, records: impl Iterator<Item = Arc<Record>>) {
        self.change(|ledger| records.for_each(|record| ledger.merge(record)));
    }

    pub async fn save(self, entries: Vec<StoredRecord>) {
        if entries.is_empty() {
            return;
        }
        self.remember(entries.iter().map(|entry| entry.record.clone()));
        let mut rows = Vec::with_capacity(entries.len());
        for (number, chunk) in entries.chunks(CHUNK).enumerate() {
            yield_between_chunks(number).await;
            rows.extend(chunk.iter().map(|StoredRecord { record, reply }| Row {
                id: record.id.clone(),
                record: serde_json::to_string(record).unwrap_or_default().into(),
                reply: reply.clone(),
            }));
            self.broadcast(SAVED, rows[number * CHUNK..].iter().map(|row| row.record.clone()));
        }
        if async { self.database()?.write(&rows).await }.await.is_err() {
            self.handle_failed_write(entries).await;
        }
    }

    /// After a failed write. A row about to be sent must not stay on disk as queued, or a reload
    /// would send it again; deleting needs no room.
    async fn handle_failed_write(self, entries: Vec<StoredRecord>) {
        self.problem.set(Some(StorageProblem::NotSaving));
        let leaving = entries.iter().filter(|entry| entry.record.status() == Status::Sending);
        let ids: Vec<_> = leaving.map(|entry| entry.record.id.clone()).collect();
        let replies =
            entries.into_iter().filter_map(|entry| Some((entry.record.id.clone(), entry.reply?)));
        self.unsaved_replies.write_value().extend(replies);
        let _ = async { self.database()?.delete(&ids).await }.await;
    }

    /// Rows that a batch has still to send are kept.
    pub async fn delete(self, mut ids: Vec<RecordId>) {
        self.peek(|ledger| {
            ids.retain(|id| ledger.get(id).is_some_and(|it| !it.status().is_open()))
        });
        self.change(|ledger| ids.iter().for_each(|id| ledger.remove(id)));
        self.broadcast(DELETED, ids.iter().map(|id| JsValue::from_str(id)));
        if async { self.database()?.delete(&ids).await }.await.is_err() {
            self.problem.set(Some(StorageProblem::NotSaving));
        }
    }

    pub async fn with_replies(self, records: Vec<Arc<Record>>) -> Vec<StoredRecord> {
        let ids: Vec<_> = records.iter().map(|record| record.id.clone()).collect();
        let mut stored =
            async { self.database()?.replies(&ids).await }.await.unwrap_or_default().into_iter();
        let file = |record: Arc<Record>| {
            let unsaved = self.unsaved_replies.with_value(|it| it.get(&record.id).cloned());
            StoredRecord { reply: unsaved.or(stored.next().flatten()), record }
        };
        records.into_iter().map(file).collect()
    }

    fn database(self) -> Result<Rc<Database>, Unavailable> {
        self.database.get_value().ok_or(Unavailable)
    }

    fn absorb(self, stored: &[JsValue]) {
        let parse = |json: &JsValue| {
            let record = json.as_string().and_then(|json| Record::from_json(&json));
            if record.is_none() {
                self.problem.set(Some(StorageProblem::Unreadable));
            }
            record.map(Arc::new)
        };
        self.remember(stored.iter().filter_map(parse));
    }

    fn change(self, change: impl FnOnce(&mut Ledger)) {
        self.ledger.update_value(change);
        if !std::mem::replace(&mut *self.is_redraw_due.write_value(), true) {
            spawn_local(async move {
                time::sleep(REDRAW).await;
                self.is_redraw_due.set_value(false);
                self.changed.notify();
            });
        }
    }

    fn broadcast(self, what: &str, items: impl Iterator<Item = JsValue>) {
        let message: Array = std::iter::once(what.into()).chain(items).collect();
        self.channel.get_value().inspect(|channel| drop(channel.post_message(&message)));
    }

    fn receive(self, message: &JsValue) {
        match Array::from(message).to_vec().split_first() {
            Some((what, records)) if what == SAVED => self.absorb(records),
            Some((what, ids)) if what == DELETED => {
                self.change(|ledger| {
                    ids.iter().filter_map(JsValue::as_string).for_each(|id| ledger.remove(&id))
                });
            }
            _ => {}
        }
    }
}

async fn yield_between_chunks(chunk: usize) {
    if chunk > 0 {
        time::sleep(0).await;
    }
}
