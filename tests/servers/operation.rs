//! Starting, watching and stopping the proxy.

use std::net::TcpStream;

use serde_json::json;

use crate::harness::{
    AUTH, FORM, INVITE, JOHN, Reply, Server, eventually, pair, proxy_command, sandbox,
};

const NOWHERE: &str = "http://127.0.0.1:1";

#[test]
fn a_bad_setting_stops_start_up_with_the_flags_name() {
    let taken = sandbox();
    for (flag, value) in [
        ("--listen", "nonsense"),
        ("--listen", &taken.address),
        ("--upstream", "http://api.example"),
        ("--upstream", "https://user:secret@api.example"),
        ("--upstream", "https://api.example/2.0"),
        ("--upstream", "https://api.example:99999"),
        ("--org-upstream", "http://api.example"),
        ("--oauth-upstream", "http://site.example"),
        ("--allow-origin", "*"),
        ("--allow-origin", "null"),
        ("--allow-origin", "https://*.example.com"),
        ("--allow-origin", "https://panel.example/path"),
        ("--allow-host", "https://proxy.example"),
        ("--panel", "no-such-folder"),
        ("--panel-config", "Cargo.toml"),
        ("--client-timeout", "0"),
        ("--max-requests", "0"),
    ] {
        let output = proxy_command(NOWHERE).args([flag, value]).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && message.contains(flag), "{flag} {value}: {message}");
        assert!(!message.contains("secret"));
    }
}

#[test]
fn every_flag_has_an_environment_variable() {
    let printed = |flag| {
        String::from_utf8(proxy_command(NOWHERE).arg(flag).output().unwrap().stdout).unwrap()
    };
    assert_eq!(printed("--version").trim(), concat!("invites-proxy ", env!("CARGO_PKG_VERSION")));
    let help = printed("--help");
    let flags: Vec<_> =
        help.lines().filter_map(|line| line.trim().strip_prefix("--")?.split(' ').next()).collect();
    assert_eq!(flags.len(), 14);
    for flag in flags {
        assert!(
            help.contains(&format!("[env: INVITES_{}", flag.to_uppercase().replace('-', "_"))),
            "{flag}"
        );
    }
    let settings = [
        ("INVITES_ALLOW_ORIGIN", "https://a.example, https://B.example:443/"),
        ("INVITES_ENABLE_ORG_INVITES", "1"),
    ];
    let health = Server::start(proxy_command(NOWHERE).envs(settings)).send(
        "GET /healthz",
        &["Origin: https://b.example"],
        "",
    );
    assert_eq!(
        health.json(),
        json!({
            "status": "ok", "service": "invites-proxy", "version": env!("CARGO_PKG_VERSION"), "upstream": NOWHERE,
            "org_invites": true, "request_ids": true, "oauth": null,
        })
    );
}

#[test]
fn the_log_has_nothing_that_a_client_wrote() {
    let (proxy, _sandbox) = pair(&[]);
    proxy.invite(&[]);
    proxy.get("/2.0/workspaces/acme/members?q=john@example.com");
    proxy.send("sandbox-token /john@example.com", &[], "");
    proxy.terminate();
    let log = proxy.log();
    let (at_start, log) = log.split_once('\n').unwrap();
    assert!(at_start.starts_with("Signing in is off"), "{at_start}");
    let is_duration =
        |word: &&str| word.strip_suffix("ms").is_some_and(|count| count.parse::<u32>().is_ok());
    assert_eq!(log.split_whitespace().filter(is_duration).count(), 3);
    assert_eq!(
        log.split_whitespace().filter(|word| !is_duration(word)).collect::<Vec<_>>().join(" "),
        "POST /1.0/invitations/{workspace}/{repository} 200 GET /2.0/workspaces/{workspace}/members 400 OTHER - 404 route_refused"
    );
}

#[test]
fn sigterm_lets_a_request_in_flight_finish_and_refuses_the_next_before_the_port_closes() {
    let (proxy, sandbox) = pair(&[]);
    sandbox.control("faults", json!([{"hold": true}]));
    let (_idle, under_way) = (proxy.write(""), proxy.begin(INVITE, &[AUTH, FORM], JOHN));
    eventually("the write arrives", || sandbox.received().len() == 1);
    proxy.terminate();
    eventually("it says that it is stopping", || proxy.send("GET /healthz", &[], "").status == 503);
    sandbox.control("release", json!(null));
    assert_eq!(Reply::read(under_way).status, 200);
    proxy.invite(&[]).assert_proxy_error(503, "busy", false);
    eventually("the port closes", || TcpStream::connect(&proxy.address).is_err());
    assert_eq!(sandbox.received().len(), 1);
    assert!(proxy.log().contains(" 200 "));
}
