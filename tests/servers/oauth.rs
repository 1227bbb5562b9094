//! The proxy's token route, and its secret.

use std::process::Command;

use serde_json::json;

use crate::harness::{AUTH, FORM, Server, basic, bearer, pair, proxy_command, sandbox};
use crate::sandbox::oauth::{CALLBACK, TOKEN, VERIFIER, code};

const SECRET_VARIABLE: &str = "INVITES_OAUTH_CLIENT_SECRET";
const SECRET: &str = "sandbox-secret";

fn with_oauth_client(sandbox: &Server) -> Command {
    let mut command = proxy_command(&sandbox.url());
    command.args(["--oauth-client-id", "sandbox-client"]).env(SECRET_VARIABLE, SECRET);
    command
}

#[test]
fn a_code_and_then_a_refresh_token_are_exchanged_at_the_oauth_upstream() {
    let (api, site) = (sandbox(), sandbox());
    let proxy = Server::start(with_oauth_client(&api).args(["--oauth-upstream", &site.url()]));
    let authorize_url = format!("{}/site/oauth2/authorize", site.url());
    assert_eq!(
        proxy.get("/healthz").json()["oauth"],
        json!({"client_id": "sandbox-client", "authorize_url": authorize_url})
    );
    let form = format!(
        "grant_type=authorization_code&code={}&redirect_uri={CALLBACK}&code_verifier={VERIFIER}",
        code(&site)
    );
    let first = proxy.send(TOKEN, &[FORM], &form).json();
    let form = format!(
        "grant_type=refresh_token&refresh_token={}",
        first["refresh_token"].as_str().unwrap()
    );
    let headers = [FORM, "X-Invites-Request-Id: 0123456789abcdef"];
    let second = proxy.send(TOKEN, &headers, &form);
    assert_eq!(second.header("cache-control"), "no-store");
    let token = bearer(second.json()["access_token"].as_str().unwrap());
    assert_eq!(site.call(&token, "GET /2.0/user", "").status, 200);
    assert_eq!(api.received().len(), 0);

    // Had the proxy kept the tokens, it would answer with them again.
    assert_eq!(proxy.send(TOKEN, &headers, &form).json()["error"], "invalid_grant");
}

#[test]
fn the_form_and_the_credentials_are_the_proxys_own() {
    let sandbox = sandbox();
    let proxy = Server::start(&mut with_oauth_client(&sandbox));
    let form = "scope=all&refresh_token=a%26b;c&code=x&client_id=other&grant_type=refresh_token";
    proxy.send(TOKEN, &[AUTH, "Content-Type: multipart/form-data; boundary=a"], form);
    proxy.send("GET /2.0/user", &[], "");
    let [token, user] = &sandbox.received()[..] else { panic!("not two requests") };
    assert_eq!(token["body"], "grant_type=refresh_token&refresh_token=a%26b%3Bc");
    assert_eq!(token["headers"]["content-type"], "application/x-www-form-urlencoded");
    let authorization = token["headers"]["authorization"].as_str().unwrap();
    assert_eq!(format!("Authorization: {authorization}"), basic("sandbox-client", SECRET));
    assert!(user["headers"]["authorization"].is_null());
}

#[test]
fn no_other_grant_and_no_other_site_gets_through() {
    let sandbox = sandbox();
    let proxy = Server::start(&mut with_oauth_client(&sandbox));
    for form in [
        "",
        "grant_type=client_credentials",
        "grant_type=client_credentials&code=a&refresh_token=a",
        "grant_type=password&username=a&password=b",
        "grant_type=refresh_token",
        "grant_type=authorization_code&code=",
        "grant_type=authorization_code&code=a&code=b",
        "grant_type=refresh_token&refresh_token=a&grant%5Ftype=client_credentials",
        r#"{"grant_type": "client_credentials"}"#,
    ] {
        proxy.send(TOKEN, &[FORM], form).assert_proxy_error(400, "grant_refused", false);
    }
    let form = "grant_type=refresh_token&refresh_token=a";
    let with_query = proxy.send(&format!("{TOKEN}?grant_type=client_credentials"), &[FORM], form);
    with_query.assert_proxy_error(400, "query_refused", false);
    let from_elsewhere = proxy.send(TOKEN, &[FORM, "Origin: https://other.example"], form);
    from_elsewhere.assert_proxy_error(403, "origin_refused", false);
    assert_eq!(sandbox.received().len(), 0);
}

#[test]
fn without_an_oauth_client_the_route_names_its_flag() {
    let (proxy, sandbox) = pair(&[]);
    let reply = proxy.send(TOKEN, &[FORM], "grant_type=refresh_token&refresh_token=a");
    reply.assert_proxy_error(404, "oauth_off", false);
    assert!(reply.body.contains("--oauth-client-id"));
    assert_eq!(sandbox.received().len(), 0);
}

#[test]
fn the_secret_is_in_no_reply_log_or_help_even_if_the_upstream_echoes_it() {
    let sandbox = sandbox();
    let proxy = Server::start(&mut with_oauth_client(&sandbox));
    let encoded = basic("sandbox-client", SECRET).replace("Authorization: Basic ", "");
    let echo = format!("Got {SECRET} as {encoded}");
    sandbox.control(
        "faults",
        json!([{"status": 401, "body": echo, "headers": {"retry-after": echo}}]),
    );
    let reply = proxy.send(TOKEN, &[FORM], "grant_type=refresh_token&refresh_token=private");
    assert!(reply.body.starts_with("Got [secret] as [secret]"), "{reply:?}");

    let help = with_oauth_client(&sandbox).arg("--help").output().unwrap().stdout;
    let mut seen = format!("{reply:?} {:?}", proxy.get("/healthz"));
    proxy.terminate();
    seen.extend([proxy.log(), String::from_utf8(help).unwrap()]);
    assert!(seen.contains("POST /site/oauth2/access_token 401") && seen.contains(SECRET_VARIABLE));
    for hidden in [SECRET, encoded.trim_end_matches('='), "private"] {
        assert!(!seen.contains(hidden), "{hidden} in {seen}");
    }
}

#[test]
fn the_secret_can_come_from_a_file() {
    let (sandbox, file) = (sandbox(), tempfile::NamedTempFile::new().unwrap());
    std::fs::write(&file, format!("{SECRET}\r\n")).unwrap();
    let mut command = with_oauth_client(&sandbox);
    command.env(SECRET_VARIABLE, "").arg("--oauth-client-secret-file").arg(file.path());
    let form = "grant_type=refresh_token&refresh_token=a";
    // With a wrong secret it would be invalid_client.
    assert_eq!(
        Server::start(&mut command).send(TOKEN, &[FORM], form).json()["error"],
        "invalid_grant"
    );
}

#[test]
fn a_faulty_oauth_client_stops_start_up_without_printing_the_secret() {
    let sandbox = sandbox();
    let (id, file) = ("--oauth-client-id=key", "--oauth-client-secret-file");
    for (arguments, secret, advice) in [
        (&[id][..], "", "needs its secret"),
        (&[], "hush", "--oauth-client-id: missing"),
        (&["--oauth-client-id=key:hush"], "hush", "ID alone"),
        (&[id], "hush hush", "INVITES_OAUTH_CLIENT_SECRET: give the secret alone"),
        (&[id], &"hush".repeat(300), "1 KiB at most"),
        (&[id, file, "Cargo.toml"], "hush", "not both"),
        (&[id, file, "Cargo.toml"], "", "--oauth-client-secret-file: give the secret alone"),
        (&[id, file, "hush"], "", "--oauth-client-secret-file: No such file"),
        (&[id, "--oauth-client-secret", "hush"], "", "unexpected argument"),
        (&[id, "--oauth-client-secret=hush"], "", "unexpected argument"),
    ] {
        let mut command = proxy_command(&sandbox.url());
        let output = command.args(arguments).env(SECRET_VARIABLE, secret).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && message.contains(advice), "{arguments:?}: {message}");
        assert!(!message.contains("hush"), "{message}");
    }
}
