//! Signing in: the [`consent`] page gives a code, and the [`token`] route exchanges it.

mod client;
pub mod consent;
pub mod token;
