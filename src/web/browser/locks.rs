//! Keeps two tabs from running one batch: by Web Locks or, where there are none, by a database.
//! A tab that dies lets go of its locks.

use futures::channel::oneshot;
use futures::future::{Either, select};
use js_sys::{Array, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use web_sys::AbortSignal;

use super::database_lock::{self, DatabaseLock};
use super::{member, options};
use crate::domain::batch::locking::LockError;

/// How long to wait for a lock: long enough for a page that is being reloaded to release it.
const PATIENCE: u32 = 1_000;
/// Storing 10,000 changes can take several times as long.
const ATTEMPTS: usize = 10;

#[wasm_bindgen(js_namespace = ["navigator", "locks"])]
extern "C" {
    #[wasm_bindgen(catch)]
    fn request(name: &str, options: &JsValue, holder: &JsValue) -> Result<Promise, JsValue>;

    #[wasm_bindgen(catch)]
    fn query() -> Result<Promise, JsValue>;
}

/// The lock on a batch, which is held until this value is dropped.
pub enum Lock {
    Web { _release: oneshot::Sender<()> },
    Database { _held: DatabaseLock },
}

/// Browsers offer Web Locks only over https and on loopback.
pub fn has_web_locks() -> bool {
    member(&member(&js_sys::global(), "navigator"), "locks").is_object()
}

pub async fn acquire(batch: &str) -> Result<Lock, LockError> {
    if has_web_locks() {
        return acquire_web_lock(batch).await;
    }
    let acquired =
        database_lock::acquire(&name(batch)).await.map_err(|_| LockError::Unsupported)?;
    acquired.map(|_held| Lock::Database { _held }).ok_or(LockError::Taken)
}

/// The lock under which a tab puts changes into the queue. `None` if it cannot be had. Its name is shared
/// with tabs of earlier releases.
pub async fn acquire_gate() -> Option<Lock> {
    for _ in 0..ATTEMPTS {
        match acquire("new").await {
            Err(LockError::Taken) => {}
            other => return other.ok(),
        }
    }
    None
}

async fn acquire_web_lock(batch: &str) -> Result<Lock, LockError> {
    let (grant, granted) = oneshot::channel();
    let holder = Closure::once_into_js(move |_: JsValue| {
        let (_release, released) = oneshot::channel();
        let _ = grant.send(Lock::Web { _release });
        future_to_promise(async {
            let _ = released.await;
            Ok(JsValue::NULL)
        })
    });
    let options = options(&[("signal", AbortSignal::timeout_with_u32(PATIENCE).into())]);
    let requested = request(&name(batch), &options, &holder).map_err(|_| LockError::Unsupported)?;
    match select(granted, JsFuture::from(requested)).await {
        Either::Left((Ok(lock), _)) => Ok(lock),
        Either::Right((Err(error), _)) if member(&error, "name") == "SecurityError" => {
            Err(LockError::Unsupported)
        }
        _ => Err(LockError::Taken),
    }
}

/// Whether any tab, this one included, holds the batch's lock.
pub async fn is_held(batch: &str) -> bool {
    if !has_web_locks() {
        return database_lock::is_held(&name(batch));
    }
    let Ok(asking) = query() else { return false };
    let Ok(snapshot) = JsFuture::from(asking).await else { return false };
    Array::from(&member(&snapshot, "held")).iter().any(|lock| member(&lock, "name") == name(batch))
}

fn name(batch: &str) -> String {
    format!("{}.batch.{batch}", super::namespace())
}
