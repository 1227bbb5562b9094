//! Keeps in history what a look-up shows of who has joined.

use std::sync::Arc;

use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::read::reader::read_afresh;
use crate::domain::access::joining::{CheckReport, joining_lookups, with_prior_access};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::record::{Record, StoredRecord};
use crate::web::browser::time;
use crate::web::state::App;

pub fn save_checks(app: App, records: &[Arc<Record>], known: &Snapshot) -> CheckReport {
    let report = app.history.peek(|ledger| CheckReport::new(records, known, ledger, time::now()));
    let changed: Vec<_> = report.changed.iter().cloned().map(StoredRecord::from).collect();
    // Callers go on to read history, so it must have the checks before they are written.
    app.history.remember(&mut report.changed.iter().cloned());
    spawn_local(app.history.save(changed));
    report
}

/// A single invitation does not wait for a slow look-up. This makes up for that.
pub async fn note_prior_access(app: App, record: Arc<Record>) {
    let Some(client) = app.session.client() else { return };
    let records = [record];
    let known = read_afresh(client, &|known| joining_lookups(&records, known)).await;
    let is_current = app.history.peek(|ledger| ledger.get(&records[0].id) == Some(&records[0]));
    if let Some(noted) = with_prior_access(&records[0], &known).filter(|_| is_current) {
        app.history.save(vec![Arc::new(noted).into()]).await;
    }
}
