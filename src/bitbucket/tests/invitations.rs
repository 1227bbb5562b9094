use serde_json::json;

use crate::bitbucket::wire::invitation::{FieldValue, Invitation, InvitationError, ReplyField};

const DOCUMENTED: &str = include_str!("../../../tests/fixtures/invitation.json");

fn with(mut json: serde_json::Value) -> Invitation {
    json["email"] = "ana@example.com".into();
    Invitation::from_reply(&json.to_string())
}

#[test]
fn the_documented_reply_keeps_every_field() {
    let printed = format!("HTTP/1.1 200 OK\r\nServer: x\r\n\r\n{DOCUMENTED}");
    let invitation = Invitation::from_reply(Invitation::body_of(&printed).unwrap());
    let size = |field: &ReplyField| match &field.value {
        FieldValue::Nested(fields) => fields.len(),
        _ => 1,
    };
    assert_eq!(Vec::from_iter(invitation.fields().iter().map(size)), [1, 7, 1, 21, 1]);
    assert_eq!(invitation.inviter().unwrap(), "Roger");
    assert_eq!(invitation.repository().unwrap().to_string(), "roger/ramjet");
    assert!(invitation.avatar().is_some());
}

#[test]
fn older_null_and_unknown_fields_are_shown_as_they_are() {
    let invitation = with(
        json!({"invited_by": {"first_name": "Ro", "last_name": "Ger"}, "repository": 7, "sent_on": ["x"], "new_key": null}),
    );
    assert_eq!(invitation.inviter().unwrap(), "Ro Ger");
    assert_eq!((invitation.repository(), invitation.sent_on()), (None, None));
    let own = invitation.fields();
    assert_eq!(
        own.iter().map(|field| &*field.label).collect::<Vec<_>>(),
        ["Email", "Invited by", "New key", "Repository", "Sent"]
    );
}

#[test]
fn only_web_urls_become_links() {
    let website =
        |url: &str| with(json!({"repository": {"website": url}})).repository_field("website");
    assert_eq!(website("https://example.com"), FieldValue::Link("https://example.com".into()));
    for url in ["javascript:alert(1)", "data:text/html,x", "//example.com"] {
        assert_eq!(website(url), FieldValue::Text(url.into()));
    }
}

#[test]
fn avatars_come_only_from_atlassian_or_gravatar() {
    let loads = |url: &str| with(json!({"invited_by": {"avatar": url}})).avatar().is_some();
    assert!(loads("https://secure.gravatar.com/avatar/1"));
    for url in [
        "http://secure.gravatar.com/1",
        "https://evilgravatar.com/1",
        "https://gravatar.com.evil.example/1",
        "https://evil.example\\.gravatar.com/1",
        "https://evil.example#.gravatar.com/1",
        "https://gravatar.com@evil.example/1",
    ] {
        assert!(!loads(url), "{url}");
    }
}

#[test]
fn what_is_no_invitation_is_refused_by_name() {
    assert_eq!(Invitation::body_of("{"), Err(InvitationError::NotJson));
    assert_eq!(Invitation::body_of(" \n"), Err(InvitationError::Empty));
    assert_eq!(Invitation::body_of("[1]"), Err(InvitationError::NoEmail));
    assert_eq!(Invitation::body_of(&" ".repeat(1_000_001)), Err(InvitationError::TooLarge));
}
