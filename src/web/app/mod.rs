//! Everything that outlives a page. Each part is a bundle of signals, and so is `Copy`.

mod batch_task;
mod config;
mod context;
mod draft;
mod history;
mod links;
mod list_view;
mod lookups;
mod navigation;
mod orders;
mod proxy;
mod questions;
mod runner;
mod session;
mod sign_in;

pub use self::config::Config;
pub use self::context::App;
pub use self::draft::DraftState;
pub use self::history::{History, HistoryReadError};
pub use self::links::{link, link_button, main_link};
pub use self::list_view::ListView;
pub use self::navigation::{AccessView, Navigation, Page};
pub use self::questions::{AccessQuestion, Question};
pub use self::session::Session;
pub use self::sign_in::{SignIn, SignInStage};
