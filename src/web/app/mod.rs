//! Everything that outlives a page: the shell, the router, the session, history and the batch runner. Each
//! part of the state is a bundle of signals, and so is `Copy`.

mod batch_task;
mod checks;
mod commands;
mod config;
mod context;
mod dialog;
mod draft;
mod history;
mod lazy;
mod links;
mod list_view;
mod lookups;
mod navigation;
mod proxy;
mod questions;
mod router;
mod runner;
mod session;
pub mod shell;
mod sign_in;
mod workspace_choice;

pub use self::checks::save_checks;
pub use self::config::Config;
pub use self::context::App;
pub use self::dialog::Dialog;
pub use self::draft::DraftState;
pub use self::history::{HistoryReadError, HistoryState};
pub use self::lazy::{Part, Piece};
pub use self::links::{link, link_button, main_link};
pub use self::list_view::ListView;
pub use self::navigation::{AccessView, Navigation, Page};
pub use self::questions::{AccessQuestion, Question};
pub use self::session::Session;
pub use self::sign_in::{SignIn, SignInStage};
pub use self::workspace_choice::WorkspaceChoice;
