use serde_json::json;

use crate::bitbucket::auth::credentials::{Credentials, CredentialsError};
use crate::bitbucket::wire::access::open_invitations;
use crate::bitbucket::wire::lookup::ListPage;
use crate::bitbucket::wire::request;
use crate::domain::samples::{address, repository};
use crate::domain::values::permission::Permission;

fn query(request: &request::Request, key: &str) -> String {
    form_urlencoded::parse(request.query.as_bytes())
        .find(|(name, _)| name == key)
        .unwrap()
        .1
        .into_owned()
}

#[test]
fn the_address_travels_encoded_in_the_body() {
    let request = request::invite(
        &address("a+b&permission=admin@example.com"),
        &repository("roger/ramjet"),
        Permission::Read,
    );
    assert_eq!(
        (request.method, &*request.path_and_query()),
        ("POST", "/1.0/invitations/roger/ramjet")
    );
    assert_eq!(
        request.body.unwrap().1,
        "permission=read&email=a%2Bb%26permission%3Dadmin%40example.com"
    );
}

#[test]
fn text_stays_text_in_queries_and_paths() {
    let search = request::repositories(&"acme".parse().unwrap(), r#"x" OR name ~ "\"#);
    assert_eq!(query(&search, "q"), r#"name ~ "x\" OR name ~ \"\\""#);
    let grant = request::grant("../{x}?", &repository("acme/api"), Permission::Read);
    assert!(grant.path.ends_with("/users/%2E%2E%2F%7Bx%7D%3F"));
}

#[test]
fn members_are_asked_after_ninety_at_a_time_in_urls_of_bounded_length() {
    let calls = |local: &str| {
        let addresses: Vec<_> =
            (0..200).map(|n| address(&format!("{local}{n}@example.com"))).collect();
        let workspace = "w".repeat(100).parse().unwrap();
        request::member_parts(&addresses)
            .into_iter()
            .map(|part| request::members(&workspace, part))
            .collect::<Vec<_>>()
    };
    let sizes = |calls: &[request::Request]| {
        calls.iter().map(|call| query(call, "q").matches('@').count()).collect::<Vec<_>>()
    };
    assert_eq!(sizes(&calls("p")), [90, 90, 20]);
    assert!(calls("p")[0].query.contains("fields=%2Bvalues.user.email"));
    for long in [calls(&"+".repeat(60)), calls(&"x".repeat(22))] {
        assert!(
            long.iter().all(|call| format!("GET {} HTTP/1.1", call.path_and_query()).len() < 3_500)
        );
        assert_eq!(sizes(&long).iter().sum::<usize>(), 200);
    }
}

#[test]
fn the_next_page_is_followed_only_on_bitbuckets_host_and_the_same_route() {
    let next = |url: &str| {
        let page = ListPage::read(
            json!({"values": [], "next": url}),
            &request::workspaces(),
            "http://127.0.0.1:1",
        );
        page.map(|page| page.next.unwrap().path_and_query())
    };
    assert_eq!(
        next("https://api.bitbucket.org/2.0/other?page=2").unwrap(),
        "/2.0/user/workspaces?page=2"
    );
    assert_eq!(next("https://api.bitbucket.org.evil.example/2.0/user/workspaces?page=2"), None);
    assert_eq!(next("https://api.bitbucket.org@evil.example/x?page=2"), None);
}

#[test]
fn pending_invitations_are_gathered_by_address() {
    let list = [
        json!({"email": "a@example.com", "groups": ["acme/x"], "utc_sent_on": "1970-01-01 00:00:09+00:00"}),
        json!({"email": "A@example.com", "groups": ["acme/x", "acme/y"]}),
    ];
    let pending = open_invitations(&"acme".parse().unwrap(), &list);
    assert_eq!((pending.len(), pending[0].groups.len(), pending[0].sent_at), (1, 2, Some(9_000)));
}

#[test]
fn credentials_leave_only_as_a_header() {
    let basic = Credentials::basic(" roger@example.com ", "secret-token\n").unwrap();
    assert_eq!(basic.authorization(), "Basic cm9nZXJAZXhhbXBsZS5jb206c2VjcmV0LXRva2Vu");
    assert_eq!(format!("{basic:?}"), "Credentials([redacted])");
    assert_eq!(
        basic.redact(&format!("{} secret-token", basic.authorization())),
        "Basic [redacted] [redacted]"
    );
    assert_eq!(Credentials::bearer("Bearer abc").unwrap().authorization(), "Bearer abc");
    assert_eq!(Credentials::bearer("a\r\nX-Evil: 1"), Err(CredentialsError::Token));
    assert_eq!(Credentials::basic("a:b", "token"), Err(CredentialsError::User));
}
