//! Rate limits.

use serde_json::json;

use crate::harness::{AUTH, INVITE, bearer, sandbox};

const REPOSITORY: &str = "/2.0/repositories/acme/api";

#[test]
fn it_takes_a_hundred_invitations_a_minute() {
    let sandbox = sandbox();
    let invite = |number| {
        sandbox.call(AUTH, INVITE, &format!("permission=read&email=p{number}@example.com")).status
    };
    assert_eq!((0..101).map(invite).collect::<Vec<_>>(), [vec![200; 100], vec![429]].concat());
    sandbox.change(json!({"advance_clock": 60}));
    assert_eq!(invite(100), 200);
}

#[test]
fn it_takes_a_thousand_requests_in_a_rolling_hour_from_each_user() {
    let sandbox = sandbox();
    let allowed = || (0..2000).take_while(|_| sandbox.get(REPOSITORY).status == 200).count();
    sandbox.call(AUTH, &format!("PUT {REPOSITORY}/permissions-config/users/1:a"), "{}");
    sandbox.change(json!({"advance_clock": 1800}));
    assert_eq!(allowed(), 999);

    let with = |token| sandbox.call(&bearer(token), &format!("GET {REPOSITORY}"), "");
    let refusal = with("sandbox-oauth-token");
    assert_eq!((refusal.status, refusal.header("retry-after")), (429, ""));
    assert_eq!(with("sandbox-sam-api-token").status, 200);
    assert_eq!(sandbox.get("/2.0/workspaces/acme/permissions/repositories/api").status, 200);
    assert_eq!(sandbox.invite(&[]).status, 200);

    sandbox.change(json!({"advance_clock": 1800}));
    assert_eq!(allowed(), 1);
}

#[test]
fn each_unknown_limit_is_a_switch() {
    let sandbox = sandbox();
    sandbox.change(json!({"requests_per_hour": 1}));
    sandbox.switch(json!({
        "invitations_count_hourly": true,
        "effective_permissions_per_hour": 1,
        "organisation_requests_per_minute": 1,
        "rate_limit_headers": true,
    }));
    assert_eq!(sandbox.invite(&[]).header("x-ratelimit-remaining"), "0");
    let refusal = sandbox.get(REPOSITORY);
    let seconds_left: u32 = refusal.header("x-ratelimit-reset").parse().unwrap();
    assert!(refusal.status == 429 && (3500..=3600).contains(&seconds_left), "{refusal:?}");

    let effective = || sandbox.get("/2.0/workspaces/acme/permissions/repositories/api").status;
    assert_eq!([effective(), effective()], [200, 429]);

    let organisation =
        || sandbox.call(&bearer("sandbox-org-key"), "GET /admin/v1/orgs/sandbox-org", "");
    let [first, second] = [organisation(), organisation()];
    assert_eq!([first.status, second.status], [200, 429]);
    assert!(second.header("x-ratelimit-reset").parse::<jiff::Timestamp>().is_ok());
}
