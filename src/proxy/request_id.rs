//! The id that a panel gives each request. Every answer echoes it, which proves that the answer is
//! the proxy's and not a gateway's, and a write is forwarded once for each id.

use hyper::header::{HeaderMap, HeaderName, HeaderValue};

use super::error::Error;

/// This header is neither sent to an upstream nor taken from one.
pub const REQUEST_ID_HEADER: HeaderName = HeaderName::from_static("x-invites-request-id");

#[derive(Hash)]
pub struct RequestId(HeaderValue);

impl RequestId {
    /// A malformed id is refused, not ignored: its sender counts on what an id ensures.
    pub fn of(headers: &HeaderMap) -> Result<Option<Self>, Error> {
        let mut values = headers.get_all(REQUEST_ID_HEADER).iter();
        let Some(value) = values.next() else { return Ok(None) };
        let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'-';
        let is_valid = (16..=64).contains(&value.len()) && value.as_bytes().iter().all(is_plain);
        if !is_valid || values.next().is_some() {
            return Err(Error::RequestId);
        }
        Ok(Some(Self(value.clone())))
    }
}

impl From<RequestId> for HeaderValue {
    fn from(id: RequestId) -> Self {
        id.0
    }
}
