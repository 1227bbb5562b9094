//! Atlassian's admin API.

use serde_json::{Value, json};

use crate::harness::{AUTH, Reply, Server, bearer, sandbox};

const KEY: &str = "Authorization: Bearer sandbox-org-key";
const ORBIT: &str = "ari:cloud:bitbucket::workspace/00000000-0000-4000-8000-000000000002";

fn invitation(emails: &[&str]) -> Value {
    json!({
        "emails": emails,
        "permissionRules": [{"resource": ORBIT, "role": "atlassian/user"}],
        "sendNotification": true,
        "notificationText": "Welcome",
    })
}

fn invite(sandbox: &Server, body: &Value) -> Reply {
    sandbox.call(KEY, "POST /admin/v2/orgs/sandbox-org/users/invite", &body.to_string())
}

fn listing(sandbox: &Server, body: Value) -> Value {
    sandbox.call(KEY, "POST /admin/v2/orgs/sandbox-org/workspaces", &body.to_string()).json()
}

#[test]
fn it_checks_the_key_and_the_id() {
    let sandbox = sandbox();
    let get = |key, id| sandbox.call(&bearer(key), &format!("GET /admin/v1/orgs/{id}"), "");
    assert_eq!(
        get("sandbox-org-key", "sandbox-org").json()["data"]["attributes"]["name"],
        "Orbit Ltd"
    );
    assert_eq!(get("sandbox-org-key", "other").status, 404);
    assert_eq!(get("sandbox-token", "sandbox-org").status, 401);
    assert_eq!(get("sandbox-scoped-org-key", "sandbox-org").status, 403);
    sandbox.switch(json!({"scoped_organisation_key_works": true}));
    assert_eq!(get("sandbox-scoped-org-key", "sandbox-org").status, 200);
}

#[test]
fn the_bitbucket_workspace_is_on_the_second_page() {
    let sandbox = sandbox();
    let first = listing(&sandbox, json!({}));
    let second = || listing(&sandbox, json!({"cursor": first["links"]["next"]}));
    assert!(!first.to_string().contains("bitbucket"));
    assert_eq!(
        (&second()["data"][0]["id"], &second()["links"]["next"]),
        (&json!(ORBIT), &Value::Null)
    );

    sandbox.switch(json!({"cursor_is_url": true, "workspace_resource": "other"}));
    let url = listing(&sandbox, json!({}))["links"]["next"].clone();
    assert!(url.as_str().unwrap().contains("?cursor="));
    assert_eq!(listing(&sandbox, json!({"cursor": url}))["errors"][0]["title"], "Invalid cursor.");
    let mut body = invitation(&["ana@example.com"]);
    assert_eq!(invite(&sandbox, &body).status, 400);
    body["permissionRules"][0]["resource"] = second()["data"][0]["id"].clone();
    assert_eq!(invite(&sandbox, &body).status, 200);

    sandbox.switch(json!({"workspace_resource": "unlisted"}));
    assert_eq!(listing(&sandbox, json!({}))["links"]["next"], Value::Null);
}

#[test]
fn each_person_has_results_as_an_array_or_an_object() {
    let sandbox = sandbox();
    let body = invitation(&["ana@example.com", "bad@example.invalid"]);
    for (is_object, pointer) in
        [(false, "/results/0/roleAssignmentResult/0"), (true, "/results/roleAssignmentResult/0")]
    {
        sandbox.switch(json!({"results_are_object": is_object, "role_is_renamed": is_object}));
        let reply = invite(&sandbox, &body);
        let [ana, bad] =
            [0, 1].map(|index| reply.json()["data"][index].pointer(pointer).cloned().unwrap());
        assert_eq!(
            (reply.status, &ana["status"], &bad["status"]),
            (206, &json!("INVITED"), &json!("ERROR"))
        );
        assert_eq!(ana["role"] != "atlassian/user", is_object);
    }
}

#[test]
fn mail_goes_out_only_with_the_flag_and_a_text() {
    let sandbox = sandbox();
    for (key, value) in [
        ("notificationText", Value::Null),
        ("notificationText", json!("")),
        ("sendNotification", json!(false)),
    ] {
        let mut body = invitation(&["ana@example.com"]);
        body[key] = value;
        assert_eq!(invite(&sandbox, &body).status, 200);
    }
    assert_eq!(sandbox.world()["mail"], json!([]));
    invite(&sandbox, &invitation(&["ana@example.com"]));
    assert_eq!(sandbox.world()["mail"][0]["text"], "Welcome");
}

#[test]
fn it_refuses_too_many_addresses_too_few_seats_and_no_subscription() {
    let sandbox = sandbox();
    let status = |emails: &[&str]| invite(&sandbox, &invitation(emails)).status;
    assert_eq!(status(&["ana@example.com"; 26]), 400);
    sandbox.change(json!({"free_seats": 1}));
    assert_eq!(status(&["ana@example.com", "bo@example.com"]), 409);
    assert_eq!(status(&["ana@example.com", "maria@example.com"]), 200);
    assert_eq!(status(&["bo@example.com"]), 409);
    sandbox.change(json!({"has_subscription": false}));
    assert_eq!(status(&["ana@example.com"]), 402);
}

#[test]
fn whether_a_grant_works_before_acceptance_is_a_switch() {
    let sandbox = sandbox();
    let id = invite(&sandbox, &invitation(&["ana@example.com"])).json()["data"][0]["id"].clone();
    let line = format!(
        "PUT /2.0/repositories/orbit/app/permissions-config/users/{}",
        id.as_str().unwrap()
    );
    let grant = |works_early: bool| {
        sandbox.switch(json!({"grant_works_before_acceptance": works_early}));
        sandbox.call(AUTH, &line, r#"{"permission": "read"}"#).status
    };
    assert_eq!([false, true].map(grant), [400, 200]);
    sandbox.change(json!({"accept_invitations": "orbit"}));
    assert_eq!(grant(false), 200);
}
