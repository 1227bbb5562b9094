//! HTTP requests.

use gloo_net::http::RequestBuilder;
use web_sys::{AbortSignal, RequestCache, RequestMode, RequestRedirect};

use super::time;
use crate::bitbucket::transport::HttpHeader;
use crate::bitbucket::wire::reply::Reply;
use crate::bitbucket::wire::request::Request;
use crate::domain::batch::pace::LONGEST_CALL;

const PROBE_TIMEOUT: u32 = 10_000;

/// Returns `None` if no reply came. The browser does not say whether the request got out.
pub async fn send(url: &str, request: &Request, headers: &[HttpHeader]) -> Option<Reply> {
    let mut builder = begin(url, LONGEST_CALL as u32)
        .method(request.method.parse().ok()?)
        .redirect(RequestRedirect::Error);
    for (name, value) in headers {
        builder = builder.header(name, value);
    }
    finish(match &request.body {
        Some((content_type, body)) => {
            builder.header("Content-Type", content_type).body(body).ok()?
        }
        None => builder.build().ok()?,
    })
    .await
}

/// A GET without credentials. It always asks the host, whatever that has said about caching.
pub async fn get(url: &str) -> Option<Reply> {
    finish(begin(url, PROBE_TIMEOUT).cache(RequestCache::NoCache).build().ok()?).await
}

/// Whether anything answers at `url`, even if this page may not read what it says.
pub async fn is_answering(url: &str) -> bool {
    begin(url, PROBE_TIMEOUT).mode(RequestMode::NoCors).send().await.is_ok()
}

fn begin(url: &str, timeout: u32) -> RequestBuilder {
    RequestBuilder::new(url).abort_signal(Some(&AbortSignal::timeout_with_u32(timeout)))
}

async fn finish(request: gloo_net::http::Request) -> Option<Reply> {
    let response = request.send().await.ok()?;
    let (headers, body) = (response.headers(), response.text().await.unwrap_or_default());
    Some(Reply::new(response.status(), |name| headers.get(name), body, time::now()))
}
