//! The admin's credentials: tokens, signing in, and keeping a sign-in fresh.

pub mod credentials;
pub mod login;
pub mod oauth;
pub mod remedy;
