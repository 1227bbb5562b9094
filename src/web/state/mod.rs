//! Everything that outlives a page. Each part is a bundle of signals, and so is `Copy`.

mod app;
mod batch_task;
mod config;
mod draft;
mod history;
mod lookups;
mod navigation;
mod orders;
mod proxy;
mod questions;
mod runner;
mod session;
mod sign_in;

pub use self::app::{Alteration, App};
pub use self::config::Config;
pub use self::draft::{DraftState, SourceState};
pub use self::history::History;
pub use self::navigation::{Navigation, Page};
pub use self::questions::Question;
pub use self::session::Session;
pub use self::sign_in::{SignIn, SignInStage};
