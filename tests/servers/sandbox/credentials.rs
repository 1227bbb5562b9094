//! What each kind of credential can do.

use serde_json::{Value, json};

use crate::harness::{AUTH, JOHN, basic, bearer, sandbox};

const ROGER: &str = "roger@example.com";

/// The statuses of: who am I, a look-up, a 1.0 read, an invitation to a repository, one to a group,
/// a grant, and a removal.
fn statuses(authorization: &str, switches: Value) -> [u16; 7] {
    let sandbox = sandbox();
    sandbox.switch(switches);
    for (token, kind, scopes) in [
        ("no-account-write", "oauth", json!(["account", "repository", "repository:admin"])),
        ("admin-only", "oauth", json!(["repository:admin"])),
        (
            "no-delete",
            "api_token",
            json!(["admin:repository:bitbucket", "write:permission:bitbucket"]),
        ),
    ] {
        sandbox.change(json!({"add_token": {"token": token, "kind": kind, "scopes": scopes}}));
    }
    let grants = "/2.0/repositories/acme/api/permissions-config/users";
    let maria = sandbox.get(grants).json()["values"][0]["user"]["account_id"].clone();
    let grant = format!("{grants}/{}", maria.as_str().unwrap());
    [
        ("GET /2.0/user", ""),
        ("GET /2.0/repositories/acme/api", ""),
        ("GET /1.0/groups/acme/", ""),
        ("POST /1.0/invitations/acme/api", JOHN),
        (
            "PUT /1.0/users/acme/invitations",
            r#"{"email": "a@example.com", "group_slug": "guests"}"#,
        ),
        (&format!("PUT {grant}"), r#"{"permission": "write"}"#),
        (&format!("DELETE {grant}"), ""),
    ]
    .map(|(line, body)| sandbox.call(authorization, line, body).status)
}

#[test]
fn no_real_kind_of_credential_can_do_everything() {
    for (authorization, expected) in [
        (bearer("sandbox-token"), [200, 200, 200, 200, 200, 200, 204]),
        (basic(ROGER, "sandbox-token"), [200, 200, 200, 200, 200, 200, 204]),
        (basic(ROGER, "sandbox-api-token"), [200, 200, 200, 403, 403, 200, 204]),
        (bearer("sandbox-api-token"), [200, 200, 200, 403, 403, 200, 204]),
        (basic(ROGER, "sandbox-api-read-token"), [200, 200, 200, 403, 403, 403, 403]),
        (basic(ROGER, "no-delete"), [403, 403, 403, 403, 403, 200, 403]),
        (basic(ROGER, "sandbox-unscoped-token"), [401; 7]),
        (bearer("sandbox-oauth-token"), [200, 200, 200, 200, 200, 403, 403]),
        (bearer("no-account-write"), [200, 200, 200, 200, 403, 403, 403]),
        (bearer("admin-only"), [403, 403, 403, 200, 403, 403, 403]),
        (bearer("sandbox-access-token"), [403, 200, 200, 403, 403, 403, 403]),
        (bearer("sandbox-rita-oauth-token"), [200, 200, 403, 200, 403, 403, 403]),
        (basic("rita@example.com", "sandbox-rita-api-token"), [200, 200, 403, 403, 403, 200, 204]),
        // An OAuth token as Basic, another's address, and an app password.
        (basic(ROGER, "sandbox-oauth-token"), [401; 7]),
        (basic(ROGER, "sandbox-sam-api-token"), [401; 7]),
        (basic("roger", "sandbox-api-token"), [401; 7]),
    ] {
        assert_eq!(statuses(&authorization, json!({})), expected, "{authorization}");
    }
}

#[test]
fn each_unknown_about_invitations_is_a_switch() {
    for (token, switch, value, expected) in [
        ("sandbox-api-token", "api_token_invites_to_repository", json!(true), [200, 403]),
        ("sandbox-api-token", "api_token_invites_to_group", json!(true), [403, 200]),
        ("sandbox-api-read-token", "api_token_invites_to_repository", json!(true), [403, 403]),
        ("sandbox-api-token", "api_token_refusal", json!("unsupported"), [401, 401]),
        ("sandbox-api-token", "api_token_refusal", json!("unauthorized"), [401, 401]),
        ("sandbox-api-token", "api_token_needs_basic", json!(true), [401, 401]),
        ("sandbox-access-token", "access_token_invites", json!(true), [200, 200]),
        ("sandbox-unscoped-token", "unscoped_token_invites", json!(true), [200, 200]),
        (
            "no-account-write",
            "oauth_invites_to_group_without_account_write",
            json!(true),
            [200, 200],
        ),
    ] {
        assert_eq!(statuses(&bearer(token), json!({switch: value}))[3..5], expected, "{switch}");
    }
}

#[test]
fn refusals_have_the_reported_words() {
    let sandbox = sandbox();
    let grant = "PUT /2.0/repositories/acme/api/permissions-config/users/1:a";
    let refusal = |token| sandbox.call(&bearer(token), grant, "{}");
    assert!(refusal("sandbox-oauth-token").body.contains("authentication types"));
    assert!(refusal("sandbox-unscoped-token").body.contains("not supported for this endpoint"));
    assert_eq!(
        refusal("sandbox-api-read-token").json()["error"]["detail"],
        json!({
            "required": ["admin:repository:bitbucket", "write:permission:bitbucket"],
            "granted": ["read:user:bitbucket", "read:workspace:bitbucket", "read:repository:bitbucket", "read:permission:bitbucket"],
        })
    );
    assert_eq!(refusal("sandbox-read-only").header("x-oauth-scopes"), "");
    sandbox.switch(json!({"reports_scopes": true}));
    assert_eq!(refusal("sandbox-read-only").header("x-oauth-scopes"), "account, repository");
}

#[test]
fn each_account_has_its_own_identity_and_reach() {
    let sandbox = sandbox();
    let get = |token, path| sandbox.call(&bearer(token), &format!("GET {path}"), "");
    let uuid = |token| get(token, "/2.0/user").json()["uuid"].clone();
    assert_eq!(uuid("sandbox-api-token"), uuid("sandbox-oauth-token"));
    assert_ne!(uuid("sandbox-sam-api-token"), uuid("sandbox-oauth-token"));
    assert_eq!(get("sandbox-sam-api-token", "/2.0/repositories/roger/ramjet").status, 403);

    let workspaces = get("sandbox-rita-api-token", "/2.0/user/workspaces").json();
    let [acme] = &workspaces["values"].as_array().unwrap()[..] else { panic!("{workspaces}") };
    assert_eq!(acme["administrator"], false);
    let by_address = "/2.0/workspaces/acme/members?q=user.email+IN+(%22maria@example.com%22)";
    assert_eq!(get("sandbox-rita-api-token", by_address).status, 403);

    assert_eq!(sandbox.get(by_address).status, 200);
    sandbox.change(json!({"set_admin": {"workspace": "acme", "is_admin": false}}));
    assert_eq!(sandbox.get(by_address).status, 403);
    assert_eq!(sandbox.call(AUTH, "POST /1.0/invitations/acme/api", JOHN).status, 200);
}
