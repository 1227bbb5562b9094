//! IndexedDB: two stores of text, both keyed by record id. See `docs/formats.md`.

use idb::{
    DatabaseEvent, Factory, KeyRange, ObjectStoreParams, Query, Transaction, TransactionMode,
};
use wasm_bindgen::JsValue;

use crate::domain::ledger::id_range;
use crate::domain::record::RecordId;

const VERSION: u32 = 1;
const RECORDS: &str = "records";
const REPLIES: &str = "replies";
/// Writes made before the page gets a turn.
const CHUNK: usize = 400;

/// The browser's reasons are of no use to the admin: storage is full or blocked.
#[derive(Debug)]
pub struct Unavailable;

impl From<idb::Error> for Unavailable {
    fn from(_: idb::Error) -> Self {
        Self
    }
}

pub struct Database(idb::Database);

pub struct Row {
    pub id: RecordId,
    pub record: JsValue,
    pub reply: Option<String>,
}

impl Database {
    pub async fn open() -> Result<Self, Unavailable> {
        let mut opening = Factory::new()?.open(super::namespace(), Some(VERSION))?;
        opening.on_upgrade_needed(|event| {
            for store in [RECORDS, REPLIES] {
                let _ = event
                    .database()
                    .and_then(|it| it.create_object_store(store, ObjectStoreParams::new()));
            }
        });
        let mut database = opening.await?;
        // Makes way for a newer release in another tab.
        database.on_version_change(|event| drop(event.database().map(|it| it.close())));
        Ok(Self(database))
    }

    /// Those of one batch, or all.
    pub async fn records(&self, batch: Option<&str>) -> Result<Vec<JsValue>, Unavailable> {
        let range = batch
            .map(id_range)
            .map(|(first, last)| KeyRange::bound(&first.into(), &last.into(), None, None));
        let transaction = self.0.transaction(&[RECORDS], TransactionMode::ReadOnly)?;
        Ok(transaction
            .object_store(RECORDS)?
            .get_all(range.transpose()?.map(Query::KeyRange), None)?
            .await?)
    }

    pub async fn replies(&self, ids: &[RecordId]) -> Result<Vec<Option<String>>, Unavailable> {
        let store =
            self.0.transaction(&[REPLIES], TransactionMode::ReadOnly)?.object_store(REPLIES)?;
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

    /// All or nothing.
    pub async fn write(&self, rows: &[Row]) -> Result<(), Unavailable> {
        let transaction = self.0.transaction(&[RECORDS, REPLIES], TransactionMode::ReadWrite)?;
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
        commit(transaction).await
    }

    pub async fn delete(&self, ids: &[RecordId]) -> Result<(), Unavailable> {
        let transaction = self.0.transaction(&[RECORDS, REPLIES], TransactionMode::ReadWrite)?;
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
}

async fn commit(transaction: Transaction) -> Result<(), Unavailable> {
    transaction.commit()?.await?.is_committed().then_some(()).ok_or(Unavailable)
}
