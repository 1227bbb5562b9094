//! Keeps in history what a look-up shows of who has joined.

use std::sync::Arc;

use wasm_bindgen_futures::spawn_local;

use super::context::App;
use crate::domain::access::joining::CheckReport;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::record::{Record, StoredRecord};
use crate::web::browser::time;

pub fn save_checks(app: App, records: &[Arc<Record>], known: &Snapshot) -> CheckReport {
    let report = app.history.peek(|history| CheckReport::new(records, known, history, time::now()));
    let changed: Vec<_> = report.changed.iter().cloned().map(StoredRecord::from).collect();
    // Callers go on to read history, so it must have the checks before they are written.
    app.history.remember(&mut report.changed.iter().cloned());
    spawn_local(app.history.save(changed));
    report
}
