//! A lock for pages that have no Web Locks, such as those on plain http.
//!
//! The holder keeps an empty database open. A browser deletes a database only once nobody has it
//! open, so whoever deletes and recreates it is the only holder. A tab that dies releases the lock.

use std::cell::{Cell, RefCell};
use std::pin::pin;
use std::rc::Rc;

use futures::channel::oneshot;
use futures::future::{Either, select};
use idb::Factory;
use wasm_bindgen_futures::spawn_local;

use super::time;
use crate::domain::Millis;

/// Deleting an empty database takes less than this, unless another tab has it open.
const PATIENCE: Millis = 2_000;

thread_local! {
    /// The locks that [`is_held`] is probing, each with the time its deletion began. A waiting
    /// deletion cannot be withdrawn, so each lock gets only one.
    static WATCHED: RefCell<Vec<(String, Millis)>> = RefCell::default();
}

/// The lock is held until this value is dropped.
pub struct DatabaseLock(idb::Database);

impl Drop for DatabaseLock {
    fn drop(&mut self) {
        self.0.close();
        let _ = Factory::new().and_then(|factory| factory.delete(&self.0.name()));
    }
}

/// Takes the lock, or returns `None` if another tab holds it.
pub async fn acquire(name: &str) -> Result<Option<DatabaseLock>, idb::Error> {
    let factory = Factory::new()?;
    factory.delete(name)?;
    let mut opening = factory.open(name, None)?;
    let was_created = Rc::new(Cell::new(false));
    let created = was_created.clone();
    opening.on_upgrade_needed(move |_| created.set(true));

    let (grant, granted) = oneshot::channel();
    // This task outlives the wait below, so that a lock which comes too late is released.
    spawn_local(async move {
        let opened = opening.await.map(DatabaseLock);
        let _ = grant.send(opened.map(|lock| was_created.get().then_some(lock)));
    });
    match select(granted, pin!(time::sleep(PATIENCE))).await {
        Either::Left((Ok(lock), _)) => lock,
        _ => Ok(None),
    }
}

/// Poll this about once a second: a lock shows as held only after a deletion has waited a while.
pub fn is_held(name: &str) -> bool {
    let find = |watched: &Vec<(String, Millis)>| {
        watched.iter().find(|(other, _)| other == name).map(|(_, since)| *since)
    };
    if let Some(since) = WATCHED.with_borrow(find) {
        return time::now().abs_diff(since) > PATIENCE / 4;
    }
    let Ok(deleting) = Factory::new().and_then(|factory| factory.delete(name)) else {
        return false;
    };
    let name = name.to_owned();
    WATCHED.with_borrow_mut(|watched| watched.push((name.clone(), time::now())));
    spawn_local(async move {
        let _ = deleting.await;
        WATCHED.with_borrow_mut(|watched| watched.retain(|(other, _)| *other != name));
    });
    false
}
