use proptest::prelude::*;
use serde_json::json;

use super::reply;
use crate::bitbucket::auth::credentials::Credentials;
use crate::bitbucket::wire::call_result;
use crate::bitbucket::wire::reply::Reply;
use crate::domain::batch::{CallResult, CredentialStatus};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::samples::seeded;

const NO_ACCESS: &str = "You do not have access to view this workspace.";
const FIELDS: &str =
    r#"{"error":{"message":"Bad request","fields":{"email":["Invalid.","Too long."]}}}"#;
const NO_ROUTE: &str =
    r#"{"error":{"message":"Resource not found","detail":"There is no API hosted at this URL."}}"#;
const DEPRECATED: &str = r#"{"error":{"message":"Functionality has been deprecated","data":{"announcement_url":"https://example.com/why"}}}"#;

fn outcomes(call_result: CallResult) -> Vec<Outcome> {
    let CallResult::Settled(settlements) = call_result else { panic!("{call_result:?}") };
    settlements.into_iter().map(|settlement| settlement.outcome).collect()
}

fn from_proxy(code: &'static str, error: serde_json::Value) -> Reply {
    let header = |name: &str| (name == "x-invites-proxy-error").then(|| code.to_owned());
    Reply::new(502, header, json!({"type": "proxy_error", "error": error}).to_string(), 0)
}

#[test]
fn every_documented_reply_has_its_own_outcome() {
    use ErrorCause::*;
    let scope =
        r#"{"type":"error","error":{"message":"No.","detail":{"required":["a"],"granted":["b"]}}}"#;
    let ordinary_404 =
        "You may not have access to this repository or it no longer exists in this workspace.";
    for (code, body, status, cause) in [
        (200, "{", Status::Sent, None),
        (204, "", Status::Sent, None),
        (409, "Conflict", Status::AlreadyInvited, None),
        (400, "public@example.com is no valid e-mail address", Status::Failed, Some(BadAddress)),
        (400, "Invalid permission", Status::Failed, Some(BadPermission)),
        (400, "No read permission on a public repository", Status::Failed, Some(PublicRepository)),
        (400, "", Status::Failed, Some(BadRequest)),
        (400, FIELDS, Status::Failed, Some(BadAddress)),
        (403, NO_ACCESS, Status::Failed, Some(NoWorkspaceAccess)),
        (404, NO_ACCESS, Status::Failed, Some(NoWorkspaceAccess)),
        (404, NO_ROUTE, Status::Failed, Some(RouteRetired)),
        (410, DEPRECATED, Status::Failed, Some(RouteRetired)),
        (404, ordinary_404, Status::Failed, Some(NotFound)),
        (401, scope, Status::Failed, Some(MissingScope)),
        (403, scope, Status::Failed, Some(MissingScope)),
        (403, "", Status::Failed, Some(Forbidden)),
        (402, "", Status::Failed, Some(PlanLimit)),
        (410, "", Status::Failed, Some(OtherRefusal)),
        (500, "", Status::Unknown, Some(ServerError)),
        (504, "<html>", Status::Unknown, Some(ServerError)),
    ] {
        let outcome = outcomes(call_result::invitation(&reply(code, body))).remove(0);
        assert_eq!((outcome.status, outcome.cause), (status, cause), "{code} {body}");
    }
}

#[test]
fn bitbuckets_words_are_kept_in_every_form() {
    for (body, words) in [
        ("Plain\n text", "Plain text"),
        (r#"{"error":{"message":"No.","detail":"Because."}}"#, "No. Because."),
        (
            r#"{"error":{"message":"No.","detail":{"required":["a","b"],"granted":["c"]}}}"#,
            "No. Required: a, b. Granted: c.",
        ),
        (FIELDS, "Bad request email: Invalid. Too long."),
        (r#"{"error":{"message":"No.","fields":{"email":"Invalid."}}}"#, "No. email: Invalid."),
        (r#"{"error":{"message":"No.","data":{"arguments":{"q":["Odd."]}}}}"#, "No. q: Odd."),
        ("<html><title>Bad gateway</title><body>…</body></html>", "Bad gateway"),
    ] {
        assert_eq!(call_result::failure(&reply(403, body)).words, words);
    }
    assert_eq!(call_result::failure(&reply(403, &"é".repeat(5000))).words.chars().count(), 601);
}

#[test]
fn no_access_to_a_workspace_suggests_admin_atlassian_com_only_for_one_of_its_members() {
    for (status, caller_is_member, is_managed) in [
        (400, true, true),
        (404, true, true),
        (403, true, false),
        (400, false, false),
        (404, false, false),
    ] {
        let reply = Reply { caller_is_member, ..reply(status, NO_ACCESS) };
        for outcome in
            [outcomes(call_result::invitation(&reply)).remove(0), call_result::failure(&reply)]
        {
            assert_eq!(
                outcome.cause == Some(ErrorCause::ManagedWorkspace),
                is_managed,
                "{reply:?}"
            );
        }
    }
}

#[test]
fn a_retired_route_is_told_on_every_route_and_names_its_announcement() {
    let gone = reply(404, NO_ROUTE);
    for call_result in [call_result::grant(&gone, true), call_result::before_grant(&gone)] {
        assert_eq!(outcomes(call_result)[0].cause, Some(ErrorCause::RouteRetired));
    }
    let outcome = call_result::failure(&reply(410, DEPRECATED));
    assert_eq!(outcome.announcement_url(), Some("https://example.com/why"));
}

#[test]
fn the_proxys_errors_tell_never_sent_from_reply_lost() {
    let never =
        call_result::invitation(&from_proxy("upstream_unreachable", json!({"forwarded": false})));
    assert!(
        matches!(never, CallResult::Unreached(outcome) if outcome.cause == Some(ErrorCause::BitbucketUnreachable))
    );
    for error in
        [json!({"forwarded": true}), json!({}), json!({"forwarded": true, "upstream_status": 302})]
    {
        assert_eq!(
            outcomes(call_result::invitation(&from_proxy("reply_lost", error)))[0].status,
            Status::Unknown
        );
    }
    let cut_short =
        from_proxy("reply_unreadable", json!({"forwarded": true, "upstream_status": 200}));
    assert_eq!(outcomes(call_result::invitation(&cut_short))[0].status, Status::Sent);
}

#[test]
fn a_429_passes_on_how_long_to_wait() {
    let now = 1_797_748_200_000;
    for (name, value, wait) in [
        ("retry-after", "30", Some(30_000)),
        ("retry-after", "Sun, 20 Dec 2026 06:31:00 GMT", Some(60_000)),
        ("retry-after", "soon", None),
        ("x-ratelimit-reset", "2026-12-20T06:31:00Z", Some(60_000)),
        ("x-ratelimit-reset", "2026-12-20T06:32Z", Some(120_000)),
        ("x-ratelimit-reset", "3600", Some(3_600_000)),
        ("x-ratelimit-reset", "1797748210", Some(10_000)),
    ] {
        let reply = Reply::new(
            429,
            |header| (header == name).then(|| value.to_owned()),
            String::new(),
            now,
        );
        assert_eq!(call_result::invitation(&reply), CallResult::Throttled { wait }, "{value}");
    }
}

#[test]
fn a_401_is_judged_by_a_second_look() {
    let token = Credentials::bearer("token").unwrap();
    let credential_status = |status, worked| match call_result::denial(
        Outcome::failed(ErrorCause::Unauthorised),
        status,
        worked,
        &token,
    ) {
        CallResult::Denied(_, credential_status) => credential_status,
        other => panic!("{other:?}"),
    };
    assert_eq!(credential_status(Some(200), false), CredentialStatus::Valid);
    assert_eq!(credential_status(Some(401), true), CredentialStatus::Expired);
    assert_eq!(credential_status(Some(401), false), CredentialStatus::Unclear);
    assert_eq!(credential_status(None, true), CredentialStatus::Unclear);
}

#[test]
fn a_refused_grant_waits_only_for_a_newcomer() {
    let status =
        |code, newcomer| outcomes(call_result::grant(&reply(code, ""), newcomer))[0].status;
    assert_eq!(
        [status(404, true), status(404, false), status(402, true)],
        [Status::Waiting, Status::Failed, Status::Failed]
    );
    assert_eq!(outcomes(call_result::before_grant(&reply(500, "")))[0].status, Status::Failed);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn only_a_2xx_is_ever_sent(status in 100..600u16, body in ".{0,40}") {
        let call_result = call_result::invitation(&reply(status, &body));
        let is_sent = matches!(call_result, CallResult::Settled(rows) if rows[0].outcome.status == Status::Sent);
        prop_assert_eq!(is_sent, (200..300).contains(&status));
    }
}
