//! Finds addresses in running text: a mail client's To line, a chat message, a typed list, a cell.
//!
//! [`tokens`] splits a line, [`mentions`] finds its addresses and what stands beside each, [`line`]
//! sorts its other words, and [`prose`] makes the candidates. An address only ever loses its wrapping.

pub mod cell;
pub mod context;
mod line;
mod mentions;
mod names;
pub mod prose;
pub mod split_address;
mod tokens;
