//! All of the state in one value, which pages get from the context.

use std::sync::Arc;

use futures::future::join;
use leptos::prelude::*;

use super::config::Config;
use super::draft::Draft;
use super::history::History;
use super::lookups::Lookups;
use super::navigation::{Navigation, Page};
use super::questions::{Question, Questions};
use super::runner::Runner;
use super::session::Session;
use crate::domain::batch::Order;
use crate::domain::record::BatchId;
use crate::web::browser::storage::Key;
use crate::web::browser::time;

#[derive(Clone, Copy)]
pub struct App {
    pub config: StoredValue<Arc<Config>>,
    pub navigation: Navigation,
    pub session: Session,
    pub history: History,
    pub runner: Runner,
    pub draft: Draft,
    pub lookups: Lookups,
    pub questions: Questions,
    /// The JSON of an invitation that the admin opened by hand.
    pub opened: StoredValue<Option<String>>,
}

impl App {
    pub fn new(session: Session, navigation: Navigation) -> Self {
        let history = History::new();
        Self {
            config: session.config,
            navigation,
            session,
            history,
            runner: Runner::new(session, history),
            draft: Draft::new(),
            lookups: Lookups::new(session),
            questions: Questions::new(),
            opened: StoredValue::new(Key::OpenedInvitation.read()),
        }
    }

    /// Call this while a view is being built, not from a handler or after an `await`.
    pub fn get() -> Self {
        expect_context()
    }

    /// No page is drawn until this is done, so nothing is sent in ignorance of history.
    pub async fn start(self, owner: &Owner) {
        join(self.history.open(), async { time::warm_up() }).await;
        owner.with(|| self.runner.recover());
    }

    pub fn is_sandbox(self) -> bool {
        self.session.is_sandbox()
    }

    /// Passes on an order that sends. Needs a connection, and warns if another one began the batch.
    pub async fn send(self, batch: BatchId, order: Order) {
        let Some(connection) = self.session.connection.get_untracked() else {
            return self.navigation.go(&Page::Connect);
        };
        let first =
            self.history.peek(|ledger| ledger.rows_of(&batch).next().map(|row| row.sender.clone()));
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
