//! Request ids: every answer echoes one, and a write that a browser sends again goes up once.

use std::net::{Shutdown, TcpStream};

use serde_json::json;

use crate::harness::{AUTH, FORM, INVITE, JOHN, Reply, eventually, pair};

const ID: &str = "X-Invites-Request-Id: 0123456789abcdef";
const OTHER_ID: &str = "X-Invites-Request-Id: fedcba9876543210";
/// How the first release of the panel sends: from a browser, with no id.
const BROWSER: [&str; 4] = [AUTH, FORM, "Origin: https://panel.example", "User-Agent: Mozilla/5.0"];

/// Returns once the proxy has closed its side too.
fn hang_up(stream: TcpStream) {
    stream.shutdown(Shutdown::Write).unwrap();
    std::io::read_to_string(stream).unwrap();
}

#[test]
fn every_answer_echoes_the_id_whatever_the_upstream_says() {
    let (proxy, sandbox) = pair(&[]);
    sandbox.control("faults", json!([{"status": 500, "headers": {"x-invites-request-id": "x"}}]));
    for (line, header, status) in [
        ("GET /healthz", AUTH, 200),
        ("GET /2.0/user", AUTH, 500),
        (INVITE, AUTH, 500),
        ("GET /2.0/nothing", AUTH, 404),
        ("GET /2.0/user", "Host: other.example", 403),
    ] {
        let reply = proxy.send(line, &[header, ID, "Origin: https://panel.example"], "");
        assert_eq!(
            (reply.status, reply.header("x-invites-request-id")),
            (status, "0123456789abcdef")
        );
        assert!(reply.header("access-control-expose-headers").contains("x-invites-request-id"));
    }
}

#[test]
fn a_malformed_id_is_refused() {
    let (proxy, sandbox) = pair(&[]);
    let with_id = |id: &str| proxy.invite(&[&format!("X-Invites-Request-Id: {id}")]);
    let malformed = ["", &"a".repeat(15), &"a".repeat(65), "0123456789 abcdef", "0123456789abcdé"];
    for reply in malformed.map(with_id).into_iter().chain([proxy.invite(&[ID, OTHER_ID])]) {
        reply.assert_proxy_error(400, "request_id_refused", false);
        assert_eq!(reply.header("x-invites-request-id"), "");
    }
    assert_eq!(sandbox.received().len(), 0);
    assert_eq!(with_id(&"A-".repeat(32)).status, 200);
}

#[test]
fn every_kind_of_write_goes_up_once_for_each_id() {
    let (proxy, sandbox) = pair(&["--enable-org-invites"]);
    sandbox.control(
        "faults",
        json!([{"status": 429, "body": "Wait", "headers": {"retry-after": "7"}}]),
    );
    for (index, line) in [
        INVITE,
        "PUT /1.0/users/acme/invitations",
        "DELETE /1.0/users/acme/invitations",
        "PUT /2.0/repositories/acme/api/permissions-config/users/1:a",
        "DELETE /2.0/repositories/acme/api/permissions-config/users/1:a",
        "POST /admin/v2/orgs/sandbox-org/users/invite",
    ]
    .into_iter()
    .enumerate()
    {
        for attempt in ["first", "first", "retry"] {
            let id = format!("X-Invites-Request-Id: {attempt}-{index:016}");
            let reply = proxy.send(line, &[AUTH, &id], "{}");
            assert_eq!(
                (reply.status, reply.header("retry-after"), &*reply.body),
                (429, "7", "Wait")
            );
        }
        assert_eq!(sandbox.received().len(), 2 * (index + 1), "{line}");
    }
}

#[test]
fn a_read_is_never_answered_from_memory() {
    let (proxy, sandbox) = pair(&[]);
    for _ in 0..2 {
        proxy.send("GET /2.0/user", &[AUTH, ID], "");
    }
    assert_eq!(sandbox.received().len(), 2);
}

#[test]
fn a_resend_waits_for_a_first_attempt_whose_client_has_gone() {
    for headers in [&[AUTH, FORM, ID][..], &BROWSER] {
        // With one permit, a resend that needed one would be told that nothing was forwarded.
        let (proxy, sandbox) = pair(&["--max-requests", "1"]);
        sandbox.control("faults", json!([{"hold": true, "times": 1}]));
        // An unread answer makes the close a reset.
        let mut first = proxy.begin("GET /healthz", &[], "");
        first.peek(&mut [0]).unwrap();
        proxy.write_request(&mut first, INVITE, headers, JOHN);
        eventually("the write arrives", || sandbox.received().len() == 1);
        drop(first);

        let resend = proxy.begin(INVITE, headers, JOHN);
        assert_eq!(proxy.get("/healthz").status, 200);
        sandbox.control("release", json!(null));
        assert_eq!(Reply::read(resend).json()["email"], "john@example.com");
        assert_eq!(sandbox.received().len(), 1);
    }
}

#[test]
fn a_resend_of_a_write_whose_reply_was_lost_is_lost_too() {
    let (proxy, sandbox) = pair(&[]);
    sandbox.control("faults", json!([{"lose_reply": true, "times": 1}]));
    for _ in 0..2 {
        proxy.invite(&[ID]).assert_proxy_error(502, "reply_lost", true);
    }
    assert_eq!(sandbox.received().len(), 1);
}

#[test]
fn an_id_on_a_different_request_gets_neither_the_answer_nor_through() {
    let (proxy, sandbox) = pair(&["--client-timeout", "1"]);
    proxy.invite(&[ID]);
    for (line, header, body) in [
        (INVITE, "Authorization: Bearer sandbox-spare-token", JOHN),
        (INVITE, "Accept: */*", JOHN),
        (INVITE, AUTH, "permission=admin&email=john@example.com"),
        ("POST /1.0/invitations/acme/api", AUTH, JOHN),
        (INVITE, "Content-Length: 100", "cut short"),
    ] {
        let reply = proxy.send(line, &[header, FORM, ID], body);
        reply.assert_proxy_error(409, "request_id_reused", true);
    }
    assert_eq!(sandbox.received().len(), 1);
}

#[test]
fn of_a_large_reply_only_the_status_is_kept() {
    let (proxy, sandbox) = pair(&[]);
    sandbox.control("faults", json!([{"status": 200, "body": "a".repeat(20_000)}]));
    assert_eq!(proxy.invite(&[ID]).body.len(), 20_000);
    let resent = proxy.invite(&[ID]);
    resent.assert_proxy_error(502, "reply_not_kept", true);
    assert_eq!(resent.json()["error"]["upstream_status"], 200);
    assert_eq!(sandbox.received().len(), 1);
}

#[test]
fn a_kept_reply_holds_no_permit() {
    let (proxy, _sandbox) = pair(&["--max-requests", "1"]);
    assert_eq!([ID, OTHER_ID].map(|id| proxy.invite(&[id]).status), [200, 409]);
}

#[test]
fn without_an_id_a_browsers_repeat_is_a_resend_if_the_first_connection_has_closed() {
    let (proxy, sandbox) = pair(&[]);
    hang_up(proxy.begin(INVITE, &BROWSER, JOHN));
    assert_eq!(proxy.send(INVITE, &BROWSER, JOHN).status, 200);
    assert_eq!(sandbox.received().len(), 1);
}

#[test]
fn without_an_id_a_deliberate_repeat_goes_through() {
    let (proxy, sandbox) = pair(&[]);
    let still_open = proxy.begin(INVITE, &BROWSER, JOHN);
    still_open.peek(&mut [0]).unwrap();
    assert_eq!(proxy.send(INVITE, &BROWSER, JOHN).status, 409);

    let after_429 = "POST /1.0/invitations/acme/api";
    sandbox.control("faults", json!([{"status": 429, "times": 1}]));
    hang_up(proxy.begin(after_429, &BROWSER, JOHN));
    assert_eq!(proxy.send(after_429, &BROWSER, JOHN).status, 200);

    let from_a_script = "POST /1.0/invitations/acme/web";
    hang_up(proxy.begin(from_a_script, &[AUTH, FORM], JOHN));
    assert_eq!(proxy.call(AUTH, from_a_script, JOHN).status, 409);
}
