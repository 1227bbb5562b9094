use serde_json::json;

use super::script::{Script, header, member, page};
use super::steps::{grant_write, invite, settled};
use crate::bitbucket::wire::reply::{REQUEST_ID, Reply};
use crate::bitbucket::write::steps::StepExecutor;
use crate::domain::batch::CallResult;
use crate::domain::history::outcome::{ErrorCause, Status};

const UNPROVEN: (Status, Option<ErrorCause>) = (Status::Unknown, Some(ErrorCause::NotFromProxy));

fn with_headers(status: u16, headers: &[(&str, &str)]) -> Option<Reply> {
    let value = |name: &str| Some(headers.iter().find(|(given, _)| *given == name)?.1.to_owned());
    Some(Reply::new(status, value, "{}".into(), 0))
}

#[test]
fn no_status_counts_without_this_requests_id_and_the_proxy_is_checked_again() {
    let script = Script::new();
    let executor = StepExecutor::new(script.client(), None);
    for (checks, status) in (1..).zip([200, 401, 404, 409, 429]) {
        script.expect_reply("POST", with_headers(status, &[(REQUEST_ID, "of another request")]));
        assert_eq!(settled(invite(&script, &executor)), UNPROVEN, "{status}");
        assert_eq!(script.state().health_checks, checks);
    }
    let mut ids: Vec<_> =
        script.state().sent.iter().map(|(_, all)| header(all, REQUEST_ID)).collect();
    ids.dedup();
    assert_eq!(ids.len(), 5);
}

#[test]
fn the_first_release_of_the_proxy_gets_no_id_and_is_known_by_its_headers() {
    let script = Script::new();
    script.state().health = Some(json!({"service": "invites-proxy"}));
    let executor = StepExecutor::new(script.client(), None);
    let own = [("cache-control", "no-store"), ("content-type", "application/json")];
    for (headers, expected) in [
        (&own[..], (Status::Sent, None)),
        (&own[1..], UNPROVEN),
        (&[own[0], ("content-type", "text/html")][..], UNPROVEN),
    ] {
        script.expect_reply("POST", with_headers(200, headers));
        assert_eq!(settled(invite(&script, &executor)), expected);
    }
    assert!(script.state().sent.iter().all(|(_, headers)| header(headers, REQUEST_ID).is_none()));

    // A gateway that has the same headers takes over between the check and the write.
    script.expect_reply("POST", with_headers(200, &own));
    invite(&script, &executor);
    script.state().health = Some(json!({"error": "sign in first"}));
    script.expect_reply("POST", with_headers(200, &own));
    assert_eq!(settled(invite(&script, &executor)), UNPROVEN);
}

#[test]
fn a_503_passes_on_its_retry_after_but_not_the_time_of_a_reset() {
    let script = Script::new();
    let executor = StepExecutor::new(script.client(), None);
    script.expect_reply("POST", with_headers(503, &[("retry-after", "120")]));
    assert!(matches!(invite(&script, &executor), CallResult::Unavailable { wait: 120_000, .. }));
    script.expect_reply("POST", with_headers(503, &[("x-ratelimit-reset", "3600")]));
    assert_eq!(
        settled(invite(&script, &executor)),
        (Status::Unknown, Some(ErrorCause::ServerError))
    );
}

#[test]
fn reads_and_writes_of_repositories_count_hourly_and_invitations_do_not() {
    let script = Script::new();
    let executor = StepExecutor::new(script.client(), None);
    script.expect("/members", 200, page([member("p0")]));
    script.expect("GET /2.0/repositories", 200, page([]));
    script.expect("PUT", 200, json!({}));
    grant_write(&script, &executor);
    assert_eq!(script.state().hourly_count, 2);

    script.state().hourly_free_at = Some(90_000);
    script.expect("/members", 200, page([member("p0")]));
    assert_eq!(grant_write(&script, &executor), CallResult::Throttled { wait: Some(90_000) });
    script.expect("POST", 200, json!({}));
    assert_eq!(settled(invite(&script, &executor)).0, Status::Sent);
}
