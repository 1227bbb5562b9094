//! Builds requests and reads replies, without I/O.
//!
//! Much of the 1.0 API is known only from old pages and other clients, so replies are read
//! leniently from [`serde_json::Value`], and Bitbucket's own words are always passed along.

pub mod access;
pub mod call_result;
pub mod error;
pub mod health;
pub mod invitation;
pub mod json;
pub mod lookup;
pub mod reply;
pub mod request;
