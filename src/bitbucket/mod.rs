//! Talks to Bitbucket through the proxy. See `docs/bitbucket.md`.
//!
//! [`read`] and [`mod@write`] say which requests a job takes, and [`wire`] builds each one and
//! reads its reply. A request goes to the [`client`], which picks a credential from [`auth`], then
//! to the [`proxy`], and leaves over a [`transport`] that also tells the time.

pub mod auth;
pub mod client;
pub mod connection;
pub mod local_network;
pub mod proxy;
pub mod read;
mod recent_grants;
#[cfg(test)]
mod tests;
pub mod transport;
pub mod wire;
pub mod write;
