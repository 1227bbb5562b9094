use proptest::prelude::*;
use serde_json::{Value, json};

use super::reply;
use super::script::{Script, page};
use crate::bitbucket::wire::request;
use crate::bitbucket::write::organisation::invitation_call_result;
use crate::bitbucket::write::organisation_setup::{Setup, SetupError};
use crate::domain::batch::CallResult;
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::samples::{address, organisation, seeded};

const GUESS: &str = "ari:cloud:bitbucket::workspace/1234";

fn outcome(status: u16, body: &str) -> Outcome {
    match invitation_call_result(&reply(status, body), &[&address("ana@example.com")]) {
        CallResult::Settled(mut one) => one.remove(0).outcome,
        CallResult::KeyRefused(outcome) => outcome,
        other => panic!("{other:?}"),
    }
}

fn about(email: &str, results: Value) -> String {
    json!({"data": [{"id": "1", "email": email, "results": results}]}).to_string()
}

fn result(status: &str) -> Value {
    json!({"roleAssignmentResult": [{"status": status, "statusReason": "why"}]})
}

#[test]
fn only_an_explicit_invited_for_this_person_is_sent() {
    for (body, status) in [
        (about("ANA@example.com", json!([result("INVITED")])), Status::Sent),
        (about("ana@example.com", result("INVITED")), Status::Sent),
        (about("ana@example.com", json!([result("ERROR")])), Status::Failed),
        (about("ana@example.com", result("ERROR")), Status::Failed),
        (about("ana@example.com", json!([result("INVITED"), result("ERROR")])), Status::Unknown),
        (about("ana@example.com", result("NEW")), Status::Unknown),
        (about("ana@example.com", json!([])), Status::Unknown),
        (about("ben@example.com", result("INVITED")), Status::Unknown),
        ("{}".to_owned(), Status::Unknown),
    ] {
        assert_eq!(outcome(200, &body).status, status, "{body}");
    }
    assert_eq!(outcome(206, &about("ana@example.com", result("ERROR"))).words, "why");
}

#[test]
fn each_refusal_has_its_cause() {
    use ErrorCause::*;
    assert_eq!(
        [400, 401, 402, 403, 404, 409, 502].map(|status| outcome(status, "").cause.unwrap()),
        [
            OrganisationRefusal,
            OrganisationKey,
            NoSubscription,
            OrganisationKeyScoped,
            OrganisationNotFound,
            NoSeats,
            ServerError
        ]
    );
}

#[test]
fn a_record_without_a_text_still_sends_one() {
    let request = request::invite_to_organisation(&[&address("ana@example.com")], &organisation());
    assert!(request.0.body.unwrap().1.contains(request::DEFAULT_NOTIFICATION));
}

fn setup() -> Setup {
    let id = "https://admin.atlassian.com/o/org-1/overview".into();
    Setup { id, key: "org-key".into(), text: "Welcome".into(), ..Setup::default() }
}

fn resolve(setup: &Setup, second_page: Value) -> Result<String, SetupError> {
    let script = Script::new();
    let jira = json!({"id": "ari:cloud:jira::site/1", "attributes": {"name": "acme", "hostUrl": "bitbucket.org/acme"}});
    script.expect("GET /admin/v1/orgs/org-1 ", 200, json!({}));
    script.expect(
        "/workspaces {}",
        200,
        json!({"data": [jira], "links": {"next": "https://x/?cursor=a%3D"}}),
    );
    script.expect(r#"{"cursor":"a="}"#, 200, json!({"data": [second_page]}));
    script.expect(
        "/2.0/user/workspaces",
        200,
        page([json!({"workspace": {"slug": "acme", "uuid": "{1234}"}})]),
    );
    let resolved = script.run(setup.resolve(&script.client(), &["acme".parse().unwrap()]));
    assert_eq!(script.signatures().iter().filter(|header| header.contains("org-key")).count(), 3);
    Ok(resolved?.remove(0).resource)
}

#[test]
fn the_resource_comes_from_the_listing_and_is_asked_for_only_if_none_matches() {
    let other = "ari:cloud:bitbucket::workspace/other";
    let at = |url| json!({"id": other, "attributes": {"name": "acme", "hostUrl": url}});
    assert_eq!(resolve(&setup(), json!({"id": GUESS})).unwrap(), GUESS);
    assert_eq!(resolve(&setup(), at("https://bitbucket.org/acme/")).unwrap(), other);

    let offer = vec![("acme".parse().unwrap(), GUESS.to_owned())];
    let namesake = at("https://bitbucket.org/acme-labs");
    assert_eq!(resolve(&setup(), namesake.clone()), Err(SetupError::Unlisted(offer.clone())));
    let confirmed = Setup { resources: offer.into_iter().collect(), ..setup() };
    assert_eq!(resolve(&confirmed, namesake).unwrap(), GUESS);
}

#[test]
fn a_listing_that_cannot_be_read_does_not_say_that_the_workspace_is_missing() {
    let script = Script::new();
    script.expect("GET /admin/v1/orgs/org-1 ", 200, json!({}));
    script.expect("/workspaces {}", 500, json!({}));
    script.expect("/2.0/user/workspaces", 500, json!({}));
    let resolved = script.run(setup().resolve(&script.client(), &["acme".parse().unwrap()]));
    let message = resolved.unwrap_err().to_string();
    assert!(message.contains("could not be read"), "{message}");
}

#[test]
fn a_faulty_form_is_refused_before_any_request() {
    for (setup, error) in [
        (Setup { id: "a/b".into(), ..setup() }, SetupError::Id),
        (Setup { key: String::new(), ..setup() }, SetupError::Key),
        (Setup { key: "api-secret".into(), ..setup() }, SetupError::OwnToken),
        (Setup { text: " ".into(), ..setup() }, SetupError::Text),
    ] {
        let script = Script::new();
        assert_eq!(script.run(setup.resolve(&script.client(), &[])), Err(error));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_reply_cut_short_is_unknown(cut in 1..120usize) {
        let body = about("ana@example.com", result("INVITED"));
        prop_assert_eq!(outcome(200, &body[..body.len().saturating_sub(cut)]).status, Status::Unknown);
    }
}
