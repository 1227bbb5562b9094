//! The state machine that sends each change once. It takes events and the time, and returns
//! commands for the runner to perform.
//!
//! ```text
//!   blocked ◀──────────── a refusal that will repeat ────────┐
//!      │       ┌── 429, never reached, credentials expired ──┤
//!      │       ▼                                             │
//!      └───▶ Queued ─────── saved first, then sent ──────▶ Sending ──▶ Sent, Granted, Removed…
//!            │  ▲                                            │
//!     cancel │  └─ only when asked ─┬─ Failed, Waiting ◀─────┤ refused
//!            ▼                      ├─ Unknown ◀─────────────┘ reply lost, or crash
//!        Cancelled ─────────────────┘
//! ```
//!
//! A blocked change is stored as Queued with a cause, so the block outlives a reload.

mod backoff;
mod block;
pub mod block_wording;
mod commands;
mod dispatch;
pub mod lines;
pub mod locking;
mod machine;
mod messages;
pub mod pace;
mod queue;
mod replies;
pub mod resumption;
pub mod retry;
pub mod summary;
#[cfg(test)]
mod tests;
pub mod title;
pub mod unsaved;

pub use self::block::{Block, Remedy};
pub use self::machine::Batch;
pub use self::messages::{
    Call, CallResult, Command, CredentialStatus, Event, Halt, Progress, Senders, Settlement, Wait,
    WaitReason,
};
