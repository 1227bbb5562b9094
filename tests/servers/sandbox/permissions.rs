//! People accept, have access, and lose it.

use serde_json::{Value, json};

use crate::harness::{AUTH, JOHN, Server, bearer, sandbox, sandbox_with};

const INVITE_TO_API: &str = "POST /1.0/invitations/acme/api";
const EFFECTIVE: &str = "/2.0/workspaces/acme/permissions/repositories/api";

/// Null for someone who is no member of acme.
fn member(sandbox: &Server, email: &str) -> Value {
    let path = format!("/2.0/workspaces/acme/members?q=user.email+IN+(%22{email}%22)");
    sandbox.get(&path).json()["values"][0]["user"].clone()
}

fn account_id(sandbox: &Server, email: &str) -> String {
    member(sandbox, email)["account_id"].as_str().unwrap().to_owned()
}

fn grant_path(sandbox: &Server, email: &str) -> String {
    format!("/2.0/repositories/acme/api/permissions-config/users/{}", account_id(sandbox, email))
}

fn effective(sandbox: &Server, email: &str) -> Value {
    let path = format!("{EFFECTIVE}?q=user.account_id=%22{}%22", account_id(sandbox, email));
    sandbox.get(&path).json()["values"][0].clone()
}

fn remove(sandbox: &Server, email: &str) -> u16 {
    sandbox.call(AUTH, &format!("DELETE {}", grant_path(sandbox, email)), "").status
}

#[test]
fn someone_accepts_is_removed_and_can_be_invited_again() {
    let (sandbox, john) = (sandbox(), "john@example.com");
    sandbox.call(AUTH, INVITE_TO_API, JOHN);
    assert_eq!(member(&sandbox, john), Value::Null);
    sandbox.change(json!({"accept": {"workspace": "acme", "emails": [john]}}));
    assert_eq!(sandbox.get(&grant_path(&sandbox, john)).json()["permission"], "write");
    assert_eq!(effective(&sandbox, john)["permission"], "write");
    assert_eq!(member(&sandbox, "priya@example.com"), Value::Null);

    assert_eq!([remove(&sandbox, john), remove(&sandbox, john)], [204, 404]);
    sandbox.switch(json!({"removing_missing_grant_succeeds": true}));
    assert_eq!(remove(&sandbox, john), 204);
    assert_eq!(sandbox.get(&grant_path(&sandbox, john)).json()["permission"], "none");
    assert_eq!(effective(&sandbox, john), Value::Null);
    assert_eq!(sandbox.call(AUTH, INVITE_TO_API, JOHN).status, 200);
}

#[test]
fn an_invitation_can_be_accepted_under_another_address() {
    let sandbox = sandbox();
    sandbox.call(AUTH, INVITE_TO_API, JOHN);
    let change = json!({
        "accept_as": {"workspace": "acme", "email": "john@example.com", "account": "j@example.org"},
    });
    sandbox.change(change.clone());
    assert_eq!(member(&sandbox, "john@example.com"), Value::Null);
    assert_eq!(effective(&sandbox, "j@example.org")["permission"], "write");
    assert_eq!(sandbox.send("POST /_sandbox/change", &[], &change.to_string()).status, 404);
}

#[test]
fn access_through_a_group_is_no_grant_and_outlasts_a_removal() {
    let sandbox = sandbox();
    sandbox.call(AUTH, INVITE_TO_API, "permission=read&email=john@example.com");
    sandbox.change(json!({"default_groups": {"workspace": "acme", "groups": ["developers"]}}));
    sandbox.change(json!({"accept": {"workspace": "acme"}}));
    sandbox.change(json!({
        "add_to_group": {"workspace": "acme", "group": "developers", "emails": ["noor@example.com"]},
    }));
    assert_eq!(effective(&sandbox, "noor@example.com")["permission"], "admin");
    for (email, status) in
        [("john@example.com", 204), ("noor@example.com", 204), ("priya@example.com", 404)]
    {
        assert_eq!(remove(&sandbox, email), status, "{email}");
        assert_eq!(effective(&sandbox, email)["permission"], "write", "{email}");
    }
    assert_eq!(sandbox.get("/1.0/users/acme/invitations").json(), json!([]));
}

#[test]
fn a_grant_overwrites_but_not_the_owners_nor_past_the_plans_limit() {
    let sandbox = sandbox();
    let grant = |email| {
        let line = format!("PUT {}", grant_path(&sandbox, email));
        sandbox.call(AUTH, &line, r#"{"permission": "read"}"#).status
    };
    assert_eq!(["noor@example.com", "owner@example.com"].map(grant), [200, 400]);
    assert_eq!(effective(&sandbox, "noor@example.com")["permission"], "read");
    assert_eq!(remove(&sandbox, "owner@example.com"), 400);
    assert_eq!(effective(&sandbox, "owner@example.com")["permission"], "admin");
    sandbox.change(json!({"reach_plan_limit": "acme"}));
    assert_eq!(grant("otto@example.com"), 402);
}

#[test]
fn effective_permissions_are_for_admins_and_their_unknowns_are_switches() {
    let (sandbox, rita) = (sandbox(), "rita@example.com");
    let as_rita =
        |path| sandbox.call(&bearer("sandbox-rita-api-token"), &format!("GET {path}"), "").status;
    let whole = "/2.0/workspaces/acme/permissions/repositories";
    assert_eq!([EFFECTIVE, &format!("{whole}/payroll"), whole].map(as_rita), [200, 403, 403]);
    assert_eq!(sandbox.get(whole).json()["values"][0]["repository"]["full_name"], "acme/api");

    assert_eq!(effective(&sandbox, rita)["permission"], "admin");
    sandbox.switch(json!({"effective_permissions_omit_projects": true}));
    assert_eq!(effective(&sandbox, rita), Value::Null);
    sandbox.switch(json!({"effective_permissions_omit_projects": false, "effective_users_have_only_uuid": true}));
    assert_eq!(effective(&sandbox, rita)["user"], json!({"uuid": member(&sandbox, rita)["uuid"]}));
}

#[test]
fn a_request_line_over_4094_bytes_is_refused() {
    let sandbox = sandbox();
    let status =
        |length: usize| sandbox.get(&format!("/2.0/user?{}", "a".repeat(length - 23))).status;
    assert_eq!([4094, 4095].map(status), [200, 400]);
}

#[test]
fn only_in_the_demo_do_four_in_five_accept_by_themselves() {
    for (flags, expected) in [(&["--demo"][..], 8), (&[], 0)] {
        let sandbox = sandbox_with(flags);
        for number in 0..10 {
            let form = format!("permission=write&email=p{number}@example.com");
            assert_eq!(
                sandbox.call(AUTH, "POST /1.0/invitations/course/team-30", &form).status,
                200
            );
        }
        sandbox.change(json!({"advance_clock": 20}));
        let grants =
            sandbox.get("/2.0/repositories/course/team-30/permissions-config/users").json();
        assert_eq!(grants["values"].as_array().unwrap().len(), expected);
    }
}
