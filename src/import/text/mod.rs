//! Finds addresses in running text: a mail client's To line, a chat message, a typed list, a cell.
//!
//! [`tokens`] splits a line, [`mentions`] finds its addresses and what stands beside each, and
//! [`prose`] weighs them against the rest of the text. An address only ever loses its wrapping.

pub mod cell;
pub mod context;
mod line;
mod mentions;
pub mod prose;
pub mod severed;
mod tokens;
