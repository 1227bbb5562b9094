//! The sandbox keeps to the contract in docs/bitbucket.md, or the tests built on it prove nothing.

mod credentials;
mod invitations;
mod limits;
pub mod oauth;
mod organisation;
mod permissions;
