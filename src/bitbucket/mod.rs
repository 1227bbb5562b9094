//! Talks to Bitbucket through the proxy, over a [`transport`] that also tells the time. See
//! `docs/bitbucket.md`.
//!
//! [`request`] builds requests; [`lookup`], [`invitation`] and [`verdict`] read replies. [`client`]
//! signs and pages, and on it [`facts`] serves a review and [`steps`] a batch.
//!
//! Much of the 1.0 API is known only from old pages and other clients, so replies are read
//! leniently from [`serde_json::Value`], and Bitbucket's own words are always passed along.

pub mod client;
pub mod credentials;
pub mod error;
pub mod facts;
pub mod health;
pub mod invitation;
mod json;
pub mod lookup;
pub mod proxy;
pub mod reply;
pub mod request;
pub mod steps;
#[cfg(test)]
mod tests;
pub mod transport;
pub mod verdict;
