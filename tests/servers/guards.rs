//! What the proxy refuses never reaches the upstream.

use crate::harness::{AUTH, PANEL_ORIGIN, Server, basic, bearer, pair, sandbox};

const ORG_ROUTES: [&str; 3] = [
    "GET /admin/v1/orgs/sandbox-org",
    "POST /admin/v2/orgs/sandbox-org/workspaces",
    "POST /admin/v2/orgs/sandbox-org/users/invite",
];

#[test]
fn only_listed_methods_paths_and_query_keys_pass() {
    let (proxy, sandbox) = pair(&[]);
    for line in [
        "POST /1.0/invitations/roger/..",
        "POST /1.0/invitations/./ramjet",
        "POST /1.0/invitations/roger/%2e%2e",
        "POST /1.0/invitations/roger/a%2Fb",
        "POST /1.0/invitations/roger/a%252Fb",
        "POST /1.0/invitations/roger/a;b",
        "POST /1.0/invitations/roger/ramjet/john@example.com",
        "POST /1.0/invitations/roger/ramjet?email=eve@example.com",
        "POST //1.0/invitations/roger/ramjet",
        "GET /1.0/invitations/roger/ramjet",
        "GET /2.0/user/../user",
        "GET /2.0/user/emails",
        "GET /2.0/user?access_token=x",
        "GET /2.0/repositories/acme?access_token=x",
        "GET /2.0/repositories/acme?Access-Token=x",
        "GET /2.0/repositories/acme?jwt=x",
        "GET /2.0/repositories/acme?_method=DELETE",
        "GET /2.0/repositories/acme?a=&b=&c=&d=&e=&f=&g=&h=&i=&j=&k=&l=&m=",
        "GET /2.0/user?ctx=2",
        "PUT /1.0/groups/acme/a%2Fb/members/%7Bx%7D",
        "PUT /1.0/groups/acme/%2e%2e/members/%7Bx%7D",
        "DELETE /2.0/workspaces/acme/projects/PLAT",
        "DELETE /2.0/workspaces/acme/projects/PLAT/permissions-config/groups/developers",
        "GET /2.0/repositories/acme?q=a&q=b",
        "GET /2.0/repositories/acme/api/src/main/secrets",
        "DELETE /2.0/repositories/acme/api",
        "PUT /2.0/repositories/acme/api/permissions-config/users/%7B..%2F%7D",
        "DELETE /2.0/repositories/acme/api/permissions-config/users",
        "DELETE /2.0/repositories/acme/api/permissions-config/users/",
        "DELETE /2.0/repositories/acme/api/permissions-config/groups/developers",
        "GET /2.0/workspaces/acme/hooks",
        "DELETE /1.0/groups/acme/developers",
        "GET /admin/v1/orgs",
        "DELETE /admin/v1/orgs/sandbox-org",
        "GET /site/oauth2/authorize",
        "GET /site/oauth2/access_token",
        "GET /_sandbox/requests",
        &format!("GET {}/2.0/user", sandbox.url()),
        &format!("CONNECT {}", sandbox.address),
    ] {
        let reply = proxy.send(line, &[AUTH], "");
        assert!((400..500).contains(&reply.status), "{line}: {reply:?}");
        assert_eq!(reply.json()["error"]["forwarded"], false, "{line}");
    }
    assert_eq!(sandbox.received().len(), 0);
}

#[test]
fn a_paged_read_keeps_the_opaque_keys_of_a_next_link() {
    let (proxy, _sandbox) = pair(&[]);
    let page = |query: &str| {
        proxy.send(&format!("GET /2.0/repositories/acme?{query}"), &[AUTH], "").json()
    };
    let first = page("pagelen=1");
    let (_, query) = first["next"].as_str().unwrap().split_once('?').unwrap();
    assert!(query.contains("ctx=") && first["size"].as_u64() > Some(1), "{first}");
    let second = page(query);
    assert!(second["values"][0].is_object() && second["values"] != first["values"], "{second}");
}

#[test]
fn an_origin_must_be_the_proxys_own_or_listed_exactly() {
    let (proxy, sandbox) = pair(&[]);
    for origin in [
        "null",
        "*",
        "http://panel.example",
        "https://panel.example:8443",
        "https://panel.example.evil.example",
        "http://127.0.0.1:1",
    ] {
        let reply = proxy.invite(&[&format!("Origin: {origin}")]);
        reply.assert_proxy_error(403, "origin_refused", false);
        assert_eq!(reply.header("access-control-allow-origin"), "");
    }
    assert_eq!(
        proxy.invite(&["Origin: https://panel.example", "Origin: https://evil.example"]).status,
        403
    );
    assert_eq!(sandbox.received().len(), 0);

    assert_eq!(proxy.invite(&[&format!("Origin: {}", proxy.url())]).status, 200);
    assert_eq!(
        proxy.invite(&["Origin: https://panel.example"]).header("access-control-allow-origin"),
        PANEL_ORIGIN
    );
    assert_eq!(sandbox.received().len(), 2);
}

#[test]
fn a_host_must_be_loopback_or_listed() {
    let (proxy, sandbox) = pair(&["--allow-host", "proxy.example"]);
    for host in [
        "evil.example",
        "localhost.evil.example",
        "127.0.0.1.evil.example",
        "evil.example@localhost",
        "",
    ] {
        let headers = [&*format!("Host: {host}"), &*format!("Origin: http://{host}")];
        proxy.invite(&headers).assert_proxy_error(403, "host_refused", false);
    }
    assert_eq!(sandbox.received().len(), 0);
    for host in ["localhost:8787", "[::1]:8787", "PROXY.example:443"] {
        assert_eq!(proxy.send("GET /2.0/user", &[AUTH, &format!("Host: {host}")], "").status, 200);
    }
}

#[test]
fn preflights_are_answered_locally_and_can_be_cached() {
    let (proxy, sandbox) = pair(&[]);
    let preflight = |origin| {
        proxy.send(
            "OPTIONS /1.0/invitations/a/b",
            &[origin, "Access-Control-Request-Method: POST"],
            "",
        )
    };
    let reply = preflight("Origin: https://panel.example");
    assert_eq!((reply.status, reply.header("access-control-max-age")), (204, "7200"));
    assert_eq!(reply.header("access-control-allow-origin"), PANEL_ORIGIN);
    assert!(reply.header("access-control-allow-headers").contains("authorization"));
    assert!(reply.header("access-control-allow-headers").contains("x-invites-request-id"));
    assert_eq!(reply.header("access-control-allow-credentials"), "");
    assert_eq!(preflight("Origin: https://evil.example").status, 403);
    assert_eq!(sandbox.received().len(), 0);
}

#[test]
fn the_organisation_routes_need_their_flag() {
    let (proxy, sandbox) = pair(&[]);
    for line in ORG_ROUTES {
        let reply = proxy.call(&bearer("sandbox-org-key"), line, "{}");
        reply.assert_proxy_error(404, "org_invites_off", false);
        assert!(reply.body.contains("--enable-org-invites"));
    }
    assert_eq!(sandbox.received().len(), 0);
}

#[test]
fn the_organisation_routes_have_their_own_upstream_and_take_no_basic_credentials() {
    let atlassian = sandbox();
    let (proxy, bitbucket) = pair(&["--enable-org-invites", "--org-upstream", &atlassian.url()]);
    for line in ORG_ROUTES {
        proxy.call(&basic("a", "b"), line, "{}").assert_proxy_error(400, "wrong_credential", false);
        proxy.call(&bearer("sandbox-org-key"), line, "{}");
    }
    proxy.invite(&[]);
    let credentials = |server: &Server| {
        let received = server.received();
        received
            .iter()
            .map(|request| request["headers"]["authorization"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(credentials(&atlassian), ["Bearer sandbox-org-key"; 3]);
    assert_eq!(credentials(&bitbucket), ["Bearer sandbox-token"]);
}
