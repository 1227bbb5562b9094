use std::sync::Arc;

use serde_json::{Value, json};

use super::script::{Script, api_token, member, page, signed_in};
use super::steps::{grant_write, invite, settled};
use crate::bitbucket::auth::credentials::{CredentialKind, Credentials};
use crate::bitbucket::auth::login::Login;
use crate::bitbucket::client::accounts_differ;
use crate::bitbucket::connection::{Connection, StoredConnection, StoredConnectionV1};
use crate::bitbucket::wire::lookup::Identity;
use crate::bitbucket::wire::request;
use crate::bitbucket::write::steps::StepExecutor;
use crate::domain::batch::CallResult;
use crate::domain::history::outcome::{ErrorCause, Status};

fn lacking(scope: &str) -> Value {
    json!({"error": {"message": "No.", "detail": {"required": [scope], "granted": []}}})
}

fn schemes(script: &Script) -> Vec<String> {
    script.signatures().iter().map(|header| header.split(' ').take(1).collect()).collect()
}

#[test]
fn invitations_go_with_oauth_and_grants_with_the_api_token_whichever_came_first() {
    for logins in [[api_token(), signed_in()], [signed_in(), api_token()]] {
        let script = Script::new();
        let executor = StepExecutor::new(script.client_with(logins), None);
        script.expect("POST", 200, json!({}));
        invite(&script, &executor);
        script.expect("/members", 200, page([member("p0")]));
        script.expect("GET /2.0/repositories", 200, page([]));
        script.expect("PUT", 200, json!({}));
        grant_write(&script, &executor);
        assert_eq!(schemes(&script), ["Bearer", "Bearer", "Basic", "Basic"]);
    }
}

#[test]
fn without_an_api_token_a_grant_makes_no_request() {
    let script = Script::new();
    let client = script.client_with([signed_in()]);
    assert!(!client.abilities().can_grant);
    let call_result = grant_write(&script, &StepExecutor::new(client, None));
    assert_eq!(settled(call_result), (Status::Failed, Some(ErrorCause::NoApiToken)));
}

#[test]
fn the_other_credential_is_tried_for_a_scope_but_never_after_a_doubt_or_for_rights() {
    let script = Script::new();
    let executor = StepExecutor::new(script.client_with([signed_in(), api_token()]), None);
    script.expect("POST", 403, lacking("repository:admin"));
    script.expect("POST", 200, json!({}));
    assert_eq!(settled(invite(&script, &executor)).0, Status::Sent);
    script.expect("POST", 403, json!("You are not an admin"));
    assert_eq!(settled(invite(&script, &executor)).1, Some(ErrorCause::Forbidden));
    script.expect("POST", 502, lacking("repository:admin"));
    assert_eq!(settled(invite(&script, &executor)).0, Status::Unknown);
    assert_eq!(schemes(&script), ["Bearer", "Basic", "Bearer", "Bearer"]);
}

#[test]
fn a_scope_that_the_credential_cannot_hold_is_never_called_missing() {
    let types =
        json!({"error": {"message": "Only with the following authentication types: session"}});
    for (login, body, cause) in [
        (api_token(), lacking("account:write"), ErrorCause::WrongCredentialKind),
        (api_token(), json!("Your credentials lack a scope."), ErrorCause::WrongCredentialKind),
        (api_token(), lacking("admin:repository:bitbucket"), ErrorCause::MissingScope),
        (signed_in(), lacking("admin:repository:bitbucket"), ErrorCause::WrongCredentialKind),
        (signed_in(), lacking("repository:admin"), ErrorCause::MissingScope),
        (signed_in(), types, ErrorCause::WrongCredentialKind),
        (
            api_token(),
            json!("This resource does not support authentication using the provided token"),
            ErrorCause::WrongCredentialKind,
        ),
        (
            api_token(),
            json!("This API is not accessible by this authentication mechanism"),
            ErrorCause::WrongCredentialKind,
        ),
        (api_token(), json!("Two-factor authentication is required"), ErrorCause::Forbidden),
    ] {
        let script = Script::new();
        script.expect("POST", 403, body.clone());
        let call_result = invite(&script, &StepExecutor::new(script.client_with([login]), None));
        assert_eq!(settled(call_result).1, Some(cause), "{body}");
    }
}

#[test]
fn no_copy_of_a_closed_client_makes_a_request() {
    let script = Script::new();
    let client = script.client();
    let executor = StepExecutor::new(client.clone(), None);
    client.close();
    assert!(matches!(invite(&script, &executor), CallResult::Unreached(_)));
    assert!(script.run(client.json(&request::user())).is_err());
    assert_eq!(script.state().sent, []);
}

#[test]
fn the_sender_changes_with_any_credential_that_may_be_someone_elses() {
    let script = Script::new();
    let unconfirmed = Login { identity: None, ..api_token() };
    let sam = Identity { id: "{sam}".into(), name: "Sam".into(), account_id: None };
    let sam = Login { identity: Some(sam), ..signed_in() };
    assert!(accounts_differ(&[api_token(), sam.clone()]));
    assert!(!accounts_differ(&[unconfirmed.clone(), sam.clone()]));

    let first =
        Connection::new(script.proxy(), "http://proxy".into(), api_token(), Arc::new(|| ()));
    let own = first.with(signed_in(), Arc::new(|| ()));
    assert_eq!((&own.sender, own.client.logins().len()), (&first.sender, 2));
    let with_sam = own.with(sam, Arc::new(|| ()));
    assert!(!with_sam.sender.is_same(&first.sender));
    let senders = with_sam.senders();
    assert_eq!((&*senders.invitations.name, &*senders.direct_access.name), ("Sam", "Roger"));
    let only_sam = with_sam.without(CredentialKind::ApiToken);
    assert_eq!(only_sam.sender.name, "Sam");
    assert!(!only_sam.with(unconfirmed, Arc::new(|| ())).sender.is_same(&only_sam.sender));
}

#[test]
fn a_connection_kept_by_the_first_release_opens() {
    let text = r#"{"credentials":{"user":"roger@example.com","token":"api-secret"},"is_identified":true,
        "sender":{"account":"{roger}","name":"Roger","proxy":"http://proxy"}}"#;
    let stored = StoredConnection::from(serde_json::from_str::<StoredConnectionV1>(text).unwrap());
    assert_eq!((stored.logins, &*stored.sender.account), (vec![api_token()], "{roger}"));
}

#[test]
fn an_identity_kept_without_its_account_id_opens() {
    let kept: Identity = serde_json::from_str(r#"{"id":"{roger}","name":"Roger"}"#).unwrap();
    assert_eq!(Some(kept), api_token().identity);
}

#[test]
fn an_api_token_is_known_as_one_when_pasted_as_bearer() {
    let kind = |token| Credentials::bearer(token).unwrap().kind();
    assert_eq!(["ATATT3xF", "abc"].map(kind), [CredentialKind::ApiToken, CredentialKind::OAuth]);
}
