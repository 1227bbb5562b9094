//! Holds the draft in a signal, reads its text and its file, and keeps it across a reload.

mod signals;
mod source;
mod storage;

pub use self::signals::DraftState;
