//! Everything that outlives a page. Each part is a bundle of signals, and so is `Copy`.

mod config;
mod draft;
mod history;
mod lookups;
mod navigation;
mod questions;
mod runner;
mod session;

use std::sync::Arc;

use leptos::prelude::*;

pub use self::config::Config;
pub use self::draft::{Draft, Source};
pub use self::history::History;
pub use self::lookups::Lookups;
pub use self::navigation::{Navigation, Page};
pub use self::questions::{Question, Questions};
pub use self::runner::Runner;
pub use self::session::{Connection, Session};
use super::browser::storage::Key;
use super::client::Proxy;
use crate::domain::batch::Order;
use crate::domain::record::BatchId;

#[derive(Clone, Copy)]
pub struct App {
    pub config: StoredValue<Arc<Config>>,
    pub navigation: Navigation,
    pub session: Session,
    pub history: History,
    pub runner: Runner,
    pub draft: Draft,
    pub questions: Questions,
    /// The JSON of an invitation that the admin opened by hand.
    pub opened: StoredValue<Option<String>>,
}

impl App {
    pub fn new(config: Config) -> Self {
        super::browser::keep_sandbox_data_apart(config.sandbox);
        let history = History::new();
        let session = Session::new(Proxy::new(config.proxy.clone()));
        Self {
            config: StoredValue::new(Arc::new(config)),
            navigation: Navigation::new(),
            session,
            history,
            runner: Runner::new(session, history),
            draft: Draft::new(),
            questions: Questions::new(),
            opened: StoredValue::new(Key::OpenedInvitation.read()),
        }
    }

    /// Call this while a view is being built, not from a handler or after an `await`.
    pub fn get() -> Self {
        expect_context()
    }

    /// True only if the proxy's upstream is on its own machine, whatever `config.json` says.
    pub fn is_sandbox(self) -> bool {
        let health = self.session.proxy.health.get().and_then(Result::ok);
        self.config.get_value().sandbox
            && health.is_some_and(|it| it.upstream.starts_with("http://"))
    }

    /// Passes on an order that sends. Needs a connection, and warns if another one began the batch.
    pub async fn send(self, batch: BatchId, order: Order) {
        let Some(connection) = self.session.connection.get_untracked() else {
            return self.navigation.go(&Page::Connect);
        };
        let first =
            self.history.peek(|ledger| ledger.rows_of(&batch).next().map(|it| it.sender.clone()));
        if let Some(began) = first.filter(|began| !began.is_same(&connection.sender)) {
            let now = &connection.sender;
            let question = Question {
                title: "Continue with a different connection?".into(),
                text: format!(
                    "This was begun by {} through {}. You are now connected as {} through {}, and the panel cannot confirm that these are the same.",
                    began.name, began.proxy, now.name, now.proxy
                ),
                action: "Continue anyway".into(),
            };
            if !self.questions.ask(question).await {
                return;
            }
        }
        self.runner.order(batch, order);
    }
}
