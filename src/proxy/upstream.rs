//! Connections to one fixed upstream: verified TLS, `HTTPS_PROXY`, and a time limit to connect.

use std::error::Error as StdError;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use bytes::Bytes;
use http_body_util::Full;
use hyper::Uri;
use hyper::body::Incoming;
use hyper_rustls::{HttpsConnector, HttpsConnectorBuilder, MaybeHttpsStream};
use hyper_util::client::legacy::Client;
use hyper_util::client::legacy::connect::HttpConnector;
use hyper_util::client::legacy::connect::proxy::Tunnel;
use hyper_util::client::proxy::matcher::Matcher;
use hyper_util::rt::{TokioExecutor, TokioIo, TokioTimer};
use tokio::net::TcpStream;
use tower_service::Service;

use super::error::Error;
use super::message::UpstreamRequest;

/// Usual servers keep idle connections longer, so the proxy never writes to one that is closing.
const IDLE_TIMEOUT: Duration = Duration::from_secs(4);

pub struct Upstream {
    base: Uri,
    client: Client<Connector, Full<Bytes>>,
}

impl Upstream {
    pub fn new(base: &Uri, connect_timeout: Duration) -> Result<Self, String> {
        let connector = Connector { path: Path::to(base)?, timeout: connect_timeout };
        // The client picks another connection only for a request of which no byte was written.
        let client = Client::builder(TokioExecutor::new())
            .pool_timer(TokioTimer::new())
            .pool_idle_timeout(IDLE_TIMEOUT)
            .build(connector);
        Ok(Self { base: base.clone(), client })
    }

    pub async fn send(
        &self,
        mut request: UpstreamRequest,
    ) -> Result<hyper::Response<Incoming>, Error> {
        let mut url = self.base.clone().into_parts();
        url.path_and_query = std::mem::take(request.uri_mut()).into_parts().path_and_query;
        *request.uri_mut() = Uri::from_parts(url).map_err(|_| Error::Route)?;
        self.client.request(request.map(Full::new)).await.map_err(|error| {
            if error.is_connect() {
                Error::Unreachable(why_unreachable(&error))
            } else {
                Error::ReplyLost
            }
        })
    }
}

/// The reason is a fixed phrase, since the error's own text may name the machines around the proxy.
fn why_unreachable(error: &(dyn StdError + 'static)) -> &'static str {
    let causes = std::iter::successors(Some(error), |&cause| cause.source());
    let text = causes.map(ToString::to_string).collect::<String>();
    let known = [
        ("certificate", "its TLS certificate is not trusted"),
        ("tunnel", "HTTPS_PROXY did not open a tunnel"),
        ("dns", "its name does not resolve"),
        ("deadline", "it took too long"),
    ];
    known
        .into_iter()
        .find(|(sign, _)| text.contains(sign))
        .map_or("the connection failed", |(_, why)| why)
}

#[derive(Clone)]
struct Connector {
    path: Path,
    timeout: Duration,
}

#[derive(Clone)]
enum Path {
    Direct(HttpsConnector<HttpConnector>),
    Tunnelled(HttpsConnector<Tunnel<HttpConnector>>),
}

impl Path {
    fn to(base: &Uri) -> Result<Self, String> {
        let is_tls = base.scheme_str() == Some("https");
        let mut roots = rustls::RootCertStore::empty();
        if is_tls
            && roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs).0
                == 0
        {
            return Err(
                "no root certificates found: install ca-certificates, or set SSL_CERT_FILE".into(),
            );
        }
        let tls = rustls::ClientConfig::builder_with_provider(
            rustls::crypto::aws_lc_rs::default_provider().into(),
        )
        .with_safe_default_protocol_versions()
        .map_err(|error| format!("cannot set up TLS: {error}"))?
        .with_root_certificates(roots)
        .with_no_client_auth();
        let builder =
            HttpsConnectorBuilder::new().with_tls_config(tls).https_or_http().enable_http1();
        let mut tcp = HttpConnector::new();
        tcp.enforce_http(false);
        tcp.set_nodelay(true);

        // Plain http goes to loopback, and must not be shown to a proxy on the way.
        let Some(proxy) = Matcher::from_env().intercept(base).filter(|_| is_tls) else {
            return Ok(Self::Direct(builder.wrap_connector(tcp)));
        };
        if proxy.uri().scheme_str() != Some("http") {
            return Err("HTTPS_PROXY: only an http:// proxy is supported".into());
        }
        let mut tunnel = Tunnel::new(proxy.uri().clone(), tcp);
        if let Some(credentials) = proxy.basic_auth() {
            tunnel = tunnel.with_auth(credentials.clone());
        }
        Ok(Self::Tunnelled(builder.wrap_connector(tunnel)))
    }
}

impl Service<Uri> for Connector {
    type Response = MaybeHttpsStream<TokioIo<TcpStream>>;
    type Error = Box<dyn StdError + Send + Sync>;
    type Future = Pin<Box<dyn Future<Output = Result<Self::Response, Self::Error>> + Send>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        match &mut self.path {
            Path::Direct(connector) => connector.poll_ready(context),
            Path::Tunnelled(connector) => connector.poll_ready(context),
        }
    }

    fn call(&mut self, url: Uri) -> Self::Future {
        let connecting = match &mut self.path {
            Path::Direct(connector) => connector.call(url),
            Path::Tunnelled(connector) => connector.call(url),
        };
        let limited = tokio::time::timeout(self.timeout, connecting);
        Box::pin(async { limited.await? })
    }
}
