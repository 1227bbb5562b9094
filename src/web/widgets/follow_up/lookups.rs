//! Looks up what is needed to judge some records, and keeps what that shows of who has joined.

use std::sync::Arc;

use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::read::reader::read_afresh;
use crate::domain::access::joining::{CheckReport, joining_lookups};
use crate::domain::access::lookup::Lookup;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::ledger::Ledger;
use crate::domain::history::record::{Record, StoredRecord};
use crate::web::browser::time;
use crate::web::state::App;

/// Reads afresh over the current connection. Without one, everything is unknown.
pub async fn look_up(app: App, needs: &dyn Fn(&Ledger, &Snapshot) -> Vec<Lookup>) -> Snapshot {
    let Some(client) = app.session.client() else { return Snapshot::default() };
    read_afresh(client, &|known| app.history.peek(|ledger| needs(ledger, known))).await
}

pub fn save_checks(app: App, records: &[Arc<Record>], snapshot: &Snapshot) -> CheckReport {
    let report =
        app.history.peek(|ledger| CheckReport::new(records, snapshot, ledger, time::now()));
    spawn_local(app.history.save(report.changed.iter().cloned().map(StoredRecord::from).collect()));
    report
}

/// Quietly, right after a row has become Unknown: if the person has no access yet, a later check can
/// tell that the invitation did arrive.
pub async fn gather_evidence(app: App, record: Arc<Record>) {
    let records = [record];
    let snapshot = look_up(app, &|ledger, known| joining_lookups(&records, ledger, known)).await;
    save_checks(app, &records, &snapshot);
}
