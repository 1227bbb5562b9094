//! Keeps history in memory, in IndexedDB and in step with other tabs. Memory always works;
//! [`crate::domain::batch::unsaved`] says what may be sent while the disk does not.

use std::rc::Rc;
use std::sync::Arc;

use js_sys::Array;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{BroadcastChannel, MessageEvent};

use crate::domain::Millis;
use crate::domain::batch::unsaved::Unsaved;
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, RecordId, StoredRecord};
use crate::domain::history::store::History;
use crate::web::browser::database::{Database, Durability, StoredText, Unavailable};
use crate::web::browser::{background_timer, namespace, time};

/// The channel between tabs. A message is an array: `SAVED` and records, or `DELETED` and ids.
const CHANNEL: &str = "history.v1";
const SAVED: &str = "saved";
const DELETED: &str = "deleted";
/// The number of records read or written before yielding, so that the page stays responsive.
const CHUNK: usize = 1_500;
/// Pages are notified of updates to history at most this often.
const REDRAW: Millis = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum HistoryReadError {
    #[error(
        "This browser's history could not be read, so the panel cannot tell who has been invited \
         already. Someone could be invited twice."
    )]
    Unavailable,
    #[error(
        "Some stored history is from a newer release, or damaged. It is left untouched and not \
         shown, so someone in it could be invited twice."
    )]
    Damaged,
}

#[derive(Clone, Copy)]
pub struct HistoryState {
    pub read_error: RwSignal<Option<HistoryReadError>>,
    /// Whether storage is full or blocked, so that records are only in memory.
    pub is_not_saving: RwSignal<bool>,
    history: StoredValue<History>,
    changed: Trigger,
    is_redraw_due: StoredValue<bool>,
    unsaved: StoredValue<Unsaved>,
    database: StoredValue<Option<Rc<Database>>, LocalStorage>,
    channel: StoredValue<Option<BroadcastChannel>, LocalStorage>,
}

impl HistoryState {
    pub fn new() -> Self {
        Self {
            read_error: RwSignal::new(None),
            is_not_saving: RwSignal::new(false),
            history: StoredValue::default(),
            changed: Trigger::new(),
            is_redraw_due: StoredValue::new(false),
            unsaved: StoredValue::default(),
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
        if let Some(channel) = self.channel.get_value() {
            channel.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        }
        // No page is drawn yet, so there is none to redraw.
        self.load_all().await;
    }

    /// Tries again after history could not be read.
    pub async fn read_again(self) {
        self.load_all().await;
        self.redraw_soon();
    }

    /// Loads the stored records whose ids lie between two bounds into history.
    pub async fn read(self, ids: (String, String)) {
        if self.load(Some(ids)).await.is_err() {
            self.is_not_saving.set(true);
        }
        self.redraw_soon();
    }

    /// Reads history, and subscribes the calling view or effect to its changes.
    pub fn with<T>(self, read: impl FnOnce(&History) -> T) -> T {
        self.changed.track();
        self.peek(read)
    }

    pub fn peek<T>(self, read: impl FnOnce(&History) -> T) -> T {
        self.history.with_value(read)
    }

    /// Adds records to history in memory at once, without storing them.
    pub fn remember(self, records: &mut dyn Iterator<Item = Arc<Record>>) {
        self.change(|history| {
            for record in records {
                if history.get(&record.id).is_none() {
                    self.unsaved.write_value().note_absent(record.id.clone());
                }
                history.merge(record);
            }
        });
    }

    pub async fn save(self, entries: Vec<StoredRecord>) {
        self.save_before_sending(entries).await;
    }

    /// Saves the records, and returns whether those marked as sending are safe to send.
    pub async fn save_before_sending(self, entries: Vec<StoredRecord>) -> bool {
        if entries.is_empty() {
            return true;
        }
        self.remember(&mut entries.iter().map(|entry| entry.record.clone()));
        if self.write(&entries).await.is_ok() {
            self.write_backlog().await;
            return true;
        }
        self.is_not_saving.set(true);
        // Deleting needs no room, so it often works where writing does not.
        let stale = self.unsaved.write_value().note_failed(entries);
        stale.is_empty() || self.delete_stored(stale).await.is_ok()
    }

    /// Deletes records from history, except those that a batch has still to send.
    pub async fn delete(self, mut ids: Vec<RecordId>) {
        self.peek(|history| {
            ids.retain(|id| history.get(id).is_some_and(|record| !record.status().is_open()))
        });
        self.change(|history| ids.iter().for_each(|id| history.delete(id)));
        self.broadcast(DELETED, ids.iter().map(|id| JsValue::from_str(id)));
        if self.delete_stored(ids).await.is_err() {
            self.is_not_saving.set(true);
        }
    }

    pub async fn with_replies(self, records: Vec<Arc<Record>>) -> Vec<StoredRecord> {
        let ids: Vec<_> = records.iter().map(|record| record.id.clone()).collect();
        let mut stored =
            async { self.database()?.replies(&ids).await }.await.unwrap_or_default().into_iter();
        let with_reply = |record: Arc<Record>| {
            let unsaved = self.unsaved.read_value().reply(&record.id);
            StoredRecord { reply: unsaved.or(stored.next().flatten()), record }
        };
        records.into_iter().map(with_reply).collect()
    }

    fn database(self) -> Result<Rc<Database>, Unavailable> {
        self.database.get_value().ok_or(Unavailable)
    }

    async fn load_all(self) {
        self.database.set_value(Database::open().await.ok().map(Rc::new));
        let error = match self.load(None).await {
            Ok(()) => {
                self.read_error.get_untracked().filter(|error| *error == HistoryReadError::Damaged)
            }
            Err(Unavailable) => Some(HistoryReadError::Unavailable),
        };
        self.read_error.set(error);
    }

    async fn load(self, ids: Option<(String, String)>) -> Result<(), Unavailable> {
        let stored = self.database()?.records(ids).await?;
        for (number, chunk) in stored.chunks(CHUNK).enumerate() {
            yield_between_chunks(number).await;
            self.absorb(chunk);
        }
        Ok(())
    }

    async fn write(self, entries: &[StoredRecord]) -> Result<(), Unavailable> {
        let mut rows = Vec::with_capacity(entries.len());
        for (number, chunk) in entries.chunks(CHUNK).enumerate() {
            yield_between_chunks(number).await;
            rows.extend(chunk.iter().map(|StoredRecord { record, reply }| StoredText {
                id: record.id.clone(),
                record: serde_json::to_string(record).unwrap_or_default().into(),
                reply: reply.clone(),
            }));
            self.broadcast(SAVED, rows[number * CHUNK..].iter().map(|row| row.record.clone()));
        }
        let is_about_to_send = entries.iter().any(|entry| entry.record.status() == Status::Sending);
        let durability = if is_about_to_send { Durability::Strict } else { Durability::Relaxed };
        self.database()?.write(&rows, durability).await?;
        self.unsaved.write_value().note_written(entries);
        Ok(())
    }

    /// Catches up on the results that could not be written while storage was failing.
    async fn write_backlog(self) {
        let backlog = self.peek(|history| self.unsaved.read_value().backlog(history));
        if backlog.is_empty() || self.write(&backlog).await.is_err() {
            return;
        }
        if self.unsaved.read_value().is_all_written() {
            self.is_not_saving.set(false);
        }
    }

    async fn delete_stored(self, ids: Vec<RecordId>) -> Result<(), Unavailable> {
        self.database()?.delete(&ids).await?;
        ids.into_iter().for_each(|id| self.unsaved.write_value().note_absent(id));
        Ok(())
    }

    fn absorb(self, stored: &[JsValue]) {
        let (mut history, mut unsaved) = (self.history.write_value(), self.unsaved.write_value());
        for json in stored {
            match json.as_string().and_then(|json| Record::from_json(&json)) {
                Some(record) => {
                    unsaved.note_present(&record.id);
                    history.merge(Arc::new(record));
                }
                None => self.read_error.set(Some(HistoryReadError::Damaged)),
            }
        }
        time::AFTER_HISTORY.set(history.next_time(0));
    }

    fn change(self, change: impl FnOnce(&mut History)) {
        self.history.update_value(change);
        time::AFTER_HISTORY.set(self.peek(|history| history.next_time(0)));
        self.redraw_soon();
    }

    fn redraw_soon(self) {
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
            Some((what, records)) if what == SAVED => {
                self.absorb(records);
                self.redraw_soon();
            }
            Some((what, ids)) if what == DELETED => {
                self.change(|history| {
                    ids.iter().filter_map(JsValue::as_string).for_each(|id| history.delete(&id))
                });
            }
            _ => {}
        }
    }
}

async fn yield_between_chunks(chunk: usize) {
    if chunk > 0 {
        background_timer::sleep(0).await;
    }
}
