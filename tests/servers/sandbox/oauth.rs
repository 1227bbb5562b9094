//! The consent page and the token route.

use serde_json::{Value, json};

use crate::harness::{FORM, Reply, Server, basic, bearer, sandbox};

pub const TOKEN: &str = "POST /site/oauth2/access_token";
pub const CALLBACK: &str = "http://127.0.0.1:8787/";
/// The example in RFC 7636.
pub const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
const CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

fn consent_page(sandbox: &Server, redirect_uri: &str) -> Reply {
    let query = format!(
        "client_id=sandbox-client&response_type=code&state=a%26b&redirect_uri={redirect_uri}\
        &code_challenge={CHALLENGE}&code_challenge_method=S256"
    );
    sandbox.send(&format!("GET /site/oauth2/authorize?{query}"), &[], "")
}

/// Where pressing the button leads.
fn decide(sandbox: &Server, decision: &str) -> String {
    let page = consent_page(sandbox, CALLBACK).body;
    let consent = between(&page, r#"name="consent" value=""#, '"');
    let form = format!("consent={consent}&decision={decision}");
    sandbox.send("POST /site/oauth2/authorize", &[FORM], &form).header("location").to_owned()
}

fn between(text: &str, start: &str, end: char) -> String {
    text.split_once(start).unwrap().1.split(end).next().unwrap().to_owned()
}

pub fn code(sandbox: &Server) -> String {
    between(&decide(sandbox, "grant"), "?code=", '&')
}

fn exchange(sandbox: &Server, form: &str) -> Reply {
    sandbox.call(&basic("sandbox-client", "sandbox-secret"), TOKEN, form)
}

fn redeem(sandbox: &Server, code: &str, redirect_uri: &str, verifier: &str) -> Reply {
    let fields = format!("code={code}&redirect_uri={redirect_uri}&code_verifier={verifier}");
    exchange(sandbox, &format!("grant_type=authorization_code&{fields}"))
}

fn sign_in(sandbox: &Server) -> Value {
    redeem(sandbox, &code(sandbox), CALLBACK, VERIFIER).json()
}

fn refresh(sandbox: &Server, tokens: &Value) -> Reply {
    let token = tokens["refresh_token"].as_str().unwrap();
    exchange(sandbox, &format!("grant_type=refresh_token&refresh_token={token}"))
}

fn user(sandbox: &Server, tokens: &Value) -> Reply {
    sandbox.call(&bearer(tokens["access_token"].as_str().unwrap()), "GET /2.0/user", "")
}

#[test]
fn both_answers_go_back_with_the_state() {
    let sandbox = sandbox();
    for (decision, start) in
        [("grant", "code="), ("deny", "error=access_denied&error_description=")]
    {
        let location = decide(&sandbox, decision);
        assert!(location.starts_with(&format!("{CALLBACK}?{start}")), "{location}");
        assert!(location.ends_with("&state=a%26b"), "{location}");
    }
}

#[test]
fn a_callback_must_extend_the_oauth_clients_and_a_wrong_one_never_comes_back() {
    let sandbox = sandbox();
    let status = |redirect_uri| consent_page(&sandbox, redirect_uri).status;
    assert_eq!(["http://localhost:1/a", "https://panel.example/", ""].map(status), [200, 400, 400]);
    sandbox.change(json!({"callback_url": "http://127.0.0.1:87"}));
    let extended = ["", "http://127.0.0.1:87", "http://127.0.0.1:87/invites/"];
    assert_eq!(extended.map(status), [200; 3]);
    let wrong = consent_page(&sandbox, "http://127.0.0.1:8787/");
    assert_eq!((wrong.status, wrong.header("location")), (400, ""));
    assert!(wrong.body.contains("Invalid redirect_uri"));
}

#[test]
fn a_code_works_once_with_its_own_callback_and_verifier() {
    let sandbox = sandbox();
    let once = code(&sandbox);
    let statuses = [
        redeem(&sandbox, &once, CALLBACK, VERIFIER),
        redeem(&sandbox, &once, CALLBACK, VERIFIER),
        redeem(&sandbox, &code(&sandbox), "", VERIFIER),
        redeem(&sandbox, &code(&sandbox), CALLBACK, CHALLENGE),
        redeem(&sandbox, &code(&sandbox), CALLBACK, ""),
    ];
    assert_eq!(statuses.map(|reply| reply.status), [200, 400, 400, 400, 400]);

    sandbox.switch(json!({"ignores_pkce": true}));
    assert_eq!(redeem(&sandbox, &code(&sandbox), CALLBACK, "").status, 200);
    let stale = code(&sandbox);
    sandbox.change(json!({"advance_clock": 600}));
    assert_eq!(redeem(&sandbox, &stale, CALLBACK, VERIFIER).status, 400);
}

#[test]
fn there_is_no_client_without_a_secret_and_no_admin_without_a_sign_in() {
    let sandbox = sandbox();
    let form = "grant_type=client_credentials";
    assert_eq!(sandbox.call(&basic("sandbox-client", ""), TOKEN, form).status, 401);
    assert_eq!(user(&sandbox, &exchange(&sandbox, form).json()).status, 403);
    assert_eq!(exchange(&sandbox, "grant_type=password").json()["error"], "unsupported_grant_type");
}

#[test]
fn a_token_is_long_has_the_oauth_clients_scopes_and_expires() {
    let sandbox = sandbox();
    sandbox.change(json!({"oauth_client_scopes": ["account", "repository"]}));
    sandbox.change(json!({"access_token_seconds": 120}));
    sandbox.change(json!({"sign_in_as": "sam@example.com"}));
    let tokens = sign_in(&sandbox);
    assert!(tokens["access_token"].as_str().unwrap().len() > 1000);
    assert_eq!(
        (&tokens["scope"], &tokens["expires_in"]),
        (&json!("account repository"), &json!(120))
    );
    assert_eq!(user(&sandbox, &tokens).json()["display_name"], "Sam");
    sandbox.change(json!({"advance_clock": 120}));
    assert_eq!(user(&sandbox, &tokens).status, 401);

    sandbox.switch(json!({"token_reply_says_scopes": true}));
    let tokens = refresh(&sandbox, &tokens).json();
    assert_eq!(tokens["scopes"], "account repository");
    assert_eq!(user(&sandbox, &tokens).status, 200);
    sandbox.change(json!("expire_access_tokens"));
    assert_eq!(user(&sandbox, &tokens).status, 401);
}

#[test]
fn refresh_tokens_rotate_and_die() {
    let sandbox = sandbox();
    let first = sign_in(&sandbox);
    let second = refresh(&sandbox, &first).json();
    assert_eq!(refresh(&sandbox, &first).json()["error"], "invalid_grant");

    sandbox.switch(json!({"used_refresh_token_seconds": 600}));
    let third = refresh(&sandbox, &second).json();
    assert_eq!(refresh(&sandbox, &second).status, 200);
    sandbox.change(json!({"advance_clock": 600}));
    assert_eq!(refresh(&sandbox, &second).status, 400);

    sandbox.change(json!("revoke_refresh_tokens"));
    sandbox.switch(json!({"grant_refusal": {"status": 403, "error": "unauthorized_client"}}));
    let dead = refresh(&sandbox, &third);
    assert_eq!((dead.status, &dead.json()["error"]), (403, &json!("unauthorized_client")));
}
