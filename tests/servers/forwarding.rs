//! What passes through the proxy in each direction.

use std::io::Write;

use serde_json::json;

use crate::harness::{
    AUTH, FORM, INVITE, JOHN, PANEL_ORIGIN, Server, listen, pair, proxy_command, read_head,
};

#[test]
fn the_documented_request_works_with_only_the_host_changed() {
    let (proxy, _sandbox) = pair(&[]);
    let basic = "Authorization: Basic cm9nZXJAZXhhbXBsZS5jb206c2FuZGJveC10b2tlbg==";
    let reply = proxy.send(INVITE, &[basic, FORM], JOHN);
    assert_eq!((reply.status, reply.header("cache-control")), (200, "no-store"));
    assert_eq!(reply.json()["email"], "john@example.com");
}

#[test]
fn queries_and_account_ids_keep_their_meaning() {
    let (proxy, sandbox) = pair(&[]);
    proxy.get("/2.0/workspaces/acme/members?q=a%2Bb+%26%22&fields=%2Bvalues.user.email");
    for account in ["557058:ec25", "%7Bab-12%7D"] {
        proxy.send(
            &format!("PUT /2.0/repositories/acme/api/permissions-config/users/{account}"),
            &[AUTH],
            "",
        );
    }
    let received = sandbox.received();
    assert_eq!(received[0]["query"], json!({"q": "a+b &\"", "fields": "+values.user.email"}));
    assert!(received[1]["path"].as_str().unwrap().ends_with("/557058:ec25"));
    assert!(received[2]["path"].as_str().unwrap().ends_with("/{ab-12}"));
}

#[test]
fn access_can_be_read_and_removed() {
    let (proxy, sandbox) = pair(&[]);
    let query = "q=permission%3D%22read%22&fields=values.user&pagelen=100";
    let readers = proxy.get(&format!("/2.0/workspaces/acme/permissions/repositories/api?{query}"));
    let maria = readers.json()["values"][0]["user"]["account_id"].as_str().unwrap().to_owned();
    let grant = format!("/2.0/repositories/acme/api/permissions-config/users/{maria}");
    assert_eq!(proxy.get(&grant).json()["permission"], "read");
    assert_eq!(proxy.send(&format!("DELETE {grant}"), &[AUTH], "").status, 204);
    let grants = &sandbox.world()["workspaces"]["acme"]["repositories"]["api"]["grants"];
    assert_eq!(grants, &json!({"noor@example.com": "admin"}));
}

#[test]
fn a_workspaces_access_can_be_read_and_a_group_member_removed_by_uuid_alone() {
    let (proxy, sandbox) = pair(&[]);
    sandbox.change(json!({"add_to_group": {"workspace": "acme", "group": "guests", "emails": ["maria@example.com"]}}));
    let all = proxy.get("/2.0/workspaces/acme/permissions/repositories?pagelen=100").json();
    let remove = |key: &str| {
        let id =
            all["values"][0]["user"][key].as_str().unwrap().replace('{', "%7B").replace('}', "%7D");
        proxy.send(&format!("DELETE /1.0/groups/acme/guests/members/{id}"), &[AUTH], "").status
    };
    assert_eq!(["account_id", "uuid", "uuid"].map(remove), [404, 204, 404]);
}

#[test]
fn only_listed_headers_go_up() {
    let (proxy, sandbox) = pair(&[]);
    proxy.invite(&[
        "Cookie: a=b",
        "Origin: https://panel.example",
        "X-HTTP-Method-Override: DELETE",
        "X-Forwarded-For: x",
        "X-Invites-Request-Id: 0123456789abcdef",
    ]);
    let headers = sandbox.received()[0]["headers"].clone();
    let names: Vec<_> = headers.as_object().unwrap().keys().collect();
    assert_eq!(names, ["authorization", "content-length", "content-type", "host", "user-agent"]);
    assert_eq!(headers["host"], sandbox.address);
}

#[test]
fn only_listed_headers_come_down_and_html_is_text() {
    let (proxy, sandbox) = pair(&[]);
    let dropped = [
        "set-cookie",
        "www-authenticate",
        "location",
        "x-invites-proxy-error",
        "x-invites-request-id",
        "access-control-allow-credentials",
    ];
    let mut headers = json!({
        "content-type": "text/html", "cache-control": "public",
        "retry-after": "7", "x-ratelimit-reset": "9", "x-oauth-scopes": "account",
    });
    dropped.iter().for_each(|name| headers[name] = "x".into());
    sandbox.control(
        "faults",
        json!([{"status": 401, "body": "<script>alert(1)</script>", "headers": headers}]),
    );

    let reply = proxy.invite(&["Origin: https://panel.example"]);
    assert_eq!(dropped.map(|name| reply.header(name)), [""; 6]);
    let kept = [
        "retry-after",
        "x-ratelimit-reset",
        "x-oauth-scopes",
        "content-type",
        "x-content-type-options",
        "cache-control",
    ];
    assert_eq!(
        kept.map(|name| reply.header(name)),
        ["7", "9", "account", "text/plain; charset=utf-8", "nosniff", "no-store"]
    );
    assert!(reply.header("access-control-expose-headers").starts_with("retry-after, x-ratelimit-"));
    assert!(reply.header("content-security-policy").contains("sandbox"));
}

#[test]
fn redirects_and_replies_that_browsers_retry_are_not_relayed() {
    let (proxy, sandbox) = pair(&[]);
    for status in [302, 307, 408, 421] {
        let location = format!("{}/2.0/user", sandbox.url());
        sandbox.control("faults", json!([{"status": status, "headers": {"location": location}}]));
        let reply = proxy.invite(&[]);
        reply.assert_proxy_error(502, "reply_not_relayed", true);
        assert_eq!(reply.header("location"), "");
    }
    assert_eq!(sandbox.received().len(), 4);
}

#[test]
fn a_write_is_not_retried_when_a_reused_connection_breaks() {
    let (proxy, sandbox) = pair(&[]);
    proxy.get("/2.0/user");
    sandbox.control("faults", json!([{"lose_reply": true, "times": 1}]));
    let reply = proxy.invite(&["Origin: https://panel.example"]);
    reply.assert_proxy_error(502, "reply_lost", true);
    assert_eq!(reply.header("access-control-allow-origin"), PANEL_ORIGIN);
    assert_eq!(sandbox.received().len(), 2);
}

#[test]
fn an_upstream_that_is_down_was_never_reached() {
    let (proxy, sandbox) = pair(&[]);
    drop(sandbox);
    proxy.invite(&[]).assert_proxy_error(502, "upstream_unreachable", false);
}

#[test]
fn a_reply_cut_short_still_tells_its_status() {
    let port = listen(|mut stream| {
        read_head(&mut stream);
        stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\n{").unwrap();
    });
    let reply =
        Server::start(&mut proxy_command(&format!("http://127.0.0.1:{port}"))).get("/2.0/user");
    reply.assert_proxy_error(502, "reply_unreadable", true);
    assert_eq!(reply.json()["error"]["upstream_status"], 200);
}
