//! The sandbox keeps to the documented contract, or the tests built on it prove nothing.

use serde_json::{Value, json};

use crate::harness::*;

#[test]
fn its_invitation_has_the_documented_fields() {
    let documented: Value =
        serde_json::from_str(include_str!("../fixtures/invitation.json")).unwrap();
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
fn it_takes_a_hundred_invitations_a_minute() {
    let sandbox = sandbox();
    let invite = |n| {
        sandbox
            .send(INVITE, &[AUTH, FORM], &format!("permission=read&email=p{n}@example.com"))
            .status
    };
    assert_eq!((0..101).map(invite).collect::<Vec<_>>(), [vec![200; 100], vec![429]].concat());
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
