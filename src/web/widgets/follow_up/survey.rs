//! Runs a survey over the current connection, and keeps what it shows of who has joined.

use std::sync::Arc;

use wasm_bindgen_futures::spawn_local;

use crate::bitbucket::read::survey::Surveyor;
use crate::domain::access::joining::CheckReport;
use crate::domain::access::survey::{Purpose, Survey, SurveyPlan};
use crate::domain::history::record::{Record, StoredRecord};
use crate::web::browser::time;
use crate::web::state::App;

/// `on_progress` hears how many targets are done and how many there are, and says whether to go on.
pub async fn survey(
    app: App,
    purpose: Purpose,
    records: &[Arc<Record>],
    on_progress: &dyn Fn(usize, usize) -> bool,
) -> Survey {
    let Some(client) = app.session.client() else { return Survey::default() };
    let plan = app.history.peek(|ledger| SurveyPlan::new(purpose, records, ledger));
    let surveyor = Surveyor {
        client: &client,
        parse_time: |written| time::parse(written, true),
        on_progress: &|done| on_progress(done, plan.targets.len()),
    };
    surveyor.survey(&plan).await
}

pub fn save_checks(app: App, records: &[Arc<Record>], survey: &Survey) -> CheckReport {
    let report = app.history.peek(|ledger| CheckReport::new(records, survey, ledger, time::now()));
    spawn_local(app.history.save(report.changed.iter().cloned().map(StoredRecord::from).collect()));
    report
}

/// Quietly, right after a row has become Unknown: if the person has no access yet, a later check can
/// tell that the invitation did arrive.
pub async fn gather_evidence(app: App, record: Arc<Record>) {
    let records = [record];
    save_checks(app, &records, &survey(app, Purpose::Joining, &records, &|_, _| true).await);
}
