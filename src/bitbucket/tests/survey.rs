use std::sync::Arc;

use serde_json::{Value, json};

use super::script::{Script, grant, member, page};
use crate::bitbucket::read::survey::Surveyor;
use crate::domain::access::joining::CheckReport;
use crate::domain::access::survey::{Purpose, Survey, SurveyPlan};
use crate::domain::history::check::{CannotTellReason, Finding};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::samples::{invitations, ledger, queue};
use crate::domain::values::permission::Permission;

fn sent(people: usize, repositories: &[&str]) -> Vec<Arc<Record>> {
    let mut records = queue(invitations(people, repositories));
    records.iter_mut().for_each(|record| Arc::make_mut(record).outcome = Status::Sent.into());
    records
}

/// It is stopped before target number `stop_at`.
fn survey(
    script: &Arc<Script>,
    purpose: Purpose,
    records: &[Arc<Record>],
    stop_at: usize,
) -> Survey {
    let plan = SurveyPlan::new(purpose, records, &ledger(records.to_vec()));
    let on_progress = &|done| done < stop_at;
    script
        .run(Surveyor { client: &script.client(), parse_time: |_| None, on_progress }.survey(&plan))
}

fn check(script: &Arc<Script>, records: &[Arc<Record>]) -> CheckReport {
    let survey = survey(script, Purpose::Joining, records, usize::MAX);
    CheckReport::new(records, &survey, &ledger(records.to_vec()), 99)
}

fn findings(report: &CheckReport) -> Vec<Finding> {
    report.changed.iter().map(|record| record.check.unwrap().finding).collect()
}

#[test]
fn a_repository_costs_one_hourly_request_and_a_bare_uuid_is_matched() {
    let (script, user) =
        (Script::new(), json!({"email": "P0@example.com", "account_id": "p0", "uuid": "{p0}"}));
    script.expect("/2.0/workspaces/acme/members", 200, page([json!({"user": user})]));
    let highest = json!({"permission": "admin", "user": {"uuid": "{p0}"}});
    script.expect("/2.0/workspaces/acme/permissions/repositories/api", 200, page([highest]));
    script.expect("/acme/api/permissions-config/users", 200, page([grant("p0", "write")]));
    let report = check(&script, &sent(2, &["acme/api"]));
    assert_eq!(
        findings(&report),
        [Finding::Joined { access: Some(Permission::Admin) }, Finding::NotYet]
    );
    assert_eq!((script.state().hourly_count, report.is_complete()), (1, true));
}

#[test]
fn it_stops_at_a_429_and_the_next_check_begins_with_the_rest() {
    let (script, mut records) = (Script::new(), sent(1, &["acme/a", "acme/b", "acme/c"]));
    script.expect("/members", 200, page([]));
    script.expect("/acme/a/", 200, page([]));
    script.expect("/acme/b/", 429, Value::Null);
    let report = check(&script, &records);
    assert_eq!((findings(&report), report.unreached), (vec![Finding::NotYet], 2));
    assert!(report.problems[0].contains("limit on requests"));

    records[0] = report.changed[0].clone();
    script.expect("/members", 200, page([]));
    for repository in ["/acme/b/", "/acme/c/", "/acme/a/"] {
        script.expect(repository, 200, page([]));
    }
    assert!(check(&script, &records).is_complete());
}

#[test]
fn it_stops_at_our_own_hourly_count_and_when_told_to() {
    let (script, records) = (Script::new(), sent(1, &["acme/a", "acme/b"]));
    script.expect("/members", 200, page([]));
    script.expect("/acme/a/", 200, page([]));
    assert_eq!(survey(&script, Purpose::Joining, &records, 1).reached.len(), 1);

    script.state().hourly_free_at = Some(5_000);
    script.expect("/members", 200, page([]));
    assert_eq!(check(&script, &records).unreached, 2);
}

#[test]
fn without_addresses_nobody_is_said_not_to_have_joined() {
    let script = Script::new();
    for (status, body, reason) in [
        (403, Value::Null, CannotTellReason::NotWorkspaceAdmin),
        (200, page([json!({"user": {"account_id": "p0"}})]), CannotTellReason::NotWorkspaceAdmin),
        (500, Value::Null, CannotTellReason::LookupFailed),
    ] {
        script.expect("/members", status, body);
        assert_eq!(
            findings(&check(&script, &sent(1, &["acme/api"]))),
            [Finding::CannotTell(reason)]
        );
    }
}

#[test]
fn after_a_removal_grants_are_read_only_where_someone_still_has_access() {
    let script = Script::new();
    script.expect("/members", 200, page([member("p0")]));
    script.expect("/permissions/repositories/a", 200, page([grant("maria", "read")]));
    script.expect("/permissions/repositories/b", 200, page([grant("p0", "read")]));
    script.expect("/acme/b/permissions-config", 200, page([]));
    let survey =
        survey(&script, Purpose::AfterRemoval, &sent(1, &["acme/a", "acme/b"]), usize::MAX);
    assert_eq!((survey.reached.len(), survey.grants.len()), (2, 1));
}
