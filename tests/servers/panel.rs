//! The proxy as the panel's web server.

use crate::harness::{Server, proxy_command};

const WASM: &str = "invites-panel-0123456789abcdef_bg.wasm";

fn serve(flags: &[&str]) -> (Server, tempfile::TempDir) {
    let root = tempfile::tempdir().unwrap();
    std::fs::create_dir(root.path().join("dist")).unwrap();
    std::fs::write(root.path().join("outside.json"), r#"{"from":"outside"}"#).unwrap();
    for name in [
        "index.html",
        "config.json",
        ".hidden.json",
        WASM,
        &format!("{WASM}.br"),
        &format!("{WASM}.gz"),
    ] {
        std::fs::write(root.path().join("dist").join(name), name).unwrap();
    }
    let mut command = proxy_command("http://127.0.0.1:1");
    (Server::start(command.current_dir(root.path()).args(["--panel", "dist"]).args(flags)), root)
}

#[test]
fn the_page_has_security_headers_and_is_never_stale() {
    let (proxy, _root) = serve(&[]);
    let page = proxy.get("/");
    assert_eq!((&*page.body, page.header("cache-control")), ("index.html", "no-cache"));
    assert_eq!(
        ["x-frame-options", "x-content-type-options", "referrer-policy"]
            .map(|name| page.header(name)),
        ["DENY", "nosniff", "no-referrer"]
    );
    let policy = page.header("content-security-policy");
    assert!(policy.contains("frame-ancestors 'none'") && !policy.contains("unsafe-inline"));
}

#[test]
fn hashed_files_are_precompressed_and_immutable() {
    let (proxy, _root) = serve(&[]);
    for (accepted, encoding, ending) in
        [("gzip, br", "br", ".br"), ("gzip, br;q=0", "gzip", ".gz"), ("identity", "", "")]
    {
        let reply =
            proxy.send(&format!("GET /{WASM}"), &[&format!("Accept-Encoding: {accepted}")], "");
        assert_eq!(
            (reply.header("content-encoding"), reply.header("content-type")),
            (encoding, "application/wasm")
        );
        assert_eq!(reply.body, format!("{WASM}{ending}"));
        assert!(
            reply.header("cache-control").contains("immutable")
                && reply.header("vary").contains("accept-encoding")
        );
    }
}

#[test]
fn nothing_hidden_or_outside_the_folder_is_served() {
    let (proxy, root) = serve(&[]);
    let absolute = format!("/{}/outside.json", root.path().display());
    for path in [
        "/../outside.json",
        "/%2e%2e/outside.json",
        "/..%2foutside.json",
        &absolute,
        "/.hidden.json",
        "/missing.js",
    ] {
        assert_eq!(proxy.get(path).status, 404, "{path}");
    }
}

#[test]
fn a_config_file_replaces_the_panels_own() {
    let (proxy, _root) = serve(&["--panel-config", "outside.json"]);
    assert_eq!(proxy.get("/config.json").json()["from"], "outside");
}
