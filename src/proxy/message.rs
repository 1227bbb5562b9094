//! The kinds of HTTP message that the proxy handles.

use bytes::Bytes;
use http_body_util::Full;
use hyper::body::Incoming;

/// From a client, with its body still to be read.
pub type Request = hyper::Request<Incoming>;
/// To a client.
pub type Response = hyper::Response<Full<Bytes>>;
/// To an upstream. Its URI is a path and a query.
pub type UpstreamRequest = hyper::Request<Bytes>;
/// From an upstream, read in full and with listed headers only.
pub type Reply = hyper::Response<Bytes>;
