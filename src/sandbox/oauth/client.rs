//! The Client ID and secret of the sandbox's OAuth client, and the codes and tokens made for it.

use std::hash::{BuildHasher, RandomState};

pub const CLIENT_ID: &str = "sandbox-client";
pub const CLIENT_SECRET: &str = "sandbox-secret";

/// A value that differs each time. It need not be unguessable, since the sandbox guards nothing.
pub fn unique(prefix: &str) -> String {
    format!("sandbox-{prefix}-{:016x}", RandomState::new().hash_one(prefix))
}
