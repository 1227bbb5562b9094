//! Sequences of requests that only read. Who has access is read through the [`reader`].

pub mod access;
pub mod reader;
