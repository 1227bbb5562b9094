use futures::FutureExt;
use futures::future::join_all;
use serde_json::{Value, json};

use super::script::{Script, signed_in};
use super::steps::{invite, settled};
use crate::bitbucket::auth::oauth::{SignInAttempt, SignInError};
use crate::bitbucket::wire::request;
use crate::bitbucket::write::steps::StepExecutor;
use crate::domain::batch::{CallResult, CredentialStatus};
use crate::domain::history::outcome::{ErrorCause, Status};

const REFRESH: &str = "grant_type=refresh_token&refresh_token=refresh-1";

fn attempt() -> SignInAttempt {
    SignInAttempt {
        state: "s1".into(),
        verifier: "v1".into(),
        callback_url: "https://panel/".into(),
    }
}

fn tokens(number: u32) -> Value {
    json!({"access_token": format!("access-{number}"), "refresh_token": format!("refresh-{number}"), "expires_in": 7200})
}

#[test]
fn a_code_is_redeemed_only_with_the_right_state() {
    let script = Script::new();
    let finish = |query| script.run(attempt().finish(&script.proxy(), query));
    for query in
        ["?code=c1", "?code=c1&state=", "?code=c1&state=s2", "?error=access_denied&state=s2"]
    {
        assert_eq!(finish(query).unwrap_err(), SignInError::Unexpected, "{query}");
    }
    assert_eq!(finish("?error=access_denied&state=s1").unwrap_err(), SignInError::Denied);

    let form = "code=c1&redirect_uri=https%3A%2F%2Fpanel%2F&code_verifier=v1";
    script.expect(form, 200, json!({"access_token": "a", "scopes": "account repository"}));
    let tokens = finish("?code=c1&state=s1").unwrap();
    assert_eq!((tokens.scopes.unwrap().len(), tokens.due_at), (2, 3_240_000));
    assert_eq!(script.signatures(), [""]);
}

#[test]
fn each_refusal_of_a_code_has_its_own_message_without_the_code() {
    let refusal = |error: &str, description: &str| {
        let script = Script::new();
        script.expect("POST", 400, json!({"error": error, "error_description": description}));
        script.run(attempt().finish(&script.proxy(), "?code=secret-code&state=s1")).unwrap_err()
    };
    assert!(matches!(refusal("invalid_client", ""), SignInError::OAuthClient(_)));
    assert!(matches!(
        refusal("invalid_grant", "redirect_uri does not match"),
        SignInError::Callback(_)
    ));
    assert!(refusal("invalid_grant", "Bad secret-code").to_string().ends_with("Bad [redacted]"));
}

#[test]
fn requests_made_together_share_one_renewal_and_the_next_uses_the_new_refresh_token() {
    let script = Script::new();
    let (client, user) = (script.client_with([signed_in()]), request::user());
    script.state().now = 1_000;
    script.expect(REFRESH, 200, tokens(2));
    (0..5).for_each(|_| script.expect("GET /2.0/user", 200, json!({})));
    script.run(join_all((0..5).map(|_| client.json(&user))));
    assert_eq!(script.signatures()[1..], ["Bearer access-2"; 5]);

    script.state().now += 6_480_000;
    script.expect("refresh_token=refresh-2", 200, tokens(3));
    script.expect("GET /2.0/user", 200, json!({}));
    script.run(client.json(&user)).unwrap();
}

#[test]
fn a_renewal_outlives_the_look_up_that_asked_for_it() {
    let script = Script::new();
    let client = script.client_with([signed_in()]);
    script.state().now = 1_000;
    assert!(client.json(&request::user()).now_or_never().is_none());
    script.expect(REFRESH, 200, tokens(2));
    script.expect("GET /2.0/user", 200, json!({}));
    script.run(client.json(&request::user())).unwrap();
    assert_eq!(script.signatures(), ["", "Bearer access-2"]);
}

#[test]
fn a_token_that_expires_early_is_renewed_and_the_write_made_again() {
    let script = Script::new();
    script.expect("POST /1.0", 401, json!(null));
    script.expect("GET /2.0/user", 401, json!(null));
    script.expect(REFRESH, 200, tokens(2));
    script.expect("POST /1.0", 200, json!({}));
    let executor = StepExecutor::new(script.client_with([signed_in()]), None);
    assert_eq!(settled(invite(&script, &executor)).0, Status::Sent);
}

#[test]
fn a_401_for_lack_of_rights_renews_nothing() {
    let script = Script::new();
    script.expect("POST /1.0", 401, json!(null));
    (0..2).for_each(|_| script.expect("GET /2.0/user", 200, json!({})));
    let call_result = invite(&script, &StepExecutor::new(script.client_with([signed_in()]), None));
    assert!(matches!(call_result, CallResult::Denied(_, CredentialStatus::Valid)));
}

#[test]
fn an_outage_of_the_token_route_is_waited_out_and_a_refusal_ends_the_sign_in() {
    let script = Script::new();
    let executor = StepExecutor::new(script.client_with([signed_in()]), None);
    let call_results = [Some(503), Some(400), None].map(|status| {
        script.expect("POST /1.0", 401, json!(null));
        script.expect("GET /2.0/user", 401, json!(null));
        if let Some(status) = status {
            script.expect(REFRESH, status, json!({"error": "no"}));
        }
        invite(&script, &executor)
    });
    assert!(matches!(call_results[0], CallResult::Unreached(_)));
    for call_result in &call_results[1..] {
        let CallResult::Denied(outcome, CredentialStatus::Expired) = call_result else {
            panic!("{call_result:?}")
        };
        assert_eq!(outcome.cause, Some(ErrorCause::SignInEnded));
    }
}
