//! The parts of drafts that are too large for `sessionStorage`, in a database of their own. See
//! `docs/formats.md`.

use idb::{
    DatabaseEvent, Factory, KeyRange, ObjectStore, ObjectStoreParams, Query, TransactionMode,
};
use wasm_bindgen::JsValue;

use super::{namespace, random_id, time};
use crate::domain::Millis;

const STORE: &str = "parts";
/// How long a part is kept. A closed tab cannot delete its parts, so a later tab does.
const LIFETIME: Millis = 7 * 24 * 3_600_000;

/// Makes a key that begins with the time, so that expired parts can be deleted as one range.
pub fn new_key() -> String {
    format!("{:012x}{}", time::now(), random_id())
}

/// Returns whether the part was stored.
pub async fn put(key: &str, part: &JsValue) -> bool {
    let write = async {
        let store = open().await?;
        store.put(part, Some(&key.into()))?;
        store.transaction().commit()?.await
    };
    write.await.is_ok_and(|result| result.is_committed())
}

pub async fn get(key: &str) -> Option<JsValue> {
    open().await.ok()?.get(JsValue::from_str(key)).ok()?.await.ok()?
}

pub async fn delete(key: &str) {
    let _ = delete_matching(Query::Key(key.into())).await;
}

pub async fn delete_expired() {
    let oldest = format!("{:012x}", time::now().saturating_sub(LIFETIME));
    if let Ok(expired) = KeyRange::upper_bound(&oldest.into(), None) {
        let _ = delete_matching(Query::KeyRange(expired)).await;
    }
}

async fn delete_matching(query: Query) -> Result<(), idb::Error> {
    open().await?.delete(query)?.await
}

/// Opens the store for one transaction, after which the connection closes.
async fn open() -> Result<ObjectStore, idb::Error> {
    let mut opening = Factory::new()?.open(&format!("{}.drafts", namespace()), Some(1))?;
    opening.on_upgrade_needed(|event| {
        if let Ok(database) = event.database() {
            let _ = database.create_object_store(STORE, ObjectStoreParams::new());
        }
    });
    let database = opening.await?;
    let transaction = database.transaction(&[STORE], TransactionMode::ReadWrite);
    database.close();
    transaction?.object_store(STORE)
}
