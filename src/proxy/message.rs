//! The kinds of HTTP message that the proxy handles.

use bytes::Bytes;
use http_body_util::Full;
use hyper::body::Incoming;

/// A request from a client, with its body still to be read.
pub type Request = hyper::Request<Incoming>;
/// A response to a client.
pub type Response = hyper::Response<Full<Bytes>>;
/// A request to an upstream. Its URI is only a path and a query.
pub type UpstreamRequest = hyper::Request<Bytes>;
/// A reply from an upstream, read in full and with listed headers only.
pub type Reply = hyper::Response<Bytes>;
