//! Sizes, times and numbers of clients.

use std::io::{Read, Write};

use serde_json::json;

use crate::harness::{
    AUTH, FORM, INVITE, JOHN, Reply, Server, eventually, listen, pair, proxy_command, read_head,
};

#[test]
fn a_body_may_have_64_kib_and_no_more() {
    let (proxy, sandbox) = pair(&[]);
    // Refused on its word, before any of it is sent.
    proxy.send(INVITE, &["Content-Length: 65537"], "").assert_proxy_error(
        413,
        "body_too_large",
        false,
    );
    let chunked = format!(
        "{INVITE} HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n10001\r\n{}",
        "a".repeat(65_537)
    );
    Reply::read(proxy.write(&chunked)).assert_proxy_error(413, "body_too_large", false);
    assert_eq!(sandbox.received().len(), 0);
    proxy.send(INVITE, &[AUTH], &"a".repeat(65_536));
    assert_eq!(sandbox.received().len(), 1);
}

#[test]
fn endless_headers_are_refused() {
    let (proxy, _sandbox) = pair(&[]);
    let start = "GET /healthz HTTP/1.1\r\nX: ";
    assert_eq!(
        Reply::read(proxy.write(&format!("{start}{}", "a".repeat(32 * 1024 - start.len())))).status,
        431
    );
}

#[test]
fn an_endless_reply_is_cut_off() {
    let port = listen(|mut stream| {
        read_head(&mut stream);
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
        let _ = stream.write_all(&vec![b'a'; 4 * 1024 * 1024 + 1]);
    });
    let proxy = Server::start(&mut proxy_command(&format!("http://127.0.0.1:{port}")));
    proxy.get("/2.0/user").assert_proxy_error(502, "reply_unreadable", true);
}

#[test]
fn slow_and_idle_clients_are_dropped() {
    let (proxy, sandbox) = pair(&["--client-timeout", "1"]);
    let (idle, slow_headers) = (proxy.write(""), proxy.write("GET /healthz HTTP/1.1\r\nHo"));
    proxy.send(INVITE, &["Content-Length: 10"], "half").assert_proxy_error(
        408,
        "body_incomplete",
        false,
    );
    for mut stream in [idle, slow_headers] {
        assert_eq!(stream.read(&mut [0]).unwrap(), 0);
    }
    assert_eq!(sandbox.received().len(), 0);
}

#[test]
fn a_crowd_of_slow_clients_shuts_nobody_out_and_cuts_no_write_short() {
    let (proxy, sandbox) = pair(&["--client-timeout", "60", "--max-requests", "2"]);
    sandbox.control("faults", json!([{"matching": "POST", "hold": true}]));
    let under_way = proxy.begin(INVITE, &[AUTH, FORM], JOHN);
    eventually("the write arrives", || sandbox.received().len() == 1);

    let mut crowd: Vec<_> =
        (0..600).map(|_| proxy.begin(INVITE, &["Content-Length: 10"], "")).collect();
    assert_eq!(proxy.get("/2.0/user").status, 200);
    let first = crowd[0].read(&mut [0]).map_err(|error| error.kind());
    assert!(
        matches!(first, Ok(0) | Err(std::io::ErrorKind::ConnectionReset)),
        "the stalest was kept: {first:?}"
    );
    sandbox.control("release", json!(null));
    assert_eq!(Reply::read(under_way).status, 200);
}

#[test]
fn a_client_that_never_reads_gives_its_place_back() {
    let (proxy, sandbox) = pair(&["--client-timeout", "1", "--max-requests", "1"]);
    sandbox.control(
        "faults",
        json!([{"matching": "groups", "status": 200, "body": "a".repeat(1_900_000)}]),
    );
    let request = format!("GET /1.0/groups/acme/ HTTP/1.1\r\nHost: localhost\r\n{AUTH}\r\n\r\n");
    let deaf = proxy.write(&request.repeat(40));
    eventually("it is dropped", || (&deaf).write(b"\r\n").is_err());
    assert!(sandbox.received().len() < 40, "its replies piled up in the proxy");
    assert_eq!(proxy.get("/2.0/user").status, 200);
}

#[test]
fn requests_beyond_the_limit_are_refused_at_once() {
    let (proxy, sandbox) = pair(&["--max-requests", "1"]);
    sandbox.control("faults", json!([{"hold": true, "times": 1}]));
    let first = proxy.begin("GET /2.0/user", &[AUTH], "");
    eventually("the first arrives", || sandbox.received().len() == 1);
    proxy.invite(&[]).assert_proxy_error(503, "busy", false);
    assert_eq!(proxy.get("/healthz").status, 200);
    sandbox.control("release", json!(null));
    assert_eq!((Reply::read(first).status, proxy.invite(&[]).status), (200, 200));
}

#[test]
fn a_slow_reply_is_lost_but_a_slow_handshake_never_reached_bitbucket() {
    let (proxy, sandbox) = pair(&["--upstream-timeout", "2"]);
    sandbox.control("faults", json!([{"hold": true}]));
    proxy.invite(&[]).assert_proxy_error(504, "reply_timeout", true);

    let silent = listen(|mut stream| drop(stream.read_to_end(&mut Vec::new())));
    let roots = crate::tls::Certificate::new();
    let mut command = proxy_command(&format!("https://127.0.0.1:{silent}"));
    let proxy = Server::start(
        command.args(["--upstream-timeout", "2"]).env("SSL_CERT_FILE", roots.file.path()),
    );
    proxy.invite(&[]).assert_proxy_error(502, "upstream_unreachable", false);
}
