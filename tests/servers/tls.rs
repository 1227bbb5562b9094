//! The TLS path to the upstream, with certificates made here.

use std::io::Write;
use std::net::TcpStream;
use std::sync::{Arc, mpsc};

use crate::harness::{Server, listen, proxy_command, read_head, sandbox};

pub struct Certificate {
    pub file: tempfile::NamedTempFile,
    config: Arc<rustls::ServerConfig>,
}

impl Certificate {
    /// Self-signed, for `localhost`.
    pub fn new() -> Self {
        let made = rcgen::generate_simple_self_signed(["localhost".to_owned()]).unwrap();
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(made.cert.pem().as_bytes()).unwrap();
        let key = rustls::pki_types::PrivatePkcs8KeyDer::from(made.signing_key.serialize_der());
        let config = rustls::ServerConfig::builder_with_provider(
            rustls::crypto::aws_lc_rs::default_provider().into(),
        )
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth()
        .with_single_cert(vec![made.cert.der().clone()], key.into());
        Self { file, config: Arc::new(config.unwrap()) }
    }

    /// Listens, and reports the head of each request, first that of the CONNECT if `is_tunnel`.
    fn serve(&self, is_tunnel: bool) -> (u16, mpsc::Receiver<String>) {
        let (config, (report, heads)) = (self.config.clone(), mpsc::channel());
        let port = listen(move |mut stream: TcpStream| {
            if is_tunnel {
                let _ = report.send(read_head(&mut stream));
                stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
            }
            let mut tls = rustls::StreamOwned::new(
                rustls::ServerConnection::new(config.clone()).unwrap(),
                stream,
            );
            let _ = report.send(read_head(&mut tls));
            let _ = tls.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nOK");
        });
        (port, heads)
    }

    fn trusted_by_proxy(&self, upstream: &str, environment: &[(&str, String)]) -> Server {
        Server::start(
            proxy_command(upstream)
                .env("SSL_CERT_FILE", self.file.path())
                .envs(environment.to_vec()),
        )
    }
}

#[test]
fn a_trusted_upstream_gets_the_request() {
    let certificate = Certificate::new();
    let (port, heads) = certificate.serve(false);
    assert_eq!(
        certificate
            .trusted_by_proxy(&format!("https://localhost:{port}"), &[])
            .get("/2.0/user")
            .body,
        "OK"
    );
    assert!(heads.recv().unwrap().contains("sandbox-token"));
}

#[test]
fn an_untrusted_or_misnamed_upstream_never_sees_the_token() {
    let (own, other) = (Certificate::new(), Certificate::new());
    for (trusted, host) in [(&other, "localhost"), (&own, "127.0.0.1")] {
        let (port, heads) = own.serve(false);
        let reply =
            trusted.trusted_by_proxy(&format!("https://{host}:{port}"), &[]).get("/2.0/user");
        reply.assert_proxy_error(502, "upstream_unreachable", false);
        assert!(reply.body.contains("certificate is not trusted"), "{reply:?}");
        assert_eq!(heads.recv().unwrap(), "");
    }
}

#[test]
fn https_proxy_is_used_as_a_tunnel_and_sees_no_token() {
    let certificate = Certificate::new();
    let (port, heads) = certificate.serve(true);
    let environment = [("HTTPS_PROXY", format!("http://me:pw@127.0.0.1:{port}"))];
    assert_eq!(
        certificate.trusted_by_proxy("https://localhost:1", &environment).get("/2.0/user").body,
        "OK"
    );
    let connect = heads.recv().unwrap();
    assert!(connect.starts_with("CONNECT localhost:1 ") && connect.contains("Basic bWU6cHc="));
    assert!(!connect.contains("sandbox-token") && heads.recv().unwrap().contains("sandbox-token"));
}

#[test]
fn plain_http_never_goes_through_a_proxy() {
    let sandbox = sandbox();
    let variables =
        ["HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY"].map(|name| (name, "http://127.0.0.1:1"));
    assert_eq!(
        Server::start(proxy_command(&sandbox.url()).envs(variables)).invite(&[]).status,
        200
    );
}
