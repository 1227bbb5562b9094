//! Talks to Bitbucket through the proxy, over a [`transport`] that also tells the time. See
//! `docs/bitbucket.md`.
//!
//! [`request`] builds requests; [`lookup`], [`invitation`] and [`verdict`] read replies. A request
//! goes from the [`client`], which picks a credential, through its [`login`], which keeps that
//! fresh, to the [`proxy`]. On the client, [`facts`] serves a review and [`steps`] a batch.
//!
//! Much of the 1.0 API is known only from old pages and other clients, so replies are read
//! leniently from [`serde_json::Value`], and Bitbucket's own words are always passed along.

mod access;
pub mod client;
pub mod connection;
pub mod credentials;
pub mod diagnosis;
pub mod error;
pub mod facts;
pub mod health;
pub mod invitation;
mod json;
pub mod login;
pub mod lookup;
pub mod oauth;
pub mod organisation;
pub mod organisation_setup;
pub mod pending;
pub mod proxy;
mod recent_grants;
pub mod removal;
pub mod reply;
pub mod request;
pub mod revocation;
pub mod steps;
pub mod survey;
#[cfg(test)]
mod tests;
pub mod transport;
pub mod verdict;
