//! Finds addresses in running text: a mail client's To line, a chat message, a typed list, a cell.
//!
//! [`tokens`] splits a line, [`mentions`] finds its addresses and what stands beside each, [`line`]
//! and [`passages`] find the words that introduce them, and [`prose`] makes the entries. An address only ever loses its wrapping.

pub mod cell;
pub mod context;
mod line;
mod mentions;
mod passages;
pub mod prose;
pub mod severed;
mod tokens;
