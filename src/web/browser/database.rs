//! IndexedDB: two stores of text, both keyed by record id. See `docs/formats.md`.

use std::cell::RefCell;
use std::pin::pin;

use futures::future::{Either, select};
use idb::{DatabaseEvent, Factory, KeyRange, ObjectStoreParams, Query, Transaction};
use js_sys::{Array, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::{namespace, options, time};
use crate::domain::Millis;
use crate::domain::history::record::RecordId;

/// Raising the version would cut off any tab of the first release, which would then send unsaved.
const VERSION: u32 = 1;
const RECORDS: &str = "records";
const REPLIES: &str = "replies";
/// The number of requests made before yielding, so that the page stays responsive.
const CHUNK: usize = 400;
const OPEN_TIMEOUT: Millis = 10_000;

#[wasm_bindgen]
extern "C" {
    /// An `IDBDatabase`. The `idb` crate cannot ask for a transaction's durability.
    type Connection;

    #[wasm_bindgen(method, catch)]
    fn transaction(
        this: &Connection,
        stores: &Array,
        mode: &str,
        options: &JsValue,
    ) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_namespace = ["navigator", "storage"], catch)]
    fn persist() -> Result<Promise, JsValue>;
}

/// Storage is full or blocked. The browser's own reason is dropped, as it would not help the admin.
#[derive(Debug)]
pub struct Unavailable;

impl From<idb::Error> for Unavailable {
    fn from(_: idb::Error) -> Self {
        Self
    }
}

pub struct Database(RefCell<Connection>);

#[derive(Clone, Copy)]
pub enum Durability {
    /// The write survives a crash of the browser.
    Relaxed,
    /// The write survives a power cut too, and takes longer.
    Strict,
}

pub struct StoredText {
    pub id: RecordId,
    pub record: JsValue,
    pub reply: Option<String>,
}

impl Database {
    pub async fn open() -> Result<Self, Unavailable> {
        Ok(Self(RefCell::new(connect().await?)))
    }

    /// Reads the records whose ids lie between two bounds or, without those, all.
    pub async fn records(
        &self,
        ids: Option<(String, String)>,
    ) -> Result<Vec<JsValue>, Unavailable> {
        let range =
            ids.map(|(first, last)| KeyRange::bound(&first.into(), &last.into(), None, None));
        let transaction = self.begin(None).await?;
        Ok(transaction
            .object_store(RECORDS)?
            .get_all(range.transpose()?.map(Query::KeyRange), None)?
            .await?)
    }

    pub async fn replies(&self, ids: &[RecordId]) -> Result<Vec<Option<String>>, Unavailable> {
        let store = self.begin(None).await?.object_store(REPLIES)?;
        let mut replies = Vec::new();
        for chunk in ids.chunks(CHUNK) {
            let requests =
                chunk.iter().map(|id| Ok(store.get(JsValue::from_str(id))?.into_future()));
            for request in requests.collect::<Result<Vec<_>, Unavailable>>()? {
                replies.push(request.await?.and_then(|reply| reply.as_string()));
            }
        }
        Ok(replies)
    }

    /// Writes in one transaction, so that either every record is stored or none is.
    pub async fn write(
        &self,
        rows: &[StoredText],
        durability: Durability,
    ) -> Result<(), Unavailable> {
        let transaction = self.begin(Some(durability)).await?;
        if put_all(&transaction, rows).await.is_err() {
            transaction.abort()?;
            return Err(Unavailable);
        }
        commit(transaction).await
    }

    pub async fn delete(&self, ids: &[RecordId]) -> Result<(), Unavailable> {
        let transaction = self.begin(Some(Durability::Strict)).await?;
        for store in [transaction.object_store(RECORDS)?, transaction.object_store(REPLIES)?] {
            for (number, id) in (1..).zip(ids) {
                let request = store.delete(JsValue::from_str(id))?;
                if number % CHUNK == 0 {
                    request.await?;
                }
            }
        }
        commit(transaction).await
    }

    /// Begins a write transaction, or a read if `write` is `None`. A closed database is opened
    /// again, which fails once a newer release has upgraded it.
    async fn begin(&self, write: Option<Durability>) -> Result<Transaction, Unavailable> {
        let (mode, durability) = match write {
            None => ("readonly", "default"),
            Some(Durability::Relaxed) => ("readwrite", "relaxed"),
            Some(Durability::Strict) => ("readwrite", "strict"),
        };
        let stores = Array::of2(&RECORDS.into(), &REPLIES.into());
        let options = options(&[("durability", durability.into())]);
        let begin = || self.0.borrow().transaction(&stores, mode, &options);
        let mut begun = begin();
        if begun.is_err() {
            self.0.replace(connect().await?);
            begun = begin();
        }
        Ok(begun.map_err(|_| Unavailable)?.try_into()?)
    }
}

/// Asks the browser not to evict history when the disk fills up. It may say no, or ask the admin.
pub fn ask_to_persist() {
    if let Ok(asking) = persist() {
        spawn_local(async { drop(JsFuture::from(asking).await) });
    }
}

async fn connect() -> Result<Connection, Unavailable> {
    let mut opening = Factory::new()?.open(namespace(), Some(VERSION))?;
    opening.on_upgrade_needed(|event| {
        let Ok(database) = event.database() else { return };
        for store in [RECORDS, REPLIES] {
            let _ = database.create_object_store(store, ObjectStoreParams::new());
        }
    });
    let Either::Left((opened, _)) =
        select(opening.into_future(), pin!(time::sleep(OPEN_TIMEOUT))).await
    else {
        return Err(Unavailable);
    };
    let mut database = opened?;
    // Closing the database lets a newer release in another tab upgrade it.
    database.on_version_change(|event| drop(event.database().map(|database| database.close())));
    database.forget_callbacks();
    Ok(JsValue::from(database).unchecked_into())
}

async fn put_all(transaction: &Transaction, rows: &[StoredText]) -> Result<(), Unavailable> {
    let (records, replies) =
        (transaction.object_store(RECORDS)?, transaction.object_store(REPLIES)?);
    for (number, row) in (1..).zip(rows) {
        let key = JsValue::from_str(&row.id);
        if let Some(reply) = &row.reply {
            replies.put(&reply.into(), Some(&key))?;
        }
        let request = records.put(&row.record, Some(&key))?;
        if number % CHUNK == 0 {
            request.await?;
        }
    }
    Ok(())
}

async fn commit(transaction: Transaction) -> Result<(), Unavailable> {
    transaction.commit()?.await?.is_committed().then_some(()).ok_or(Unavailable)
}
