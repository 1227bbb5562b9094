//! The one OAuth client's key and secret, and the values that it is given.

use std::hash::{BuildHasher, RandomState};

pub const CLIENT_ID: &str = "sandbox-client";
pub const CLIENT_SECRET: &str = "sandbox-secret";

/// Different each time, which is enough for values that guard nothing.
pub fn unique(prefix: &str) -> String {
    format!("sandbox-{prefix}-{:016x}", RandomState::new().hash_one(prefix))
}
