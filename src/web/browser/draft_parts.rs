//! The parts of drafts that are too large for `sessionStorage`, in a database of their own. See
//! `docs/formats.md`.

use idb::{
    DatabaseEvent, Factory, KeyRange, ObjectStore, ObjectStoreParams, Query, TransactionMode,
};
use wasm_bindgen::JsValue;

use super::storage::Key;
use super::{namespace, random_id, time};
use crate::domain::Millis;

const STORE: &str = "parts";
/// How long a part is kept. A closed tab cannot delete its parts, so a later tab does.
const LIFETIME: Millis = 7 * 24 * 3_600_000;

thread_local! {
    static TAB: String = random_id();
}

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

/// Notes that this tab needs these parts, and no others. A duplicated tab shares them with its original.
pub fn claim(keys: &[String]) {
    let (tab, before) = (TAB.with(String::clone), claims());
    let mut claims = before.clone();
    claims.retain(|(key, owner)| *owner != tab && *key > oldest_key());
    claims.extend(keys.iter().map(|key| (key.clone(), tab.clone())));
    if claims.is_empty() {
        Key::DraftParts.remove();
    } else if claims != before {
        Key::DraftParts.write(&claims);
    }
}

pub async fn delete_unless_claimed(key: &str) {
    if claims().iter().all(|(claimed, _)| claimed != key) {
        let _ = delete_matching(Query::Key(key.into())).await;
    }
}

/// Each part in use, with a tab that uses it.
fn claims() -> Vec<(String, String)> {
    Key::DraftParts.read().unwrap_or_default()
}

fn oldest_key() -> String {
    format!("{:012x}", time::now().saturating_sub(LIFETIME))
}

pub async fn delete_expired() {
    if let Ok(expired) = KeyRange::upper_bound(&oldest_key().into(), None) {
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
