use serde_json::json;

use super::script::{Script, api_token, page, signed_in};
use crate::bitbucket::auth::login::Login;
use crate::bitbucket::read::diagnosis::{TaskStatus, diagnose, report};

/// The report of a connection whose member look-up is refused in words that name someone.
fn report_of(login: Login) -> (String, Vec<TaskStatus>) {
    let script = Script::new();
    let client = script.client_with([login]);
    script.expect("GET /2.0/user ", 200, json!({}));
    script.expect("GET /2.0/user/workspaces", 200, page([]));
    script.expect("GET /2.0/repositories/acme?", 200, page([json!({"full_name": "acme/api"})]));
    script.expect("GET /2.0/repositories/acme/api/permissions", 500, json!(null));
    script.expect("GET /2.0/workspaces/acme/members", 403, json!("Not for roger@example.com"));
    script.expect("GET /1.0/users/acme/invitations", 200, json!([]));
    let findings = script.run(diagnose(&client, Some(&"acme".parse().unwrap()), &[]));
    (report(&client.logins(), &findings), findings.iter().map(|finding| finding.answer).collect())
}

#[test]
fn reads_are_tried_and_no_write_is_said_to_work() {
    use TaskStatus::*;
    let reads = [Works, Works, Works, CannotTell, Fails, Works];
    assert_eq!(report_of(api_token()).1, [&reads[..], &[CannotTell; 5]].concat());
    let narrow = Login { scopes: Some(vec!["account".into()]), ..signed_in() };
    assert_eq!(
        report_of(narrow).1,
        [&reads[..], &[Fails, CannotTell, Fails, Fails, Fails]].concat()
    );
}

#[test]
fn a_report_names_nobody_and_no_scope_that_the_token_cannot_hold() {
    let (text, _) = report_of(api_token());
    assert!(text.contains("Tell who is a member: Does not work. Only workspace admins"), "{text}");
    for private in ["@", "Roger", "acme", "api-secret", "account:write", "repository:admin"] {
        assert!(!text.contains(private), "{private} in {text}");
    }
}
