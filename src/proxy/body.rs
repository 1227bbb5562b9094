//! Reads the bodies of requests and replies, within their limits.

use std::time::Duration;

use bytes::Bytes;
use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::body::{Body, Incoming};
use tokio::sync::OwnedSemaphorePermit;
use tokio::time::timeout;

use super::error::Error;

const REQUEST_LIMIT: usize = 64 * 1024;
const REPLY_LIMIT: usize = 4 * 1024 * 1024;

pub async fn read_request(body: Incoming, time_limit: Duration) -> Result<Bytes, Error> {
    if body.size_hint().lower() > REQUEST_LIMIT as u64 {
        return Err(Error::BodyTooLarge);
    }
    match timeout(time_limit, read(body, REQUEST_LIMIT)).await {
        Ok(Ok(body)) => Ok(body.into()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(Error::BodyTooLarge),
        _ => Err(Error::BodyIncomplete),
    }
}

/// The bytes keep `permit` until they have been written, which bounds the memory that replies take.
pub async fn read_reply(body: Incoming, permit: OwnedSemaphorePermit) -> Option<Bytes> {
    if body.size_hint().lower() > REPLY_LIMIT as u64 {
        return None;
    }
    let bytes = read(body, REPLY_LIMIT).await.ok()?;
    Some(Bytes::from_owner(BytesWithPermit { bytes, _permit: permit }))
}

/// Copies as it reads, so that a body sent in tiny chunks takes no more memory than its size.
async fn read(
    body: Incoming,
    limit: usize,
) -> Result<Vec<u8>, Box<dyn std::error::Error + Send + Sync>> {
    let (mut body, mut bytes) = (Limited::new(body, limit), Vec::new());
    while let Some(frame) = body.frame().await {
        bytes.extend_from_slice(frame?.data_ref().map_or(&[], |data| data));
    }
    Ok(bytes)
}

struct BytesWithPermit {
    bytes: Vec<u8>,
    _permit: OwnedSemaphorePermit,
}

impl AsRef<[u8]> for BytesWithPermit {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}
