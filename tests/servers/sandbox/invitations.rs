//! Invitations, and the look-ups before them.

use serde_json::{Value, json};

use crate::harness::{AUTH, FORM, JOHN, sandbox};

#[test]
fn its_invitation_has_the_documented_fields() {
    let documented: Value =
        serde_json::from_str(include_str!("../../fixtures/invitation.json")).unwrap();
    let reply = sandbox().invite(&[]).json();
    for pointer in ["", "/invited_by", "/repository"] {
        let keys = |json: &Value| {
            json.pointer(pointer).unwrap().as_object().unwrap().keys().cloned().collect::<Vec<_>>()
        };
        assert_eq!(keys(&reply), keys(&documented));
    }
}

#[test]
fn it_refuses_for_the_documented_reasons() {
    let sandbox = sandbox();
    for (repository, token, body, status) in [
        ("acme/api", "sandbox-token", JOHN, 200),
        ("acme/api", "sandbox-token", "permission=read&email=JOHN@example.com", 409),
        ("acme/api", "sandbox-token", "permission=read&email=a+b@example.com", 400),
        ("acme/api", "sandbox-token", "permission=owner&email=a@example.com", 400),
        ("acme/docs", "sandbox-token", "permission=read&email=a@example.com", 400),
        ("acme/web", "wrong", JOHN, 401),
        ("acme/payroll", "sandbox-token", JOHN, 401),
        ("acme/web", "sandbox-read-only", JOHN, 403),
        ("acme/nothing", "sandbox-token", JOHN, 404),
        ("orbit/app", "sandbox-token", JOHN, 404),
    ] {
        let headers = [&*format!("Authorization: Bearer {token}"), FORM];
        assert_eq!(
            sandbox.send(&format!("POST /1.0/invitations/{repository}"), &headers, body).status,
            status,
            "{repository} {body}"
        );
    }
}

#[test]
fn its_settings_can_limit_domains_and_seats() {
    let sandbox = sandbox();
    sandbox.switch(json!({"invitation_domains": ["example.org"]}));
    assert_eq!(sandbox.invite(&[]).status, 403);
    sandbox.switch(json!({"invitation_domains": ["example.com"], "seat_limit": 1}));
    assert_eq!(sandbox.invite(&[]).status, 402);
    sandbox.switch(json!({"seat_limit": 100}));
    assert_eq!(sandbox.invite(&[]).status, 200);
}

#[test]
fn its_pages_link_to_the_next_on_bitbuckets_host() {
    let sandbox = sandbox();
    sandbox.control("change", json!({"add_repositories": {"workspace": "big", "count": 15}}));
    let next = sandbox.get("/2.0/repositories/big").json()["next"].clone();
    let last = sandbox
        .get(next.as_str().unwrap().strip_prefix("https://api.bitbucket.org").unwrap())
        .json();
    assert_eq!((last["values"].as_array().unwrap().len(), &last["next"]), (5, &Value::Null));
}

#[test]
fn its_search_looks_at_the_name_and_refuses_a_broken_filter() {
    let sandbox = sandbox();
    sandbox
        .change(json!({"add_repository": {"workspace": "acme", "slug": "crm", "name": "Sales"}}));
    let search = |filter: &str| sandbox.get(&format!("/2.0/repositories/acme?q=name+~+{filter}"));
    assert_eq!(search("%22sale%22").json()["values"][0]["full_name"], "acme/crm");
    assert_eq!(search("%22crm%22").json()["values"], json!([]));
    assert_eq!(search("%22a%22b%22").status, 400);
}

#[test]
fn it_looks_up_ninety_addresses_a_call() {
    let sandbox = sandbox();
    let status = |count| {
        let list = vec!["%22a@example.com%22"; count].join(",");
        sandbox.get(&format!("/2.0/workspaces/acme/members?q=user.email+IN+({list})")).status
    };
    assert_eq!([90, 91].map(status), [200, 400]);
}

#[test]
fn switches_change_what_is_pending_how_a_managed_workspace_refuses_and_preflights() {
    let sandbox = sandbox();
    sandbox.invite(&[]);
    let observe = || {
        (
            sandbox.get("/1.0/users/roger/invitations").json()[0]["email"].clone(),
            sandbox.call(AUTH, "POST /1.0/invitations/orbit/app", JOHN).status,
            sandbox.send("OPTIONS /1.0/invitations/acme/api", &[], "").status,
        )
    };
    assert_eq!(observe(), (Value::Null, 404, 401));
    sandbox.switch(json!({"repository_invitations_are_pending": true}));
    sandbox.switch(json!({
        "managed_refusal": {"status": 405, "error": "Method not allowed"},
        "version_one_answers_preflight": true,
    }));
    assert_eq!(observe(), (json!("john@example.com"), 405, 204));
}

#[test]
fn a_misspelt_switch_is_refused_by_name() {
    let reply = sandbox().send("POST /_sandbox/switches", &[], r#"{"ignore_pkce": true}"#);
    assert!(reply.status == 400 && reply.body.contains("ignore_pkce"), "{reply:?}");
}
